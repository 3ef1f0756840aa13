import { dirname } from "node:path";
import type { Disk, Entry } from "../disk.js";
import type { Listing, SourceRules } from "../types.js";
import type { Build } from "./builds.js";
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
import { groupBy } from "../../base/collections.js";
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

/** The files that any build of a project compiles, and the rules that would place a new one. */
export function readCompileItems(
  disk: Disk,
  projectPath: string,
  builds: readonly Build[],
): { sources: Entry[]; rules: SourceRules } {
  const folder = escapeValue(dirname(projectPath));
  const absolute = memoize((written: string) => resolveWritten(folder, written));
  const testOf = memoize(wildcardTest);
  const included = new Set<string>();

  const ruleSets = builds.map(({ name, evaluation }) => {
    const rules = itemsOf(evaluation, "compile")
      .filter((item) => !isUnknown(item.value) && (item.action === "include" || item.certain))
      .map((item, order) => ({
        order,
        item,
        pattern: absolute(item.value),
        excludes: item.excludes.map(absolute),
      }));
    for (const { item, pattern } of rules) if (item.action === "include") included.add(pattern);
    return indexRules(name, rules);
  });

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
  return {
    sources: [...candidates].filter(({ path }) => ruleSets.some((rules) => compiles(rules, path))),
    rules: {
      buildsOf: (path) => ruleSets.filter((rules) => compiles(rules, path)).map(({ name }) => name),
      listingsOf,
    },
  };
}

function indexRules(name: string, rules: readonly Rule[]): BuildRules {
  const plain = rules.filter(({ pattern }) => !hasWildcard(pattern));
  const literals = groupBy(plain, ({ pattern }) => unescapeValue(pattern).toLowerCase());
  return { name, literals, wildcards: rules.filter(({ pattern }) => hasWildcard(pattern)) };
}
