import type { TextFile } from "../workspace/types.js";
import type { Location } from "./plan/plan.js";
import { lastAtMost } from "../syntax/binary-search.js";
import { memoize } from "../base/memoize.js";

const lineStarts = memoize(({ text }: TextFile): readonly number[] => {
  const starts = [0];
  for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text);) starts.push(lineBreak.lastIndex);
  return starts;
});

export function locationAt(file: TextFile, offset: number): Location {
  const starts = lineStarts(file);
  const index = lastAtMost(starts, offset);
  const start = starts[index] ?? 0;
  const lineText = file.text.slice(start, starts[index + 1]).trimEnd();
  return { path: file.path, line: index + 1, column: offset - start + 1, lineText };
}
