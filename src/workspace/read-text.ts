import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { decode } from "./encoding.js";
import { causeOf } from "./system-error.js";
import type { TextFile, Warning } from "./types.js";

const MAX_MEGABYTES = 32;

const shared = Buffer.allocUnsafeSlow(1 << 20);

export function readText(path: string): TextFile | Warning {
  try {
    const stats = statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return { path, cause: "it is not a regular file" };
    if (stats.size > MAX_MEGABYTES * 2 ** 20) {
      return { path, cause: `it is larger than the limit of ${MAX_MEGABYTES} MB` };
    }
    const file = { path, ...decode(readBytes(path, stats.size)) };
    return isBinary(file) ? { path, cause: "it is binary, not text" } : file;
  } catch (error) {
    return { path, cause: `it cannot be read: ${causeOf(error)}` };
  }
}

/** The bytes hold only until the next call: a buffer for each of thousands of files costs more than reading them. */
function readBytes(path: string, size: number): Buffer {
  if (size >= shared.length) return readFileSync(path);
  const descriptor = openSync(path, "r");
  try {
    const count = readSync(descriptor, shared, 0, shared.length, 0);
    return count === size ? shared.subarray(0, size) : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function isWarning(result: object): result is Warning {
  return "cause" in result;
}

/** The compiler allows one NUL in a literal, and takes two in a row for binary (CS2015). */
function isBinary({ text, encoding }: TextFile): boolean {
  return text.includes(encoding.charset === "legacy" ? "\0" : "\0\0");
}
