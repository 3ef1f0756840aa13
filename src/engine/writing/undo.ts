import { ancestors, isWithin, shownPath } from "../../workspace/paths.js";
import { UserError } from "../../base/user-error.js";
import { realPathOf } from "./file-state.js";
import {
  belongsTo,
  idsWith,
  readWrite,
  setStatus,
  unreadableEntry,
  type Status,
  type Write,
} from "./journal.js";
import { withLock } from "./lock.js";
import { rejectInterrupted } from "./recover.js";
import { rejectReadOnly } from "./steps.js";
import { editedSteps, rollBack, rollForward } from "./transaction.js";

export interface Undone {
  readonly description: string;
  /** Absolute. A renamed file is here under both names. */
  readonly paths: readonly string[];
}

/** Takes back the last write of a workspace at or above `cwd`, or else of one below it. */
export async function undo(cwd: string): Promise<Undone> {
  const folder = realPathOf(cwd);
  const write = (await lastWrite(folder, "pending")) ?? (await lastWrite(folder, "done"));
  if (!write)
    throw new UserError("There is nothing to undo here.", "Run it in the folder where oop-mod wrote.");
  const isTakenBack = await withLock(write.root, async () => {
    await rejectInterrupted(write.root);
    // Another run may have written or undone while this one waited.
    if ((await lastWrite(folder, "done"))?.id !== write.id) return false;
    takeBack(folder, write);
    return true;
  });
  if (!isTakenBack)
    throw new UserError("Another run of oop-mod has just written here.", "Check the files, then run again.");
  return { description: write.description, paths: write.steps.map(({ path }) => path) };
}

async function lastWrite(folder: string, status: Status): Promise<Write | undefined> {
  const ids = idsWith(status);
  const above = ids.find((id) => ancestors(folder).some((root) => belongsTo(id, root)));
  if (above !== undefined) {
    const write = await readWrite(above, status);
    if (!write) throw unreadableEntry(above, status);
    return write;
  }
  for (const id of ids) {
    const write = await readWrite(id, status);
    if (write && isWithin(folder, write.root)) return write;
  }
  return undefined;
}

/** Once the write is pending again, a kill leaves it to recovery, which finishes the undo. */
function takeBack(folder: string, write: Write): void {
  const edited = editedSteps(write).map(({ path }) => shownPath(folder, path));
  if (edited.length > 0) {
    throw new UserError(
      `Nothing was undone: ${edited.join(", ")} changed after the write (${write.description}).`,
      "Take back those edits first, or use version control.",
    );
  }
  rejectReadOnly(folder, write.steps);
  setStatus(write.id, "done", "pending");
  try {
    rollBack(write);
  } catch (error) {
    rollForward(write);
    setStatus(write.id, "pending", "done");
    throw error;
  }
}
