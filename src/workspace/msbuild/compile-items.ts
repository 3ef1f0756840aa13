import { dirname } from "node:path";
import type { Disk, Entry } from "../disk.js";
import type { Listing, SourceRules } from "../types.js";
import type { Build } from "./builds.js";
import type { Evaluation } from "./evaluate.js";
import { isCSharp } from "../file-kinds.js";
import { projectFolderOf } from "../roots.js";
import { knownEnd, possibleFiles } from "./paths.js";
import { isUnknown } from "./expand.js";
import { itemsOf, type Item } from "./items.js";
import {
  escapeValue,
  hasWildcard,
  matchingFiles,
  resolveWritten,
  unescapeValue,
  wildcardTest,
} from "./wildcards.js";
import { groupBy, unique } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";

/** A `Compile` item with absolute patterns. A later rule overrules an earlier one. */
interface Rule {
  readonly order: number;
  readonly item: Item;
  readonly pattern: string;
  readonly excludes: readonly string[];
}

interface BuildRules {
  readonly name: string;
  readonly wildcards: readonly Rule[];
  /** By path in lower case: an old-style project lists thousands of files. */
  readonly literals: ReadonlyMap<string, readonly Rule[]>;
}

/**
 * The files that any build of a project compiles, and the rules that would place a new one. `doubted` stands for the
 * builds that cannot be listed: it adds files, and has no say in where a new one goes.
 */
export function readCompileItems(
  disk: Disk,
  projectPath: string,
  builds: readonly Build[],
  doubted: Evaluation,
): { sources: Entry[]; rules: SourceRules } {
  const folder = escapeValue(dirname(projectPath));
  const absolute = memoize((written: string) => resolveWritten(folder, written));
  const testOf = memoize(wildcardTest);
  const included = new Set<string>();

  const guessed = new Set<Entry>();

  function rulesOf({ name, evaluation }: Pick<Build, "name" | "evaluation">): BuildRules {
    const items = itemsOf(evaluation, "compile");
    for (const { action, value } of items) {
      if (action !== "include" || !isUnknown(value)) continue;
      for (const entry of guessFiles(disk, projectPath, value, evaluation !== doubted)) guessed.add(entry);
    }
    const rules = items
      .filter((item) => !isUnknown(item.value) && (item.action === "include" || item.certain))
      .map((item, order) => ({
        order,
        item,
        pattern: absolute(item.value),
        excludes: item.excludes.map(absolute),
      }));
    for (const { item, pattern } of rules) if (item.action === "include") included.add(pattern);
    return indexRules(name, rules);
  }

  const ruleSets = builds.map(rulesOf);
  const everySet = [...ruleSets, rulesOf({ name: "", evaluation: doubted })];

  function compiles({ wildcards, literals }: BuildRules, path: string): boolean {
    const spares = ({ excludes }: Rule): boolean => excludes.some((pattern) => testOf(pattern)(path));
    const wildcard = wildcards.findLast((rule) => testOf(rule.pattern)(path) && !spares(rule));
    const literal = literals.get(path.toLowerCase())?.findLast((rule) => !spares(rule));
    const last = literal && literal.order > (wildcard?.order ?? -1) ? literal : wildcard;
    return last?.item.action === "include";
  }

  function listingsOf(path: string): Listing[] {
    return ruleSets.flatMap(({ name, literals }) =>
      (literals.get(path.toLowerCase()) ?? []).map(({ item: { action, file, written } }) => ({
        action,
        build: name,
        file,
        written,
      })),
    );
  }

  const candidates = new Set([...included].flatMap((pattern) => matchingFiles(disk, pattern)));
  const compiled = [...candidates].filter(({ path }) => everySet.some((rules) => compiles(rules, path)));
  return {
    sources: unique([...compiled, ...guessed]),
    rules: {
      builds: ruleSets.map(({ name }) => name),
      buildsOf: (path) => ruleSets.filter((rules) => compiles(rules, path)).map(({ name }) => name),
      listingsOf,
    },
  };
}

/**
 * The C# files that a path with an unknown part may name: those that end like it, or else any of the project's own.
 * A path that is only a property which nothing sets is a hook for other builds to use, and names none.
 */
function guessFiles(disk: Disk, projectPath: string, written: string, isSet: boolean): Entry[] {
  const found = possibleFiles(disk, projectPath, written).filter(({ name }) => isCSharp(name));
  const end = knownEnd(written);
  if (found.length > 0 || (!isSet && (end === "" || hasWildcard(end)))) return found;
  const folder = dirname(projectPath);
  return matchingFiles(
    disk,
    resolveWritten(escapeValue(folder), `**/${end.replace(/^\.cs$|^$/i, "*.cs")}`),
  ).filter(({ name, path }) => isCSharp(name) && projectFolderOf(disk, dirname(path)) === folder);
}

function indexRules(name: string, rules: readonly Rule[]): BuildRules {
  const plain = rules.filter(({ pattern }) => !hasWildcard(pattern));
  const literals = groupBy(plain, ({ pattern }) => unescapeValue(pattern).toLowerCase());
  return { name, literals, wildcards: rules.filter(({ pattern }) => hasWildcard(pattern)) };
}
