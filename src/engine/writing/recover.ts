import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ancestors, shownPath } from "../../workspace/paths.js";
import { stateFolder } from "../../workspace/state-folder.js";
import { UserError } from "../../base/user-error.js";
import { realPathOf, type FileStep } from "./file-state.js";
import { belongsTo, idsWith, onState, readWrite, unreadableEntry, type Write } from "./journal.js";
import { overlap, tryLock } from "./lock.js";
import { editedSteps, rollBack } from "./transaction.js";

/** Rolls back what a killed run left half written in, above or below `root`, and says so in a sentence. */
export async function recover(root: string): Promise<string | undefined> {
  const reports: string[] = [];
  for (const write of await pendingWrites(realPathOf(root))) {
    // A write whose run still holds the lock is in progress, not interrupted.
    const release = tryLock(write.root);
    try {
      if (release && idsWith("pending").includes(write.id)) reports.push(rollBackInterrupted(write));
    } finally {
      release?.();
    }
  }
  return reports.length > 0 ? reports.join(" ") : undefined;
}

/** For a caller that holds the lock. What it read may have been half written, so it has to start again. */
export async function rejectInterrupted(root: string): Promise<void> {
  const reports = (await pendingWrites(root)).map(rollBackInterrupted);
  if (reports.length > 0) throw new UserError(reports.join(" "), "Run again.");
}

async function pendingWrites(root: string): Promise<Write[]> {
  const writes: Write[] = [];
  for (const id of idsWith("pending")) {
    const write = await readWrite(id, "pending");
    if (write && overlap(write.root, root)) writes.push(write);
    const isOurs = ancestors(root).some((folder) => belongsTo(id, folder));
    if (!write && isOurs && idsWith("pending").includes(id)) throw unreadableEntry(id, "pending");
  }
  return writes;
}

export function rollBackInterrupted(write: Write): string {
  const copies = saveOldContent(write, editedSteps(write));
  const edited = rollBack(write).map(({ path }) => shownPath(write.root, path));
  return [
    `An interrupted write (${write.description}) was rolled back.`,
    ...(edited.length > 0 ? [`Edited since, and so left alone: ${edited.join(", ")}.`] : []),
    ...(copies === undefined ? [] : [`The content from before the write is in ${copies}.`]),
  ].join(" ");
}

/** The journal may hold the only copy of what an edited file was before the write. */
function saveOldContent(write: Write, edited: readonly FileStep[]): string | undefined {
  if (!edited.some(({ before }) => before.kind === "file")) return undefined;
  const folder = join(stateFolder(), "recovered", write.id);
  onState(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const [index, { path, before }] of edited.entries()) {
      if (before.kind === "file")
        writeFileSync(join(folder, `${index + 1}-${basename(path)}`), before.data, "base64");
    }
  });
  return folder;
}
