import { join, sep } from "node:path";
import type { Ignore } from "ignore";
import { openDisk, type Disk, type Entry } from "./disk.js";
import { library } from "../base/libraries.js";
import { ancestors, withSlashes } from "./paths.js";
import { memoize } from "../base/memoize.js";

export interface IgnoreFile {
  /** The length of its folder's path, with the separator. */
  readonly prefixLength: number;
  readonly rules: Ignore;
  /** For a path below this many folders, none of which counts as ignored. */
  rulesBelow(depth: number): Ignore;
}

export function gitRootOf(disk: Disk, folder: string): string | undefined {
  return ancestors(folder).find((candidate) => disk.find(join(candidate, ".git")));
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
    .flatMap((each) => ignoreFileIn(disk, each))
    .filter(({ prefixLength, rules }) => !rules.ignores(relativeForm(folder, prefixLength)));
}

export function ignoreFileIn(disk: Disk, folder: string): IgnoreFile[] {
  const entry = disk.list(folder).find(({ name }) => name === ".gitignore");
  const text = entry && disk.read(entry.path)?.text;
  if (!entry || !text) return [];
  const options = { ignorecase: process.platform !== "linux", allowRelativePaths: true };
  const rules = library("ignore")(options).add(text.split(/[\r\n]+/));
  // The library ignores all that is in an ignored folder, but a nearer file may have brought that folder back.
  const rulesBelow = memoize((depth: number) => {
    const folders = Array.from({ length: depth }, (_, level) => `!/${"*/".repeat(level + 1)}`);
    return library("ignore")(options).add(rules).add(folders);
  });
  return [{ prefixLength: entry.path.length - entry.name.length, rules, rulesBelow }];
}

function relativeForm({ path, isFolder }: Entry, prefixLength: number): string {
  return withSlashes(path.slice(prefixLength)) + (isFolder ? "/" : "");
}

/** The top of the git repository that holds a folder. */
export function repositoryFolder(folder: string): string | undefined {
  return gitRootOf(openDisk(), folder);
}
