import { firstIndex } from "../base/collections.js";
import type { Span } from "./tree/types.js";

/** The index of the last number that is at most `value`, in an ascending list; -1 if there is none. */
export function lastAtMost(numbers: readonly number[], value: number): number {
  return firstIndex(numbers.length, (index) => (numbers[index] ?? 0) > value) - 1;
}

/** The index of the first of some sorted spans that ends after an offset; else their number. */
export function firstEndingAfter(spans: readonly Span[], offset: number): number {
  return firstIndex(spans.length, (index) => (spans[index]?.end ?? 0) > offset);
}

export function anyHolds(spans: readonly Span[], offset: number): boolean {
  return spans.some(({ start, end }) => start <= offset && offset < end);
}
