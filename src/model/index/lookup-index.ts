import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import { meaningOf } from "../binding/names/names.js";
import { unique } from "../../base/collections.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { sitesNamed } from "../uses/uses.js";
import { cached, memoizeIn } from "../../base/memoize.js";

/** Stands for every type, where it is not known which one a site looks in. */
const ANY_TYPE = "";

/** Whether a site may look its name up in one of some types, which are given by key. */
export function looksIn(model: Model, site: Node, keys: ReadonlySet<string>): boolean {
  return keysLookedIn(model, site).some((key) => key === ANY_TYPE || keys.has(key));
}

/**
 * Those of some files that have such a site of a name, in no order. The sites in one array of files are gone through
 * once, however many types declare that name.
 */
export function filesLookingIn(
  model: Model,
  files: readonly SourceFile[],
  name: string,
  keys: ReadonlySet<string>,
): SourceFile[] {
  const index = cached(indexesOf(model, files), name, () => indexOf(model, files, name));
  return unique([ANY_TYPE, ...keys].flatMap((key) => [...(index.get(key) ?? [])]));
}

type Index = ReadonlyMap<string, ReadonlySet<SourceFile>>;

const indexesOf = memoizeIn<Model, readonly SourceFile[], Map<string, Index>>(() => new Map());

function indexOf(model: Model, files: readonly SourceFile[], name: string): Index {
  const index = new Map<string, Set<SourceFile>>();
  // A group of files that versions share also holds those that have since been edited.
  const current = files.filter((file) => model.fileAt(file.path) === file);
  for (const site of sitesNamed(name, current)) {
    for (const key of keysLookedIn(model, site))
      cached(index, key, () => new Set<SourceFile>()).add(site.file);
  }
  return index;
}

function keysLookedIn(model: Model, site: Node): string[] {
  if (site.kind !== "identifier") return [ANY_TYPE];
  const keysOf = (type: Type | undefined): string[] =>
    type ? lookupTypes(model, type).flatMap((each) => symbolOf(each)?.key ?? []) : [];
  const meaning = meaningOf(model, site);
  switch (meaning.kind) {
    case "member":
      return keysOf(meaning.receiver ?? meaning.owner);
    case "group":
      return [meaning.receiver, ...meaning.members.map(({ owner }) => owner)].flatMap(keysOf);
    case "unresolved":
      return keysOf(meaning.receiver);
    default:
      return meaning.kind === "unknown" || meaning.kind === "overloads" ? [ANY_TYPE] : [];
  }
}
