import { UserError } from "../../base/user-error.js";
import { openDisk } from "../../workspace/disk.js";
import { gitRootOf } from "../../workspace/git.js";
import { ancestors, isWithin, shownPath } from "../../workspace/paths.js";
import { realPathOf } from "./file-state.js";
import { deferringInterrupts } from "./interrupts.js";
import {
  belongsTo,
  idsWith,
  readWrite,
  setStatus,
  unreadableEntry,
  type Status,
  type Write,
} from "./journal.js";
import { overlap, withLock } from "./lock.js";
import { rejectReadOnly } from "./steps.js";
import { editedSteps, rollBack, rollForward } from "./transaction.js";

export interface Undone {
  readonly description: string;
  /** Absolute. A renamed file is here under both names. */
  readonly paths: readonly string[];
}

interface Entry {
  readonly write: Write;
  readonly status: Status;
}

/** Takes back the last write, finished or interrupted, that was made from `cwd` or in a workspace above or below it. */
export async function undo(cwd: string): Promise<Undone> {
  const folder = realPathOf(cwd);
  const { write } = (await lastWrite(folder)) ?? {};
  if (!write)
    throw new UserError("There is nothing to undo here.", "Run it in the folder where oop-mod wrote.");
  await withLock(write.root, async () => {
    // Another run may have written or undone while this one waited.
    const entry = await lastWrite(folder);
    if (entry?.write.id !== write.id)
      throw new UserError(
        "Another run of oop-mod has just written here.",
        "Check the files, then run again.",
      );
    await deferringInterrupts(async () => takeBack(folder, entry));
  });
  return { description: write.description, paths: write.steps.map(({ path }) => path) };
}

async function lastWrite(folder: string): Promise<Entry | undefined> {
  const entries = (["pending", "done"] as const)
    .flatMap((status) => idsWith(status).map((id) => ({ id, status })))
    .sort((a, b) => (a.id < b.id ? 1 : -1));
  for (const { id, status } of entries) {
    const write = await readWrite(id, status);
    if (write && isInReach(write, folder)) return { write, status };
    if (!write && ancestors(folder).some((root) => belongsTo(id, root))) throw unreadableEntry(id, status);
  }
  return undefined;
}

/** Inside a repository, that is no write to a folder around it, or to another repository within it. */
function isInReach({ cwd, root, steps }: Write, folder: string): boolean {
  if (cwd === folder) return true;
  if (!overlap(root, folder)) return false;
  const disk = openDisk();
  const repository = gitRootOf(disk, folder);
  if (repository === undefined) return true;
  if (isWithin(repository, root)) return gitRootOf(disk, root) === repository;
  return steps.some(({ path }) => isWithin(repository, path));
}

/** Once the write is pending again, a kill leaves it to recovery. */
function takeBack(folder: string, { write, status }: Entry): void {
  const edited = editedSteps(write).map(({ path }) => shownPath(folder, path));
  if (edited.length > 0) {
    throw new UserError(
      `Nothing was undone: ${edited.join(", ")} changed after the write (${write.description}).`,
      "Take back those edits first, or use version control.",
    );
  }
  rejectReadOnly(folder, write.steps);
  if (status === "pending") return rollBack(write);
  setStatus(write.id, "done", "pending");
  try {
    rollBack(write);
  } catch (error) {
    rollForward(write);
    setStatus(write.id, "pending", "done");
    throw error;
  }
}
