import { readdirSync, realpathSync, statSync, type Dirent } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { isWithin } from "./paths.js";
import { isWarning, readText } from "./read-text.js";
import { causeOf } from "../base/system-error.js";
import type { TextFile, Warning } from "./types.js";
import { memoize } from "../base/memoize.js";

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** With every symbolic link followed: two paths to one file share it. */
  readonly realPath: string;
  readonly isFolder: boolean;
  readonly isLink: boolean;
}

/** The file system as one run sees it: each folder is listed once, and each fault is noted once. */
export interface Disk {
  /** Sorted by name, without links to a folder above. Empty when the folder cannot be listed. */
  list(folder: string): readonly Entry[];
  /** Why a folder cannot be listed. */
  listingFault(folder: string): string | undefined;
  /** The entry at a path. As on Windows, where most project files are written, letter case may differ. */
  find(path: string): Entry | undefined;
  /** A file that cannot be used gives a warning instead. */
  read(path: string, charset?: string): TextFile | undefined;
  filesRead(): TextFile[];
  warn(warning: Warning): void;
  warnings(): Warning[];
}

interface Folder {
  readonly entries: readonly Entry[];
  readonly fault?: string;
}

export function openDisk(): Disk {
  const warnings = new Map<string, Warning>();
  const filesRead = new Map<string, TextFile>();
  const folderAt = memoize(readFolder);
  const namesIn = memoize((folder: string) => indexByName(folderAt(folder).entries));

  function warn(warning: Warning): void {
    if (!warnings.has(warning.path)) warnings.set(warning.path, warning);
  }

  const find = memoize((path: string): Entry | undefined => {
    if (dirname(path) === path) return { name: "", path, realPath: path, isFolder: true, isLink: false };
    const parent = find(dirname(path));
    if (!parent?.isFolder) return undefined;
    const name = basename(path);
    const names = namesIn(parent.path);
    // A folder may allow passage but no listing, and Windows has short names that no listing shows.
    return names.get(name) ?? names.get(name.toLowerCase()) ?? probe(join(parent.path, name));
  });

  function read(path: string, charset?: string): TextFile | undefined {
    const known = filesRead.get(path);
    if (known && (known.encoding.bom || known.encoding.charset === (charset ?? "utf-8"))) return known;
    const result = readText(path, charset);
    if (isWarning(result)) warn(result);
    else filesRead.set(path, result);
    return filesRead.get(path);
  }

  return {
    list: (folder) => folderAt(folder).entries,
    listingFault: (folder) => folderAt(folder).fault,
    find,
    read,
    filesRead: () => [...filesRead.values()],
    warn,
    warnings: () => [...warnings.values()].sort(byPath),
  };
}

export function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}

function readFolder(folder: string): Folder {
  try {
    const realFolder = realpathSync.native(folder);
    const entries = readdirSync(folder, { withFileTypes: true })
      .map((child) => toEntry(folder, realFolder, child))
      .filter((entry) => !(entry.isFolder && isWithin(entry.realPath, realFolder)));
    return { entries: entries.sort(byPath) };
  } catch (error) {
    return { entries: [], fault: causeOf(error) };
  }
}

function toEntry(folder: string, realFolder: string, child: Dirent): Entry {
  const { name } = child;
  const path = childPath(folder, name);
  const isLink = child.isSymbolicLink();
  // A broken link stays in the list as a file, so that reading it says what is wrong.
  const linked = isLink ? probe(path) : undefined;
  if (linked) return { ...linked, isLink };
  return { name, path, realPath: childPath(realFolder, name), isFolder: child.isDirectory(), isLink };
}

/** `join` would normalize the path again, which shows in the time of a large walk. */
function childPath(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

function probe(path: string): Entry | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    return {
      name: basename(path),
      path,
      realPath: realpathSync.native(path),
      isFolder: stats.isDirectory(),
      isLink: false,
    };
  } catch {
    return undefined;
  }
}

/** An exact name wins over one that differs in letter case. */
function indexByName(entries: readonly Entry[]): ReadonlyMap<string, Entry> {
  const index = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  for (const entry of entries) index.set(entry.name, entry);
  return index;
}
