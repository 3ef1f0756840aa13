import { dirname, relative, sep } from "node:path";

/** The folder itself, then each folder above it. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** Whether an absolute path is the folder or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  if (!path.startsWith(folder)) return false;
  return path.length === folder.length || folder.endsWith(sep) || path[folder.length] === sep;
}

/** The nearest folder that holds them all. Folders on different drives have none. */
export function commonFolder(folders: readonly string[]): string | undefined {
  const [first] = folders;
  if (first === undefined) return undefined;
  return ancestors(first).find((candidate) => folders.every((folder) => isWithin(candidate, folder)));
}

export function withSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** A path as messages show it. */
export function shownPath(from: string, path: string): string {
  // Most paths lie below `from`, and `relative` would first resolve both.
  const isBelow = path.length > from.length && path[from.length] === sep && path.startsWith(from);
  return withSlashes(isBelow ? path.slice(from.length + 1) : relative(from, path)) || ".";
}
