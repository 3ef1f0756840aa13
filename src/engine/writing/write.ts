import type { FileDiff } from "../../workspace/types.js";
import { realPathOf } from "./file-state.js";
import { withLock } from "./lock.js";
import { rejectInterrupted } from "./recover.js";
import { begin, commit } from "./transaction.js";

/** Writes every diff or none, as one write that `undo` can take back. */
export async function writeFiles(
  root: string,
  diffs: readonly FileDiff[],
  description: string,
): Promise<void> {
  if (diffs.length === 0) return;
  const realRoot = realPathOf(root);
  await withLock(realRoot, async () => {
    await rejectInterrupted(realRoot);
    commit(begin(realRoot, diffs, description));
  });
}
