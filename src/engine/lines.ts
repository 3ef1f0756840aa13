import { memoize } from "../model/collections.js";
import type { TextFile } from "../workspace/types.js";
import type { Location } from "./plan.js";

const lineStarts = memoize(({ text }: TextFile): readonly number[] => {
  const starts = [0];
  for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text);) starts.push(lineBreak.lastIndex);
  return starts;
});

export function locationAt(file: TextFile, offset: number): Location {
  const starts = lineStarts(file);
  const index = lastAtOrBefore(starts, offset);
  const start = starts[index] ?? 0;
  const lineText = file.text.slice(start, starts[index + 1]).trimEnd();
  return { path: file.path, line: index + 1, column: offset - start + 1, lineText };
}

/** The index of the last of some rising offsets that is not past the given one, or -1. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((offsets[middle] ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
