import fc from "fast-check";
import { expect, it } from "vitest";
import { WordTable } from "../../src/model/index/word-table.js";
import { source } from "../syntax/source.js";

function indexed(files) {
  const table = new WordTable(files);
  for (let search = 0; search < 100; search++) table.filesWith(`absent${search}`);
  return table;
}

it("finds through its index the files that a plain search finds", () => {
  const textOf = (units: string[], maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength });
  const letters = ["a", "B", "_", "1", "é"];
  fc.assert(
    fc.property(fc.array(textOf([...letters, " ", "."], 12)), textOf(letters, 2), (texts, name) => {
      const files = texts.map((text) => source(text));
      expect(indexed(files).filesWith(name)).toEqual(new WordTable(files).filesWith(name));
    }),
  );
});

it("tells apart two words of one hash", () => {
  const hashOf = (word: string) =>
    [...word].reduce((hash, each) => (hash * 131 + each.charCodeAt(0)) % 2 ** 30, 0);
  const seen = new Map<number, string>();
  let word = "";
  for (let count = 1; !seen.has(hashOf(word)) || seen.get(hashOf(word)) === word; count++) {
    seen.set(hashOf(word), word);
    word = `w${(count * 2654435761).toString(36)}`;
  }
  const twin = seen.get(hashOf(word));
  const [both, first, second] = [`${word} ${twin}`, word, twin].map((text) => source(text));
  const table = indexed([both, first, second]);
  expect(table.filesWith(word)).toEqual([both, first]);
  expect(table.filesWith(twin)).toEqual([both, second]);
});
