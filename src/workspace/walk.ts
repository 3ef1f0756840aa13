import type { Disk, Entry } from "./disk.js";
import { isWorkspaceFile } from "./file-kinds.js";
import { ignoreFileIn, ignoreFilesAbove, isIgnored, type IgnoreFile } from "./git-ignore.js";

const SKIPPED_FOLDERS = new Set(["bin", "obj", "node_modules", ".git"]);

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDERS.has(name.toLowerCase());
}

/**
 * The sources, projects and solutions below some folders, apart from build output and what git ignores.
 * A starting folder is walked even when it is ignored itself.
 */
export function walk(disk: Disk, starts: readonly string[]): Entry[] {
  const files: Entry[] = [];
  const visited = new Set<string>();
  const links: { readonly entry: Entry; readonly ignores: readonly IgnoreFile[] }[] = [];

  function visit(folder: Entry, outer: readonly IgnoreFile[]): void {
    if (visited.has(folder.realPath)) return;
    visited.add(folder.realPath);
    const fault = disk.listingFault(folder.path);
    if (fault) disk.warn({ path: folder.path, cause: `it cannot be read: ${fault}` });
    const ignores = [...ignoreFileIn(disk, folder.path), ...outer];
    for (const entry of disk.list(folder.path)) {
      const wanted = entry.isFolder ? !isSkippedFolder(entry.name) : isWorkspaceFile(entry.name);
      if (!wanted || isIgnored(ignores, entry)) continue;
      if (entry.isLink) links.push({ entry, ignores });
      else take(entry, ignores);
    }
  }

  function take(entry: Entry, ignores: readonly IgnoreFile[]): void {
    if (entry.isFolder) visit(entry, ignores);
    else if (!visited.has(entry.realPath)) files.push(entry);
    visited.add(entry.realPath);
  }

  for (const start of [...new Set(starts)].sort()) {
    const folder = disk.find(start);
    if (folder && !visited.has(folder.realPath)) visit(folder, ignoreFilesAbove(disk, folder));
  }
  // Links come last, so that a file with two paths goes by its own.
  for (const { entry, ignores } of links) take(entry, ignores);
  return files;
}
