import { libraryOf } from "../../../metadata/library.js";
import { usingOf } from "../../../model/binding/names/scopes.js";
import { isPolyfillPair } from "../../../model/binding/variants.js";
import { usingDirectivesIn, usingsAt } from "../../../model/uses/imports.js";
import { librarySymbol } from "../../../model/symbols/library-symbols.js";
import { receiverOf } from "../../../syntax/tree/queries.js";
import type { TypeSymbol } from "../../../model/symbols/symbols.js";
import type { Fault } from "../../faults.js";
import { NAME_LOST, OTHER_PROJECT_SETTINGS } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { conditionAt } from "../../../model/conditions.js";

/** A name that means a stand-in under one `#if` and a framework type under another needs the usings of both (CS0246). */
export function checkPolyfill(site: Site, type: TypeSymbol): Fault | undefined {
  const { draft, node, old, isMoved } = site;
  if (!isMoved || receiverOf(node)) return undefined;
  const library = libraryOf(node.project);
  const namesakes = [
    ...draft.model.typesNamed(type.name),
    ...library.typesNamed(type.name).flatMap((name) => librarySymbol(library, name) ?? []),
  ];
  const present = usingsAt(draft.model, node).map(({ name }) => name);
  const wanted = namesakes
    .filter((each) => isPolyfillPair(type, each) && !present.includes(each.namespace))
    .map(({ namespace }) => namespace);
  if (wanted.length === 0) return undefined;
  const sources = old ? [old.file] : draft.versions.flatMap(({ before }) => before ?? []);
  const directive = sources.flatMap(usingDirectivesIn).find((each) => wanted.includes(usingOf(each).name));
  if (!directive || directive.file.path === node.file.path) return undefined;
  const text = usingOf(directive).name;
  const message = `Under another #if, ${type.name} comes from ${text}.`;
  return conditionAt(directive)
    ? faultAt(site, OTHER_PROJECT_SETTINGS, message)
    : faultAt(site, NAME_LOST, message, [{ kind: "import", at: node, text }]);
}
