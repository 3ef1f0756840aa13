import { join } from "node:path";
import type { Ignore } from "ignore";
import type { Disk, Entry } from "./disk.js";
import { library } from "../base/libraries.js";
import { ancestors, withSlashes } from "./paths.js";
import { memoize } from "../base/memoize.js";

export interface IgnoreFile {
  /** The length of its folder's path, with the separator. */
  readonly prefixLength: number;
  /** Matches at least every name that a rule does. */
  readonly names: RegExp;
  readonly lines: readonly string[];
  rulesOf(text: string): Ignore;
}

export function gitRootOf(disk: Disk, folder: string): string | undefined {
  return ancestors(folder).find((candidate) => disk.find(join(candidate, ".git")));
}

/** The nearest file that has a matching rule decides. The entry's folder must be known not to be ignored. */
export function isIgnored(ignores: readonly IgnoreFile[], entry: Entry): boolean {
  for (const { prefixLength, names, lines, rulesOf } of ignores) {
    if (!names.test(entry.name)) continue;
    const candidates = lines.filter((line) => namesOf(line).test(entry.name));
    const { ignored, unignored } = rulesOf(candidates.join("\n")).test(relativeForm(entry, prefixLength));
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
    .filter(
      ({ prefixLength, lines, rulesOf }) =>
        !rulesOf(lines.join("\n")).ignores(relativeForm(folder, prefixLength)),
    );
}

export function ignoreFileIn(disk: Disk, folder: string): IgnoreFile[] {
  const entry = disk.list(folder).find(({ name }) => name === ".gitignore");
  const text = entry && disk.read(entry.path)?.text;
  if (!entry || !text) return [];
  const options = { ignorecase: process.platform !== "linux", allowRelativePaths: true };
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== "" && !line.startsWith("#"));
  return [
    {
      prefixLength: entry.path.length - entry.name.length,
      names: new RegExp(`^(?:${lines.map(namePattern).join("|")})$`, "is"),
      lines,
      rulesOf: memoize((rules) => library("ignore")(options).add(rules)),
    },
  ];
}

function relativeForm({ path, isFolder }: Entry, prefixLength: number): string {
  return withSlashes(path.slice(prefixLength)) + (isFolder ? "/" : "");
}

const namesOf = memoize((rule: string) => new RegExp(`^${namePattern(rule)}$`, "is"));

/** Visual Studio's template has hundreds of rules, and the library tries each in turn. A look at the name spares most. */
function namePattern(rule: string): string {
  const path = rule.replace(/^!/, "").trimEnd().replace(/\/$/, "");
  const plain = path.replace(/\[[\w.-]+\]/g, "?");
  if (/[[\\]/.test(plain)) return ".*";
  const [first = "", ...rest] = plain.slice(plain.lastIndexOf("/") + 1).split("*");
  // More than two stars could make the match slow, so whatever follows the second is left to the library.
  const parts = rest.length > 2 ? [first, rest[0] ?? "", ""] : [first, ...rest];
  return parts.map((part) => part.replace(/[$()+.\]^{|}]/g, "\\$&").replaceAll("?", ".")).join(".*");
}
