import { uniqueBy } from "../../base/collections.js";
import type { Project, ProjectUsing } from "../types.js";
import type { Evaluation } from "./evaluate.js";
import { isUnknown } from "./expand.js";
import { itemsOf, remaining, type Item } from "./items.js";
import { unescapeValue } from "./wildcards.js";

/** The `Using` items of a project's builds. `doubted` stands for the builds that cannot be listed. */
export function usingsOf(
  evaluations: readonly Evaluation[],
  doubted: Evaluation,
): Pick<Project, "usings" | "otherUsings"> {
  const itemsIn = (evaluation: Evaluation): Item[] =>
    remaining(itemsOf(evaluation, "using")).filter(({ value }) => !isUnknown(value));
  const builds = evaluations.map(itemsIn);
  const certain = builds.map(
    (items) =>
      new Set(
        items
          .filter((item) => item.certain)
          .map(usingOf)
          .map(keyOf),
      ),
  );
  const isCommon = (using: ProjectUsing): boolean => certain.every((keys) => keys.has(keyOf(using)));
  const all = uniqueBy([...builds.flat(), ...itemsIn(doubted)].map(usingOf), keyOf);
  return { usings: all.filter(isCommon), otherUsings: all.filter((using) => !isCommon(using)) };
}

function usingOf({ value, metadata }: Item): ProjectUsing {
  return {
    name: unescapeValue(value),
    isStatic: metadata("static").toLowerCase() === "true",
    alias: metadata("alias") || undefined,
  };
}

function keyOf(using: ProjectUsing): string {
  return JSON.stringify(using);
}
