import fc from "fast-check";

/** Text made of the pieces that a parser looks for, in any order, with some other text among them. */
export function soupOf(parts: readonly string[]): fc.Arbitrary<string> {
  return fc
    .array(fc.oneof({ arbitrary: fc.constantFrom(...parts), weight: 8 }, fc.string()), { maxLength: 30 })
    .map((list) => list.join(""));
}
