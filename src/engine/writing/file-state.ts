import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf, errorCode } from "../../base/system-error.js";
import { shownPath } from "../../workspace/paths.js";
import { UserError } from "../../base/user-error.js";

/** What is at a path. `data` is in base 64, as the journal stores it. A file yet to be created has no mode or owner. */
export type FileState =
  | { readonly kind: "absent" }
  | { readonly kind: "file"; readonly data: string; readonly mode?: number; readonly owner?: Owner }
  | { readonly kind: "link"; readonly target: string };

interface Owner {
  readonly uid: number;
  readonly gid: number;
}

/** One path that a write changes. Links in the folders above it are resolved. */
export interface FileStep {
  readonly path: string;
  readonly before: FileState;
  readonly after: FileState;
}

export const ABSENT: FileState = { kind: "absent" };

export function stateOf(path: string): FileState {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return ABSENT;
  if (stats.isSymbolicLink()) return { kind: "link", target: fs.readlinkSync(path) };
  // Where letter case is ignored, a file renamed by case alone would seem to be under both names.
  if (basename(fs.realpathSync.native(path)) !== basename(path)) return ABSENT;
  const data = fs.readFileSync(path).toString("base64");
  return { kind: "file", data, mode: stats.mode & 0o7777, owner: { uid: stats.uid, gid: stats.gid } };
}

/** Modes do not count: a new mode is no edit. */
export function isSame(a: FileState, b: FileState): boolean {
  if (a.kind === "file") return b.kind === "file" && a.data === b.data;
  if (a.kind === "link") return b.kind === "link" && a.target === b.target;
  return b.kind === "absent";
}

/** Renaming over a file would succeed even so, which is why this is asked first. */
export function isReadOnly(path: string): boolean {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return false;
  try {
    fs.accessSync(path, fs.constants.W_OK);
    return (stats.mode & 0o222) === 0;
  } catch {
    return true;
  }
}

/** Creates a file and waits until it is on the disk. */
export function createDurably(path: string, content: Buffer | string, mode: number): void {
  const descriptor = fs.openSync(path, "wx", mode);
  try {
    fs.writeFileSync(descriptor, content);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

const RETRY_DELAYS_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** Windows refuses a rename while a virus scanner or an indexer has either file open, which is for a moment. */
export function renamePatiently(from: string, to: string): void {
  for (const delay of process.platform === "win32" ? RETRY_DELAYS_MS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  fs.renameSync(from, to);
}

/** Follows the links in as much of the path as exists. */
export function realPathOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || dirname(path) === path) throw error;
    return join(realPathOf(dirname(path)), basename(path));
  }
}

/** Turns a failure of the file system into a message that names the file. */
export function onFile<T>(root: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new UserError(`${shownPath(root, path)} cannot be written: ${causeOf(error)}.`);
  }
}
