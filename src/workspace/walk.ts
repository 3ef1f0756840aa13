import { dirname } from "node:path";
import { memoize } from "../base/memoize.js";
import type { Disk, Entry } from "./disk.js";
import { isProjectFile, isWorkspaceFile } from "./file-kinds.js";
import { gitRootOf, sharedGitFolderOf, trackedPaths } from "./git.js";
import { ignoreFilesIn, ignoreFilesAbove, isIgnored, type IgnoreFile } from "./git-ignore.js";

const SKIPPED_FOLDERS = new Set(["bin", "obj", "node_modules", ".git"]);

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDERS.has(name.toLowerCase());
}

/** A `bin` or `obj` that stands beside no project is an ordinary folder, whose files are compiled. */
export function isOutput(folder: Entry, siblings: readonly Entry[]): boolean {
  if (!isSkippedFolder(folder.name)) return false;
  return !/^(bin|obj)$/i.test(folder.name) || siblings.some(({ name }) => isProjectFile(name));
}

/** The ignore files that apply in a folder. In one that is ignored itself, only what git tracks counts. */
type Filter = readonly IgnoreFile[] | "tracked";

/**
 * The sources, projects and solutions below some folders, apart from build output, other worktrees and what git
 * ignores. A starting folder is walked even when it is ignored itself.
 */
export function walk(disk: Disk, starts: readonly string[]): Entry[] {
  const files: Entry[] = [];
  const visited = new Set<string>();
  const links: { readonly entry: Entry; readonly filter: Filter }[] = [];
  const trackedIn = memoize(trackedPaths);

  function isTracked({ path }: Entry): boolean {
    const gitRoot = gitRootOf(disk, dirname(path));
    return gitRoot !== undefined && trackedIn(gitRoot).has(path);
  }

  function visit(folder: Entry, outer: Filter): void {
    if (visited.has(folder.realPath)) return;
    visited.add(folder.realPath);
    const fault = disk.listingFault(folder.path);
    if (fault) disk.warn({ path: folder.path, cause: `it cannot be read: ${fault}`, mayHoldCode: true });
    const inherited = isRepository(disk, folder) ? [] : outer;
    const own = inherited === "tracked" ? inherited : [...ignoreFilesIn(disk, folder.path), ...inherited];
    const entries = disk.list(folder.path);
    for (const entry of entries) {
      if (entry.isFolder ? isOutput(entry, entries) : !isWorkspaceFile(entry.name)) continue;
      const isHidden = own === "tracked" || isSkippedFolder(entry.name) || isIgnored(own, entry);
      if (isHidden && !isTracked(entry)) continue;
      if (isRepository(disk, entry) && sharedGitFolderOf(disk, entry.path)) continue;
      const filter = isHidden ? "tracked" : own;
      if (entry.isLink) links.push({ entry, filter });
      else take(entry, filter);
    }
  }

  function take(entry: Entry, filter: Filter): void {
    if (entry.isFolder) visit(entry, filter);
    else if (!visited.has(entry.realPath)) files.push(entry);
    visited.add(entry.realPath);
  }

  for (const start of [...new Set(starts)].sort()) {
    const folder = disk.find(start);
    if (folder && !visited.has(folder.realPath)) visit(folder, ignoreFilesAbove(disk, folder));
  }
  // Links come last, so that a file with two paths goes by its own.
  for (const { entry, filter } of links) take(entry, filter);
  return files;
}

function isRepository(disk: Disk, { isFolder, path }: Entry): boolean {
  return isFolder && disk.list(path).some(({ name }) => name === ".git");
}
