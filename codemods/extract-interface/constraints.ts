import { uniqueBy } from "../../src/base/collections.js";
import { nameOf, placeKey } from "../../src/syntax/tree/queries.js";
import { isOverride } from "../../src/model/symbols/symbols.js";
import { code, insertAfter, insertBefore, type Code, type Patch } from "../../src/edit/code.js";
import { ownLines } from "../../src/edit/lines.js";
import { identifier } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Constrained } from "./spread.js";

/** What a first `where` clause can follow. */
const HEADER_ENDS = /^(type_parameter_list|parameter_list|base_list|\))$/;

/** Adds a type to the constraints of a parameter: after the others, but before `new()` and `allows` (CS0401). */
export function constraintPatches(
  { parameter, declarations, owner }: Constrained,
  constraint: Code,
): Patch[] {
  if (owner && "owner" in owner && (isOverride(owner) || owner.explicitInterface)) return [];
  const clausesOf = (node: Node): Node[] => node.all("type_parameter_constraints_clause");
  // Each part of a type that has constraints must have them all (CS0265).
  const isPartialType = owner && !("owner" in owner) && owner.modifiers.has("partial");
  const having = declarations.filter((node) => clausesOf(node).length > 0);
  const parts = isPartialType ? (having.length ? having : [owner.node]) : declarations;
  return uniqueBy(parts, (node) => placeKey(node.first("type_parameter_list") ?? node)).map((node) => {
    const clauses = clausesOf(node);
    const own = clauses.find((clause) => nameOf(clause.first("identifier")) === parameter.name);
    const last = own?.all("type_parameter_constraint").find(({ text }) => /^(new\s*\(|allows\b)/.test(text));
    if (own)
      return last ? insertBefore(last, code`${constraint}, `) : insertAfter(own, code`, ${constraint}`);
    const previous = clauses.at(-1);
    const separator = previous && ownLines(node.file.text, previous) ? "\n" : " ";
    const header = previous ?? node.children.findLast(({ kind }) => HEADER_ENDS.test(kind)) ?? node;
    return insertAfter(header, code`${separator}where ${identifier(parameter.name)} : ${constraint}`);
  });
}
