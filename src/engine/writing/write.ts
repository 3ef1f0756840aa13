import { UserError } from "../../base/user-error.js";
import { shownPath } from "../../workspace/paths.js";
import type { FileDiff, Workspace } from "../../workspace/types.js";
import { realPathOf } from "./file-state.js";
import { deferringInterrupts, pendingInterrupts } from "./interrupts.js";
import type { Purpose } from "./journal.js";
import { withLock } from "./lock.js";
import { rejectInterrupted } from "./recover.js";
import { begin, commit, rollBack } from "./transaction.js";

/** What a write needs of the workspace that it was planned for. */
export type Planned = Pick<Workspace, "root" | "changedFile">;

/** Writes every diff or none, as one write that `undo` can take back. */
export async function writeFiles(
  workspace: Planned,
  diffs: readonly FileDiff[],
  purpose: Purpose,
): Promise<void> {
  if (diffs.length === 0) return;
  const root = realPathOf(workspace.root);
  await withLock(root, async () => {
    await rejectInterrupted(root);
    await writeLocked(workspace, diffs, purpose);
  });
}

/** For a caller that holds the lock. After Ctrl-C, nothing is written. */
export function writeLocked(workspace: Planned, diffs: readonly FileDiff[], purpose: Purpose): Promise<void> {
  rejectChanged(workspace);
  return deferringInterrupts(async (signal) => {
    const write = begin(realPathOf(workspace.root), diffs, purpose);
    await pendingInterrupts();
    if (signal.aborted) rollBack(write);
    else commit(write);
  });
}

/** A plan rests on every file that was read for it, and on there being no other. */
export function rejectChanged(workspace: Planned, written: readonly FileDiff[] = []): void {
  const own = written.flatMap(({ before, after }) => [before?.path ?? [], after?.path ?? []].flat());
  const path = workspace.changedFile(new Set(own));
  if (path === undefined) return;
  throw new UserError(
    `${shownPath(workspace.root, path)} has changed since it was read, so nothing was written.`,
    "Run again.",
  );
}
