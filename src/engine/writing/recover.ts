import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../../base/user-error.js";
import { openDisk } from "../../workspace/disk.js";
import { gitFolderOf, gitRootOf } from "../../workspace/git.js";
import { ancestors, shownPath } from "../../workspace/paths.js";
import { stateFolder } from "../../workspace/state-folder.js";
import { walk } from "../../workspace/walk.js";
import { realPathOf } from "./file-state.js";
import { deferringInterrupts } from "./interrupts.js";
import { belongsTo, idsWith, onState, readWrite, storedAt, unreadableEntry, type Write } from "./journal.js";
import { isLocked, overlap, tryLock, withLock } from "./lock.js";
import { editedSteps, leave, rollBack, unwrittenSteps } from "./transaction.js";

/** What a run may do about the write of another: only tell of it, wait until it has ended, or settle it. */
export type Intent = "preview" | "check" | "write";

/** Deals with the unfinished writes in, above or below `root`, and says what it found in a few sentences. */
export async function recover(root: string, intent: Intent): Promise<string | undefined> {
  const realRoot = realPathOf(root);
  const reports = intent === "write" ? await settleAll(realRoot) : await describeAll(realRoot, intent);
  return reports.length > 0 ? reports.join(" ") : undefined;
}

/** For a caller that holds the lock. What it read may have been half written, so it has to start again. */
export async function rejectInterrupted(root: string): Promise<void> {
  const reports = (await pendingWrites(root)).map(settle);
  if (reports.length > 0) throw new UserError(reports.join(" "), "Run again.");
}

async function settleAll(root: string): Promise<string[]> {
  const reports: string[] = [];
  for (const write of await pendingWrites(root)) {
    // A write whose run still holds the lock is in progress, not interrupted.
    const release = tryLock(write.root);
    try {
      if (release && idsWith("pending").includes(write.id))
        reports.push(await deferringInterrupts(async () => settle(write)));
    } finally {
      release?.();
    }
  }
  return reports;
}

async function describeAll(root: string, intent: Intent): Promise<string[]> {
  let writes: { readonly write: Write; readonly isLive: boolean }[];
  try {
    writes = (await pendingWrites(root)).map((write) => ({ write, isLive: isLocked(write.root) }));
  } catch (error) {
    if (error instanceof UserError) return [error.message];
    throw error;
  }
  // What `--verify` is trying out may yet be rolled back, so a check of it would prove nothing.
  if (intent === "check" && writes.some(({ isLive }) => isLive))
    return withLock(root, async () => (await pendingWrites(root)).map(describeInterrupted));
  return writes.map(({ write, isLive }) =>
    isLive
      ? `Another run of oop-mod is writing here (${write.description}), and may yet take its changes back.`
      : describeInterrupted(write),
  );
}

function describeInterrupted({ description }: Write): string {
  return `A write (${description}) was interrupted, and its changes may be in the files. oop-mod undo takes it back.`;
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

/** Rolls all of a write back, or none of it when later work may rest on it. */
function settle(write: Write): string {
  const subject = `An interrupted write (${write.description})`;
  const unwritten = unwrittenSteps(write);
  const edited = editedSteps(write).map(({ path }) => shownPath(write.root, path));
  if (edited.length === 0 && (unwritten.length > 0 || !isBuiltOn(write))) {
    rollBack(write);
    return `${subject} was rolled back.`;
  }
  const cause = edited.length > 0 ? `${edited.join(", ")} changed` : "other work was done";
  return `${subject} was left as it is, since ${cause} afterwards. ${leaveAndExplain(write)}`;
}

/** Ends a pending write with no change to the files, and says what state they are in. */
export function leaveAndExplain(write: Write): string {
  const unwritten = unwrittenSteps(write).map(({ path }) => shownPath(write.root, path));
  const copies = saveOldContent(write);
  leave(write);
  return [
    unwritten.length > 0 ? `It had yet to change ${unwritten.join(", ")}.` : "Its changes are not verified.",
    ...(copies === undefined ? [] : [`The content from before the write is in ${copies}.`]),
  ].join(" ");
}

/** Whether another source has been saved since the write began, or git has moved to another commit. */
function isBuiltOn(write: Write): boolean {
  const disk = openDisk();
  const own = new Set(write.steps.map(({ path }) => path));
  const others = walk(disk, [write.root]).flatMap(({ realPath }) => (own.has(realPath) ? [] : realPath));
  const gitRoot = gitRootOf(disk, write.root);
  const logs = gitRoot === undefined ? [] : [join(gitFolderOf(disk, gitRoot), "logs", "HEAD")];
  const start = storedAt(write.id, "pending");
  return [...others, ...logs].some(
    (path) => (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > start,
  );
}

/** The journal may hold the only copy of what a file was before the write, and it forgets old writes. */
function saveOldContent({ id, steps }: Write): string | undefined {
  if (!steps.some(({ before }) => before.kind === "file")) return undefined;
  const folder = join(stateFolder(), "recovered", id);
  onState(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const [index, { path, before }] of steps.entries()) {
      if (before.kind === "file")
        writeFileSync(join(folder, `${index + 1}-${basename(path)}`), before.data, "base64");
    }
  });
  return folder;
}
