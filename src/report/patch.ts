import { isUtf8 } from "node:buffer";
import { formatPatch, type StructuredPatchHunk } from "diff";
import { encode } from "../workspace/encoding.js";
import { askGit } from "../workspace/git.js";
import { shownPath } from "../workspace/paths.js";
import type { PlannedDiff } from "../engine/plan/plan.js";
import { keptLines } from "./changed-lines.js";
import type { FileDiff, TextFile } from "../workspace/types.js";
import { binaryPatch } from "./binary-patch.js";
import { hunksBetween } from "./hunks.js";
import type { Report } from "./report.js";
import { repositoryFolder } from "../workspace/git-ignore.js";
import { memoizeIn } from "../base/memoize.js";

/** A patch that `git apply` turns into the very bytes that `--write` gives. */
export function patchReport(report: Report): string {
  return patchOf(report.plan.diffs, report);
}

export function patchOf(diffs: readonly PlannedDiff[], report: Report): string {
  const base = patchBase(diffs, report);
  return diffs.map((diff) => filePatch(diff, base)).join("");
}

/**
 * Wherever it is run, `git apply` reads paths from the top of the repository, and it rejects `..`. So paths start
 * at the current folder only when that is the top, or is in no repository and holds the files.
 */
function patchBase(diffs: readonly FileDiff[], report: Report): string {
  const near = topAround(report, report.cwd);
  const paths = diffs.flatMap(({ before, after }) => [before?.path, after?.path]);
  const holdsAll = paths.every((path) => !path || !shownPath(near, path).startsWith("../"));
  return holdsAll ? near : topAround(report, report.plan.models.before.workspace.root);
}

const topAround = memoizeIn((_: Report, folder: string): string => repositoryFolder(folder) ?? folder);

function filePatch(diff: PlannedDiff, base: string): string {
  const [before, after] = [diff.before && encode(diff.before), diff.after && encode(diff.after)];
  // Read as Latin-1, each byte is one character, so the hunks hold the file's own bytes.
  const hunks = hunksBetween(
    before?.toString("latin1") ?? "",
    after?.toString("latin1") ?? "",
    keptLines(diff),
  );
  const isText = hunks.every(({ lines }) => lines.every(isUtf8Text));
  if (!isText) return withHeader(diff, base, []) + binaryPatch(before, after, storedId(diff.before, base));
  const decoded = hunks.map((hunk) => ({
    ...hunk,
    lines: hunk.lines.map((line) => bytesOf(line).toString()),
  }));
  return withHeader(diff, base, decoded);
}

/** `git apply` checks the old file as git would store it, which may be with other line ends. */
function storedId(file: TextFile | undefined, base: string): string | undefined {
  if (!file) return undefined;
  return askGit(
    base,
    ["hash-object", "--stdin", `--path=${shownPath(base, file.path)}`],
    encode(file),
  )?.trim();
}

function withHeader({ before, after }: FileDiff, base: string, hunks: StructuredPatchHunk[]): string {
  return formatPatch({
    isGit: true,
    isCreate: !before,
    isDelete: !after,
    isRename: before !== undefined && after !== undefined && before.path !== after.path,
    oldFileName: before ? `a/${shownPath(base, before.path)}` : "/dev/null",
    newFileName: after ? `b/${shownPath(base, after.path)}` : "/dev/null",
    oldHeader: undefined,
    newHeader: undefined,
    hunks,
  });
}

function isUtf8Text(line: string): boolean {
  return !line.includes("\0") && isUtf8(bytesOf(line));
}

function bytesOf(line: string): Buffer {
  return Buffer.from(line, "latin1");
}
