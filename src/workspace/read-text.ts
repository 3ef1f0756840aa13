import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { decode } from "./encoding.js";
import { causeOf } from "../base/system-error.js";
import type { TextFile, Warning } from "./types.js";

const MAX_MEGABYTES = 32;

const shared = Buffer.allocUnsafeSlow(1 << 20);

/** `isListedAsFile` says that a listing of its folder has shown it to be a regular file. */
export function readText(path: string, isListedAsFile = false): TextFile | Warning {
  try {
    // Reading a pipe or a device might never end.
    if (!isListedAsFile && !statSync(path).isFile()) return { path, cause: "it is not a regular file" };
    const bytes = readBytes(path);
    if (!bytes) return { path, cause: `it is larger than the limit of ${MAX_MEGABYTES} MB` };
    const { text, encoding } = decode(bytes);
    const file = { path, text, encoding };
    return isBinary(file) ? { path, cause: "it is binary, not text" } : file;
  } catch (error) {
    return { path, cause: `it cannot be read: ${causeOf(error)}` };
  }
}

/** The bytes hold only until the next call: a buffer for each of thousands of files costs more than reading them. */
function readBytes(path: string): Buffer | undefined {
  const descriptor = openSync(path, "r");
  try {
    for (let size = 0; size < shared.length;) {
      const count = readSync(descriptor, shared, size, shared.length - size, size);
      if (count === 0) return shared.subarray(0, size);
      size += count;
    }
    return fstatSync(descriptor).size > MAX_MEGABYTES * 2 ** 20 ? undefined : readFileSync(descriptor);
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
