import { basename, dirname, resolve } from "node:path";
import type { Disk, Entry } from "../disk.js";
import { ancestors, withSlashes } from "../paths.js";
import { isOutput } from "../walk.js";

/** Project files use either separator on every system. */
export function resolveWritten(folder: string, written: string): string {
  return resolve(folder, written.replaceAll("\\", "/"));
}

/** `%3B` stands for a semicolon that separates nothing, and so on. */
export function unescapeValue(value: string): string {
  return value.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

export function escapeValue(value: string): string {
  return value.replace(/[%*?@$;']/g, (special) => `%${special.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function hasWildcard(pattern: string): boolean {
  return /[*?]/.test(pattern);
}

/** MSBuild knows `*`, `?` and `**` only, and ignores letter case. The pattern is absolute and escaped. */
export function wildcardTest(pattern: string): (path: string) => boolean {
  const source = withSlashes(pattern).replace(/(?:\*\*\/)+|\*\*$|\*+|\?|[^*?]+/g, (part) => {
    if (part.startsWith("**/")) return "(?:.*/)?";
    if (part === "**") return ".*";
    if (hasWildcard(part)) return part === "?" ? "[^/]" : "[^/]*";
    return unescapeValue(part).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  });
  const expression = new RegExp(`^${source}$`, "is");
  return (path) => expression.test(withSlashes(path));
}

/** The files that an absolute, escaped pattern names. */
export function matchingFiles(disk: Disk, pattern: string): Entry[] {
  if (!hasWildcard(pattern)) {
    const entry = disk.find(unescapeValue(pattern));
    return entry && !entry.isFolder ? [entry] : [];
  }
  const parts = ancestors(pattern);
  const fixed = parts.findIndex((part) => !hasWildcard(part));
  const base = disk.find(unescapeValue(parts[fixed] ?? ""));
  // An undefined property in front of a wildcard would have us search the whole drive.
  if (!base || dirname(base.path) === base.path) return [];
  const test = wildcardTest(pattern);
  const depth = parts.some((part) => basename(part) === "**") ? Infinity : fixed;
  return filesBelow(disk, base, depth).filter(({ path }) => test(path));
}

function filesBelow(disk: Disk, base: Entry, maxDepth: number): Entry[] {
  const files: Entry[] = [];
  const visited = new Set<string>();
  const folders = [{ folder: base, depth: 1 }];
  for (const { folder, depth } of folders) {
    if (visited.has(folder.realPath)) continue;
    visited.add(folder.realPath);
    const entries = disk.list(folder.path);
    for (const entry of entries) {
      if (!entry.isFolder) files.push(entry);
      else if (depth < maxDepth && !isOutput(entry, entries))
        folders.push({ folder: entry, depth: depth + 1 });
    }
  }
  return files;
}
