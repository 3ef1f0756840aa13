import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import { canEncode, encode } from "../../workspace/encoding.js";
import { ancestors, isWithin, shownPath } from "../../workspace/paths.js";
import type { FileDiff, TextFile } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import {
  ABSENT,
  isReadOnly,
  isSame,
  onFile,
  realPathOf,
  stateOf,
  type FileState,
  type FileStep,
} from "./file-state.js";

/** What the diffs do to each path. It throws, with nothing changed, when the disk is not as they expect. */
export function stepsFor(root: string, diffs: readonly FileDiff[]): FileStep[] {
  const parts = diffs.flatMap((diff) =>
    onFile(root, (diff.before ?? diff.after)?.path ?? root, () => stepsOfDiff(root, diff)),
  );
  const steps = mergeByPath(root, parts).filter(({ before, after }) => !isSame(before, after));
  const removed = new Set(steps.filter(({ after }) => after.kind === "absent").map(({ path }) => path));
  for (const { path, before } of steps) {
    if (!isWithin(root, path)) {
      throw new UserError(
        `${path} lies outside the root, and is not written.`,
        "Choose a wider one with --root.",
      );
    }
    const isTaken = (): boolean =>
      stateOf(path).kind !== "absent" || (existsSync(path) && !removed.has(realPathOf(path)));
    if (before.kind === "absent" && onFile(root, path, isTaken)) {
      throw new UserError(`${shownPath(root, path)} already exists.`, "Move it away or choose another name.");
    }
  }
  rejectReadOnly(root, steps);
  return steps;
}

export function rejectReadOnly(root: string, steps: readonly FileStep[]): void {
  const step = steps.find(({ path }) => isReadOnly(path));
  if (step)
    throw new UserError(`${shownPath(root, step.path)} is read-only.`, "Make it writable, then run again.");
}

export function changedSinceRead(root: string, path: string): UserError {
  return new UserError(`${shownPath(root, path)} has changed since it was read.`, "Run again.");
}

/** The folders that the steps need and that do not exist, outermost first. */
export function missingFolders(steps: readonly FileStep[]): string[] {
  const folders = new Set(steps.flatMap(({ path }) => ancestors(dirname(path))));
  return [...folders].filter((folder) => !existsSync(folder)).sort();
}

function stepsOfDiff(root: string, { before, after }: FileDiff): FileStep[] {
  if (!before) {
    return after ? [{ path: placeOf(after.path), before: ABSENT, after: contentOf(root, after) }] : [];
  }
  const real = realPathOf(before.path);
  const old = stateOf(real);
  if (old.kind !== "file" || old.data !== encode(before).toString("base64"))
    throw changedSinceRead(root, before.path);
  const place = placeOf(before.path);
  const there = place === real ? old : stateOf(place);
  const removal = { path: place, before: there, after: ABSENT };
  if (!after) return [removal];

  const edit = { path: real, before: old, after: { ...old, ...contentOf(root, after) } };
  if (after.path === before.path) return [edit];
  const path = placeOf(after.path);
  if (there.kind !== "link") return [removal, { path, before: ABSENT, after: edit.after }];
  // A renamed link stays a link, and the edit goes to the file behind it.
  const keepsTarget = isAbsolute(there.target) || dirname(path) === dirname(place);
  const target = keepsTarget ? there.target : relative(dirname(path), real);
  return [edit, removal, { path, before: ABSENT, after: { kind: "link", target } }];
}

/** The path itself, even if it is a link, in its real folder. */
function placeOf(path: string): string {
  return join(realPathOf(dirname(path)), basename(path));
}

function contentOf(root: string, file: TextFile): Extract<FileState, { kind: "file" }> {
  if (!canEncode(file.text, file.encoding)) {
    throw new UserError(
      `${shownPath(root, file.path)}: its encoding cannot hold the new text.`,
      "Save it as UTF-8, then run again.",
    );
  }
  return { kind: "file", data: encode(file).toString("base64") };
}

/** One file may take the name that another gives up. */
function mergeByPath(root: string, steps: readonly FileStep[]): FileStep[] {
  const merged = new Map<string, FileStep>();
  for (const step of steps) {
    const other = merged.get(step.path) ?? { ...step, before: ABSENT, after: ABSENT };
    if (step.after.kind !== "absent" && other.after.kind !== "absent") {
      throw new UserError(`${shownPath(root, step.path)} would be written twice.`);
    }
    merged.set(step.path, {
      path: step.path,
      before: step.before.kind === "absent" ? other.before : step.before,
      after: step.after.kind === "absent" ? other.after : step.after,
    });
  }
  return [...merged.values()];
}
