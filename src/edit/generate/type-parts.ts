import { uniqueBy } from "../../base/collections.js";
import { conditionOf, coversDeclaration } from "../../model/conditions.js";
import { Model } from "../../model/model.js";
import { entriesBringing } from "../../model/symbols/source-type.js";
import type { SourceType, TypeSymbol } from "../../model/symbols/symbols.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Condition } from "../../syntax/preprocessor/conditions.js";
import { anyOf } from "../../syntax/preprocessor/logic.js";

/** Each `#if` branch that declares a type anew needs a new member. Of a partial type, one part does. */
export function bodiesToExtend(type: SourceType): Node[] {
  if (!type.modifiers.has("partial")) return uniqueBy(type.declarations, ({ end }) => end);
  return [
    [type.node, ...type.declarations].find((part) => !conditionOf(part) && !part.file.generated) ?? type.node,
  ];
}

/** A declaration of a type, as a place for members that implement an interface. */
export interface Listing {
  readonly part: Node;
  /** Those of its base list that bring the interface. */
  readonly entries: readonly Node[];
  /** The `#if` condition that those have beyond the part's own. */
  readonly condition: Condition | undefined;
}

/** Code that needs an interface can be compiled only where the type lists it (CS0540). */
export function listingsOf(model: Model, type: SourceType, iface: TypeSymbol): Listing[] {
  const all = entriesBringing(model, type, iface);
  if (all.length === 0 || all.some((entry) => !conditionOf(entry)))
    return bodiesToExtend(type).map((part) => ({ part, entries: [], condition: undefined }));
  return uniqueBy(type.declarations, ({ file, end }) => `${end} ${file.path}`).flatMap((part) => {
    const entries = all.filter(({ file, parent }) => file === part.file && parent?.parent?.end === part.end);
    const condition = coversDeclaration(entries, part) ? undefined : anyOf(entries.map(conditionOf));
    return entries.length ? { part, entries, condition } : [];
  });
}
