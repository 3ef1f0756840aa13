import type { Model } from "../../src/model/model.js";
import { isStatic, type SourceMember } from "../../src/model/symbols/symbols.js";
import { expressionTreeRisks, type FieldUse, type FieldUses } from "../../src/model/variables/field-uses.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { hasFeature } from "../../src/model/features.js";
import { hasToken } from "../../src/syntax/tree/tokens.js";

/**
 * Whether a property that returns a reference is what other types need, and will serve them: they change the struct
 * in the field in place.
 */
export function suitsRefProperty(
  model: Model,
  field: SourceMember,
  { certain, possible }: FieldUses,
  outside: readonly FieldUse[],
): boolean {
  const needs = outside.flatMap(({ need }) => need ?? []);
  if (needs.length === 0 || needs.some(({ kind }) => kind !== "changed-in-place")) return false;
  // A struct cannot return its own field by reference (CS8170).
  if (field.owner.kind !== "class" && !isStatic(field)) return false;
  if (["readonly", "volatile", "required"].some((word) => field.modifiers.has(word))) return false;
  const sites = certain.map(({ site }) => site);
  return (
    possible.length === 0 &&
    [field.nameNode, ...sites].every((node) => hasFeature(node, "ref-returns")) &&
    // The reference cannot be in an expression tree (CS8153), or be kept across an await (CS8178).
    expressionTreeRisks(model, sites).length === 0 &&
    !outside.some(({ site }) => hasToken(statementAround(site), "await") || hasNestedInitializer(site))
  );
}

/** A nested initializer fills no property of a value type, not even through a reference (CS1918). */
function hasNestedInitializer(site: Node): boolean {
  return site.field === "left" && site.parent?.get("right")?.kind === "initializer_expression";
}

function statementAround(node: Node): Node {
  return node.parent && !/_(statement|declaration)$/.test(node.kind) ? statementAround(node.parent) : node;
}
