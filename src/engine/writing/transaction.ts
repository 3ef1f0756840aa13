import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { errorCode } from "../../base/system-error.js";
import type { FileDiff } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import {
  createDurably,
  isSame,
  onFile,
  realPathOf,
  renamePatiently,
  stateOf,
  type FileState,
  type FileStep,
} from "./file-state.js";
import {
  discard,
  newId,
  pruneHistory,
  setStatus,
  storePending,
  type Purpose,
  type Write,
} from "./journal.js";
import { changedSinceRead, missingFolders, stepsFor } from "./steps.js";

/** The user's umask narrows it. */
const NEW_FILE_MODE = 0o666;

/** Makes the files new, and leaves the write pending: `commit` or `rollBack` must follow. The caller holds the lock. */
export function begin(root: string, diffs: readonly FileDiff[], { description, cwd }: Purpose): Write {
  const steps = stepsFor(root, diffs);
  const write = {
    id: newId(root),
    root,
    description,
    cwd: cwd && realPathOf(cwd),
    steps,
    folders: missingFolders(steps),
  };
  storePending(write);
  orRollBack(write, () => rollForward(write));
  return write;
}

export function commit(write: Write): void {
  if (write.steps.length === 0) return discard(write.id, "pending");
  orRollBack(write, () => setStatus(write.id, "pending", "done"));
  pruneHistory(write.root);
}

/** Makes the files of a pending write old and forgets it. */
export function rollBack(write: Write): void {
  restore(write, "before");
  for (const folder of write.folders.toReversed()) removeIfEmpty(folder);
  discard(write.id, "pending");
}

/** Ends a pending write with the files as they are. It stays in the journal, for `undo`. */
export function leave(write: Write): void {
  removeStaged(write);
  setStatus(write.id, "pending", "done");
}

export function rollForward(write: Write): void {
  const [edited] = restore(write, "after");
  if (edited) throw changedSinceRead(write.root, edited.path);
}

/** The steps whose file is neither old nor new. */
export function editedSteps({ root, steps }: Write): FileStep[] {
  return steps.filter(({ path, before, after }) => {
    const state = onFile(root, path, () => stateOf(path));
    return !isSame(state, before) && !isSame(state, after);
  });
}

/** The steps whose file is still old. */
export function unwrittenSteps({ root, steps }: Write): FileStep[] {
  return steps.filter(({ path, before }) =>
    isSame(
      onFile(root, path, () => stateOf(path)),
      before,
    ),
  );
}

function orRollBack(write: Write, action: () => void): void {
  try {
    action();
  } catch (error) {
    try {
      rollBack(write);
    } catch {
      const cause = error instanceof Error ? error.message : String(error);
      throw new UserError(`${cause} Some files may be changed.`, "oop-mod undo puts them back.");
    }
    throw error;
  }
}

/**
 * Brings each path to one side of its step, from wherever an earlier attempt stopped.
 * All new content is on the disk before the first path changes, and each path changes by one rename.
 */
function restore(write: Write, side: "before" | "after"): FileStep[] {
  const { root, steps } = write;
  const other = side === "before" ? "after" : "before";
  const holds = (step: FileStep, state: FileState): boolean =>
    onFile(root, step.path, () => isSame(stateOf(step.path), state));
  const moves = steps.map((step, index) => ({ step, staged: stagedPath(write, step, index) }));
  removeStaged(write);

  const due = moves.filter(({ step }) => !holds(step, step[side]));
  for (const { step, staged } of due) onFile(root, step.path, () => stage(step, side, staged));

  // Removals come first: where letter case is ignored, a new name may be the old one.
  const removals = due.filter(({ step }) => step[side].kind === "absent");
  const edited: FileStep[] = [];
  for (const { step, staged } of new Set([...removals, ...due])) {
    const isUntouched = holds(step, step[other]);
    if (!isUntouched) edited.push(step);
    onFile(root, step.path, () => {
      if (!isUntouched) fs.rmSync(staged, { force: true });
      else if (step[side].kind === "absent") fs.unlinkSync(step.path);
      else renamePatiently(staged, step.path);
    });
  }
  return edited;
}

function removeStaged(write: Write): void {
  for (const [index, step] of write.steps.entries())
    onFile(write.root, step.path, () => fs.rmSync(stagedPath(write, step, index), { force: true }));
}

/** Beside the file, since a rename is atomic only within one file system. */
function stagedPath(write: Write, step: FileStep, index: number): string {
  return join(dirname(step.path), `.oop-mod-${write.id.slice(0, write.id.lastIndexOf("-"))}-${index}.tmp`);
}

function stage(step: FileStep, side: "before" | "after", staged: string): void {
  const state = step[side];
  if (state.kind === "absent") return;
  fs.mkdirSync(dirname(staged), { recursive: true });
  if (state.kind === "link") return fs.symlinkSync(state.target, staged, "file");
  const current = fs.lstatSync(step.path, { throwIfNoEntry: false });
  const mode = current?.isFile() ? current.mode & 0o7777 : state.mode;
  createDurably(staged, Buffer.from(state.data, "base64"), mode ?? NEW_FILE_MODE);
  const owner = current ?? state.owner;
  if (owner) whereAllowed(() => fs.chownSync(staged, owner.uid, owner.gid));
  if (mode !== undefined) whereAllowed(() => fs.chmodSync(staged, mode));
}

/** Only root may give a file away, and some file systems have no owners or modes. */
function whereAllowed(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error) ?? "")) throw error;
  }
}

function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It holds the user's own files by now, or was never made.
  }
}
