import { groupBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { tokensOf } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";

/** How often some code has each name, keyword and literal. */
const wordsOf = memoize((node: Node): ReadonlyMap<string, number> => {
  const words = tokensOf(node).flatMap(({ text }) =>
    /[\p{L}\d]/u.test(text) && text !== "this" ? text : [],
  );
  return new Map([...groupBy(words, (word) => word)].map(([word, all]) => [word, all.length]));
});

function countOf(words: ReadonlyMap<string, number>): number {
  return [...words.values()].reduce((sum, count) => sum + count, 0);
}

function sharedWords(one: Node, other: Node): number {
  const others = wordsOf(other);
  return [...wordsOf(one)].reduce((sum, [word, count]) => sum + Math.min(count, others.get(word) ?? 0), 0);
}

/** The share of their words that two pieces of code have in common, from 0 to 1. It binds nothing. */
export function likeness(one: Node, other: Node): number {
  return (2 * sharedWords(one, other)) / (countOf(wordsOf(one)) + countOf(wordsOf(other)) || 1);
}

/** Longer lists are paired only by place. */
const MOST_PAIRS = 40_000;

/** For each statement of the first list that has a likely counterpart in every other, their places in the lists. */
export function pairStatements(lists: readonly (readonly Node[])[]): number[][] {
  const [first = [], ...others] = lists;
  const partners = others.map((list) => partnersIn(first, list));
  return first.flatMap((_, index) => {
    const places = [index, ...partners.flatMap((each) => each.get(index) ?? [])];
    return places.length === lists.length ? [places] : [];
  });
}

/** The pairs, in the order of both lists, that have the most words in common. */
function partnersIn(ones: readonly Node[], others: readonly Node[]): Map<number, number> {
  if (ones.length * others.length > MOST_PAIRS)
    return new Map(ones.slice(0, others.length).map((_, index) => [index, index]));
  const width = others.length + 1;
  const best = new Float64Array((ones.length + 1) * width);
  const bestFrom = (row: number, column: number): number => best[row * width + column] ?? 0;
  for (const [row, one] of [...ones.entries()].reverse())
    for (const [column, other] of [...others.entries()].reverse()) {
      const worth =
        one.kind === other.kind ? sharedWords(one, other) * likeness(one, other) + 0.01 : -Infinity;
      best[row * width + column] = Math.max(
        worth + bestFrom(row + 1, column + 1),
        bestFrom(row + 1, column),
        bestFrom(row, column + 1),
      );
    }
  const partners = new Map<number, number>();
  for (let [row, column] = [0, 0]; row < ones.length && column < others.length;) {
    if (bestFrom(row, column) === bestFrom(row + 1, column)) row++;
    else if (bestFrom(row, column) === bestFrom(row, column + 1)) column++;
    else partners.set(row++, column++);
  }
  return partners;
}
