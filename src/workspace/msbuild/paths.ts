import { dirname } from "node:path";
import type { Disk, Entry } from "../disk.js";
import { ancestors } from "../paths.js";
import { UNKNOWN } from "./expand.js";
import { escapeValue, hasWildcard, matchingFiles, resolveWritten } from "./wildcards.js";

/**
 * The files that a written path may name. An unknown start is nearly always a folder above, such as the top of the
 * repository, so the nearest one in which the rest exists stands in for it. Any other unknown part may be any name.
 */
export function possibleFiles(disk: Disk, from: string, written: string): Entry[] {
  const inFolder = (folder: string, path: string): Entry[] =>
    matchingFiles(disk, resolveWritten(escapeValue(folder), path.replaceAll(UNKNOWN, "*")));
  if (!written.startsWith(UNKNOWN)) return inFolder(dirname(from), written);
  const rest = knownEnd(written);
  if (rest === "" || hasWildcard(rest.replace(/[\\/].*/s, ""))) return [];
  for (const folder of ancestors(dirname(from))) {
    const found = inFolder(folder, rest);
    if (found.length > 0) return found;
  }
  return [];
}

/** What follows the last unknown part of a path, with no steps upward. */
export function knownEnd(written: string): string {
  return written.slice(written.lastIndexOf(UNKNOWN) + 1).replace(/^(\.{0,2}[\\/])+/, "");
}
