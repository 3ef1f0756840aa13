import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { shownPath } from "../../workspace/paths.js";
import { kindOf, nameOf } from "./hierarchy-tree.js";
import { cell, shortPath } from "./layout.js";
import type { Item } from "./prompter.js";
import type { GuidedSession } from "./session.js";
import { memoize } from "../../base/memoize.js";

/** Each name that is listed costs the parse of a file, at every key. */
const MOST_NAMES = 20;
const NAME_WIDTH = 36;
const KIND_WIDTH = 9;

const namesIn = memoize((model: Model) =>
  model
    .declaredNames()
    .map((name) => ({ name, lower: name.toLowerCase() }))
    .sort((a, b) => a.name.length - b.name.length || a.name.localeCompare(b.name)),
);

/** The types whose names hold a text. Those that start with it come first, and the shortest before the rest. */
export function typesMatching({ model, screen }: GuidedSession, term: string): Item<SourceType>[] {
  const sought = term.toLowerCase().replace(/<.*/, "");
  const simple = sought.slice(sought.lastIndexOf(".") + 1);
  const rank = (lower: string): number => (lower.startsWith(simple) ? 0 : 1);
  return namesIn(model)
    .filter(({ lower }) => lower.includes(simple))
    .sort((a, b) => rank(a.lower) - rank(b.lower))
    .slice(0, MOST_NAMES)
    .flatMap(({ name }) => model.typesNamed(name))
    .filter((type) => type.qualifiedName.toLowerCase().includes(sought))
    .map((type) => ({
      label: `${cell(nameOf(type), NAME_WIDTH)} ${cell(kindOf(type), KIND_WIDTH)} ${type.container?.name ?? type.namespace}`,
      value: type,
      details: [type.qualifiedName, shortPath(shownPath(screen.cwd, type.node.file.path), screen.width)],
    }));
}
