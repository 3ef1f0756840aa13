import { readFileSync, statSync } from "node:fs";
import { decode } from "./encoding.js";
import { causeOf } from "../base/system-error.js";
import type { TextFile, Warning } from "./types.js";

const MAX_MEGABYTES = 32;

export function readText(path: string): TextFile | Warning {
  try {
    const stats = statSync(path);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return { path, cause: "it is not a regular file" };
    if (stats.size > MAX_MEGABYTES * 2 ** 20)
      return { path, cause: `it is larger than the limit of ${MAX_MEGABYTES} MB` };
    const file = { path, ...decode(readFileSync(path)) };
    return isBinary(file) ? { path, cause: "it is binary, not text" } : file;
  } catch (error) {
    return { path, cause: `it cannot be read: ${causeOf(error)}` };
  }
}

export function isWarning(result: object): result is Warning {
  return "cause" in result;
}

/** The compiler allows one NUL in a literal, and takes two in a row for binary (CS2015). */
function isBinary({ text, encoding }: TextFile): boolean {
  return text.includes(encoding.charset === "legacy" ? "\0" : "\0\0");
}
