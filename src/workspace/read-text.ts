import { readFileSync, statSync } from "node:fs";
import { decode } from "./encoding.js";
import { causeOf, errorCode } from "../base/system-error.js";
import type { TextFile, Warning } from "./types.js";

const MAX_MEGABYTES = 32;

export function readText(path: string, charset?: string): TextFile | Warning {
  try {
    const stats = statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return { path, cause: "it is not a regular file" };
    if (stats.size > MAX_MEGABYTES * 2 ** 20)
      return { path, cause: `it is larger than the limit of ${MAX_MEGABYTES} MB`, mayHoldCode: true };
    const file = { path, ...decode(readFileSync(path), charset) };
    return isBinary(file) ? { path, cause: "it is binary, or UTF-16 with no byte-order mark" } : file;
  } catch (error) {
    const exists = !["ENOENT", "ELOOP"].includes(errorCode(error) ?? "");
    return { path, cause: `it cannot be read: ${causeOf(error)}`, mayHoldCode: exists };
  }
}

export function isWarning(result: object): result is Warning {
  return "cause" in result;
}

/** The compiler allows one NUL in a literal, and takes two in a row for binary (CS2015). */
function isBinary({ text, encoding }: TextFile): boolean {
  return text.includes(encoding.undecoded ? "\0" : "\0\0") || text.slice(0, 2).includes("\0");
}
