import picocolors from "picocolors";
import { shownPath } from "../workspace/paths.js";
import type { PlannedDiff } from "../engine/plan/plan.js";
import { keptLines } from "./changed-lines.js";
import type { TextFile } from "../workspace/types.js";
import { hunksBetween } from "./hunks.js";
import { printable } from "./printable.js";

/** A diff for people to read, a line an item: decoded, with no line ends and nothing that a terminal would obey. */
export function diffLines(diffs: readonly PlannedDiff[], cwd: string, color: boolean): string[] {
  const { bold, cyan, green, red } = picocolors.createColors(color);
  const nameOf = (file: TextFile | undefined): string =>
    file ? printable(shownPath(cwd, file.path)) : "/dev/null";
  const paint = (line: string): string =>
    line[0] === "+" ? green(line) : line[0] === "-" ? red(line) : line;
  return diffs.flatMap(({ before, after, steps }) => [
    bold(`--- ${nameOf(before)}`),
    bold(`+++ ${nameOf(after)}`),
    ...hunksBetween(plainText(before), plainText(after), keptLines({ before, after, steps })).flatMap(
      (hunk) => [
        cyan(`@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`),
        ...hunk.lines.filter((line) => !line.startsWith("\\")).map((line) => paint(printable(line))),
      ],
    ),
  ]);
}

function plainText(file: TextFile | undefined): string {
  return file?.text.replace(/\r\n?/g, "\n") ?? "";
}

function range(start: number, lines: number): string {
  return `${lines === 0 ? start - 1 : start},${lines}`;
}
