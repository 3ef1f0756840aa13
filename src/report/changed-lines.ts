import type { TextEdit } from "../edit/file-change.js";
import type { PlannedDiff } from "../engine/plan/plan.js";
import { lastAtMost } from "../syntax/binary-search.js";
import { codeLinesOf } from "../syntax/code-lines.js";
import type { TextFile } from "../workspace/types.js";
import { blocksBetween, type LinePair } from "./hunks.js";

export interface LineCounts {
  readonly linesAdded: number;
  readonly linesRemoved: number;
}

/** The lines whose start no edit took, each with the line that starts at that place afterwards. */
export function keptLines({ before, after, steps }: PlannedDiff): LinePair[] {
  if (!before || !after || !steps) return [];
  const newLines = new Map(lineStarts(after.text).map((start, index) => [start, index]));
  return steps.reduce(startsAfter, lineStarts(before.text)).flatMap((start, old): LinePair[] => {
    const now = start === undefined ? undefined : newLines.get(start);
    return now === undefined ? [] : [[old, now]];
  });
}

/** The lines of code among the lines that some diffs add and remove. */
export function lineCounts(diffs: readonly PlannedDiff[]): LineCounts {
  let [linesAdded, linesRemoved] = [0, 0];
  for (const diff of diffs) {
    const [olds, news] = [codeLinesByLine(diff.before), codeLinesByLine(diff.after)];
    const blocks = blocksBetween(diff.before?.text ?? "", diff.after?.text ?? "", keptLines(diff));
    for (const { oldStart, oldEnd, newStart, newEnd } of blocks) {
      linesRemoved += sum(olds.subarray(oldStart, oldEnd));
      linesAdded += sum(news.subarray(newStart, newEnd));
    }
  }
  return { linesAdded, linesRemoved };
}

/** "+8 -24" */
export function lineCountsText({ linesAdded, linesRemoved }: LineCounts): string {
  return `+${linesAdded} -${linesRemoved}`;
}

function startsAfter(
  starts: readonly (number | undefined)[],
  edits: readonly TextEdit[],
): (number | undefined)[] {
  let [next, growth] = [0, 0];
  return starts.map((start) => {
    if (start === undefined) return undefined;
    let edit = edits[next];
    for (; edit && edit.end <= start; edit = edits[++next])
      growth += edit.text.length - (edit.end - edit.start);
    return edit && edit.start <= start ? undefined : start + growth;
  });
}

function lineStarts(text: string): number[] {
  return [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
}

/** For git, which ends no line at a lone `\r`, one line may hold several. */
function codeLinesByLine(file: TextFile | undefined): Uint32Array {
  const starts = lineStarts(file?.text ?? "");
  const counts = new Uint32Array(starts.length);
  for (const { start } of file ? codeLinesOf(file) : []) {
    const line = lastAtMost(starts, start);
    counts[line] = (counts[line] ?? 0) + 1;
  }
  return counts;
}

function sum(counts: Uint32Array): number {
  return counts.reduce((total, count) => total + count, 0);
}
