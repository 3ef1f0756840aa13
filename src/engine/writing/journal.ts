import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { stateFolder } from "../../workspace/state-folder.js";
import { causeOf, errorCode } from "../../base/system-error.js";
import { UserError } from "../../base/user-error.js";
import { createDurably, renamePatiently, type FileStep } from "./file-state.js";

const VERSION = 1;
const KEPT_FOR_A_ROOT = 20;
const KEPT_IN_ALL = 200;

/**
 * An entry is a `draft` while it is being stored, `pending` while the files may be part old and part new,
 * and `done` when they are all new. The status is its file's extension, so one rename changes it.
 */
export type Status = "draft" | "pending" | "done";

export interface Purpose {
  readonly description: string;
  /** The folder that the command was run in. */
  readonly cwd?: string | undefined;
}

export interface Write extends Purpose {
  /** The time, a random part and the root's key. Ids sort in the order of the writes. */
  readonly id: string;
  readonly root: string;
  readonly steps: readonly FileStep[];
  /** The folders that it creates, outermost first. */
  readonly folders: readonly string[];
}

export function newId(root: string): string {
  // The clock may have been set back since the last write.
  const latest = parseInt(idsWith("done")[0] ?? "0");
  const time = String(Math.max(Date.now(), latest + 1)).padStart(15, "0");
  return `${time}-${randomBytes(4).toString("hex")}-${keyOf(root)}`;
}

export function belongsTo(id: string, root: string): boolean {
  return id.endsWith(`-${keyOf(root)}`);
}

/** Newest first. */
export function idsWith(status: Status): string[] {
  const extension = `.${status}`;
  const names = namesIn(journalFolder()).filter((name) => /^\d+-/.test(name) && name.endsWith(extension));
  return names
    .map((name) => name.slice(0, -extension.length))
    .sort()
    .reverse();
}

export function storePending({ id, ...content }: Write): void {
  onState(() => {
    mkdirSync(journalFolder(), { recursive: true, mode: 0o700 });
    for (const draft of idsWith("draft")) if (belongsTo(draft, content.root)) discard(draft, "draft");
    createDurably(pathOf(id, "draft"), JSON.stringify({ version: VERSION, ...content }), 0o600);
  });
  setStatus(id, "draft", "pending");
}

export function setStatus(id: string, from: Status, to: Status): void {
  onState(() => renamePatiently(pathOf(id, from), pathOf(id, to)));
}

/** When an entry was stored, by the clock that stamps files. */
export function storedAt(id: string, status: Status): number {
  return onState(() => statSync(pathOf(id, status)).mtimeMs);
}

export function discard(id: string, status: Status): void {
  onState(() => rmSync(pathOf(id, status), { force: true }));
}

/** Forgets the oldest writes. A failure here harms nothing, and the next write tries again. */
export function pruneHistory(root: string): void {
  try {
    const ids = idsWith("done");
    const own = ids.filter((id) => belongsTo(id, root));
    for (const id of [...own.slice(KEPT_FOR_A_ROOT), ...ids.slice(KEPT_IN_ALL)]) discard(id, "done");
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

/** Nothing when the entry is gone, damaged or of another version. */
export async function readWrite(id: string, status: Status): Promise<Write | undefined> {
  const { z } = await import("zod");
  const owner = z.object({ uid: z.number(), gid: z.number() });
  const state = z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("absent") }),
    z.object({
      kind: z.literal("file"),
      data: z.string(),
      mode: z.number().optional(),
      owner: owner.optional(),
    }),
    z.object({ kind: z.literal("link"), target: z.string() }),
  ]);
  const entry = z.object({
    version: z.literal(VERSION),
    root: z.string(),
    description: z.string(),
    cwd: z.string().optional(),
    steps: z.array(z.object({ path: z.string(), before: state, after: state })),
    folders: z.array(z.string()),
  });
  try {
    const { version, ...content } = entry.parse(JSON.parse(readFileSync(pathOf(id, status), "utf-8")));
    return { id, ...content };
  } catch {
    return undefined;
  }
}

export function unreadableEntry(id: string, status: Status): UserError {
  return new UserError(
    `The journal entry ${pathOf(id, status)} is damaged, or comes from another version of oop-mod.`,
    "Use the version that wrote it, or delete it.",
  );
}

export function namesIn(folder: string): string[] {
  return onState(() => {
    try {
      return readdirSync(folder);
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return [];
      throw error;
    }
  });
}

/** Turns a failure of the file system into a message that names the state folder. */
export function onState<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new UserError(
      `The journal in ${stateFolder()} cannot be used: ${causeOf(error)}.`,
      "Set OOP_MOD_HOME to a folder that you can write to.",
    );
  }
}

function journalFolder(): string {
  return join(stateFolder(), "journal");
}

function pathOf(id: string, status: Status): string {
  return join(journalFolder(), `${id}.${status}`);
}

function keyOf(root: string): string {
  return createHash("sha256").update(root).digest("hex").slice(0, 16);
}
