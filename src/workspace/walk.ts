import { join } from "node:path";
import type { Ignore } from "ignore";
import type { Disk, Entry } from "./disk.js";
import { isWorkspaceFile } from "./file-kinds.js";
import { library } from "./libraries.js";
import { ancestors, withSlashes } from "./paths.js";

const SKIPPED_FOLDERS = new Set(["bin", "obj", "node_modules", ".git"]);

interface IgnoreFile {
  /** The length of its folder's path, with the separator. */
  readonly prefixLength: number;
  readonly rules: Ignore;
}

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDERS.has(name.toLowerCase());
}

export function gitRootOf(disk: Disk, folder: string): string | undefined {
  return ancestors(folder).find((candidate) => disk.find(join(candidate, ".git")));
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
    const ignores = [...readIgnoreFile(disk, folder.path), ...outer];
    for (const entry of disk.list(folder.path)) {
      const wanted = entry.isFolder ? !isSkippedFolder(entry.name) : isWorkspaceFile(entry.name);
      if (!wanted || isIgnored(ignores, entry)) continue;
      if (isLink(folder, entry)) links.push({ entry, ignores });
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

function isLink(folder: Entry, entry: Entry): boolean {
  const { realPath } = entry;
  const expectedLength = folder.realPath.length + 1 + entry.name.length;
  return !(
    realPath.length === expectedLength &&
    realPath.startsWith(folder.realPath) &&
    realPath.endsWith(entry.name)
  );
}

/** The nearest file that has a matching rule decides. */
function isIgnored(ignores: readonly IgnoreFile[], entry: Entry): boolean {
  for (const { prefixLength, rules } of ignores) {
    const path = withSlashes(entry.path.slice(prefixLength));
    const { ignored, unignored } = rules.test(entry.isFolder ? `${path}/` : path);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function ignoreFilesAbove(disk: Disk, folder: Entry): IgnoreFile[] {
  const gitRoot = gitRootOf(disk, folder.path);
  if (gitRoot === undefined) return [];
  const above = ancestors(folder.path).slice(1);
  const ignores = above.slice(0, above.indexOf(gitRoot) + 1).flatMap((each) => readIgnoreFile(disk, each));
  return ignores.filter((each) => !isIgnored([each], folder));
}

function readIgnoreFile(disk: Disk, folder: string): IgnoreFile[] {
  const entry = disk.list(folder).find(({ name }) => name === ".gitignore");
  const file = entry && disk.read(entry.path);
  if (!file) return [];
  const options = { ignorecase: process.platform !== "linux", allowRelativePaths: true };
  const rules = library("ignore")(options).add(file.text);
  return [{ prefixLength: entry.path.length - entry.name.length, rules }];
}
