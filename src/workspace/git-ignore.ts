import { join, sep } from "node:path";
import type { Ignore } from "ignore";
import { openDisk, type Disk, type Entry } from "./disk.js";
import { library } from "../base/libraries.js";
import { gitFolderOf, gitRootOf, sharedGitFolderOf } from "./git.js";
import { ancestors, withSlashes } from "./paths.js";
import { memoize } from "../base/memoize.js";

export interface IgnoreFile {
  /** The length of its folder's path, with the separator. */
  readonly prefixLength: number;
  readonly rules: Ignore;
  /** For a path below this many folders, none of which counts as ignored. */
  rulesBelow(depth: number): Ignore;
}

/** The nearest file that has a matching rule decides. The entry's folder must be known not to be ignored. */
export function isIgnored(ignores: readonly IgnoreFile[], entry: Entry): boolean {
  for (const { prefixLength, rulesBelow } of ignores) {
    const depth = entry.path.slice(prefixLength).split(sep).length - 1;
    const { ignored, unignored } = rulesBelow(depth).test(relativeForm(entry, prefixLength));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The files between the git root and a folder, nearest first, but for those that ignore the folder itself. */
export function ignoreFilesAbove(disk: Disk, folder: Entry): IgnoreFile[] {
  const gitRoot = gitRootOf(disk, folder.path);
  if (gitRoot === undefined) return [];
  const above = ancestors(folder.path).slice(1);
  return above
    .slice(0, above.indexOf(gitRoot) + 1)
    .flatMap((each) => ignoreFilesIn(disk, each))
    .filter(({ prefixLength, rules }) => !rules.ignores(relativeForm(folder, prefixLength)));
}

/** A folder's `.gitignore`, and at the top of a repository its `info/exclude` too. */
export function ignoreFilesIn(disk: Disk, folder: string): IgnoreFile[] {
  const named = (wanted: string): Entry | undefined => disk.list(folder).find(({ name }) => name === wanted);
  const gitFolder = named(".git") && (sharedGitFolderOf(disk, folder) ?? gitFolderOf(disk, folder));
  const entries = [named(".gitignore"), gitFolder && disk.find(join(gitFolder, "info", "exclude"))];
  return entries.flatMap((entry) => (entry ? ignoreFile(folder, disk.read(entry.path)?.text ?? "") : []));
}

function ignoreFile(folder: string, text: string): IgnoreFile[] {
  // The `info/exclude` of a new repository has only comments.
  if (!/^[^#\r\n]/m.test(text)) return [];
  const options = { ignorecase: process.platform !== "linux", allowRelativePaths: true };
  const rules = library("ignore")(options).add(text.split(/[\r\n]+/));
  // The library ignores all that is in an ignored folder, but a nearer file may have brought that folder back.
  const rulesBelow = memoize((depth: number) => {
    const folders = Array.from({ length: depth }, (_, level) => `!/${"*/".repeat(level + 1)}`);
    return library("ignore")(options).add(rules).add(folders);
  });
  return [{ prefixLength: join(folder, sep).length, rules, rulesBelow }];
}

function relativeForm({ path, isFolder }: Entry, prefixLength: number): string {
  return withSlashes(path.slice(prefixLength)) + (isFolder ? "/" : "");
}

/** The top of the git repository that holds a folder. */
export function repositoryFolder(folder: string): string | undefined {
  return gitRootOf(openDisk(), folder);
}
