import { GOALS, type ParsedText } from "./tree-cache.js";

/** Many trees in a form that is quick to store. */
export interface TreePack {
  readonly texts: readonly string[];
  /** For each text in turn: its goal, the length of its tree, and the tree. */
  readonly numbers: Int32Array;
}

export function pack(all: readonly ParsedText[]): TreePack {
  const numbers = new Int32Array(all.reduce((size, { tree }) => size + 2 + tree.length, 0));
  let at = 0;
  for (const { goal, tree } of all) {
    numbers[at++] = GOALS.indexOf(goal);
    numbers[at++] = tree.length;
    numbers.set(tree, at);
    at += tree.length;
  }
  return { texts: all.map(({ text }) => text), numbers };
}

export function unpack({ texts, numbers }: TreePack): ParsedText[] {
  let end = 0;
  return texts.map((text) => {
    const goal = GOALS[numbers[end] ?? 0] ?? "unit";
    const start = end + 2;
    end = start + (numbers[end + 1] ?? 0);
    return { goal, text, tree: numbers.subarray(start, end) };
  });
}
