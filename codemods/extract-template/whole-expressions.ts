import { bind } from "../../src/model/binding/bind.js";
import { expectedType } from "../../src/model/binding/expected-type.js";
import { typeOf } from "../../src/model/binding/expression-type.js";
import { declaresLocal } from "../../src/model/binding/locals.js";
import type { Model } from "../../src/model/model.js";
import { enclosing, lastIdentifier, modifiersOf, wrapped } from "../../src/model/nodes.js";
import { seenTypeKey, type Seen } from "../../src/model/sameness.js";
import type { Type } from "../../src/model/symbols.js";
import { flatten, isReferenceType, keywordOf, symbolOf, withoutNullable } from "../../src/model/types.js";
import { valueUseOf } from "../../src/model/value-use.js";
import { isWritable } from "../../src/rewrite/type-code.js";
import type { Node } from "../../src/syntax/types.js";

const VALUES = /^(identifier|this|\w+_literal|\w+_expression)$/;
const NOT_VALUES =
  /^(declaration|initializer|member_binding|element_binding|ref|throw|\w*stackalloc|lambda|anonymous_method)_expression$/;
const CONSTANT_PLACES =
  /_pattern$|^(attribute|interpolation_alignment_clause|array_rank_specifier|goto_statement)$/;

/**
 * What a step would return in the place of some expressions; nothing if one cannot stand there. Operands of
 * different types give none, so that the step takes in their operator.
 */
export function stepResultType(
  model: Model,
  methods: readonly Seen[],
  column: readonly Node[],
): Type | undefined {
  if (!column.every((node) => isPlainValue(model, node))) return undefined;
  const agreed = (types: readonly Type[]): Type | undefined => {
    const keys = types.map((type, index) => methods[index] && seenTypeKey(methods[index], type));
    const [first] = types;
    const isUsable = first && isWritable(first) && keywordOf(first) !== "void" && new Set(keys).size === 1;
    return isUsable ? (types.find(({ annotated }) => annotated) ?? first) : undefined;
  };
  const own = agreed(column.map((node) => typeOf(model, node)));
  // A constant converts to types that its own type does not: `byte b = 5`.
  const isConverted =
    !own || column.some(({ kind }) => kind === "integer_literal" || kind === "prefix_unary_expression");
  const type =
    (isConverted && column.every(hasDeclaredTarget)
      ? agreed(column.map((node) => expectedType(model, node)))
      : undefined) ?? own;
  return type && isPassedOnUnchanged(type, column) ? type : undefined;
}

function hasDeclaredTarget(node: Node): boolean {
  const { parent } = wrapped(node);
  if (parent?.kind === "variable_declarator") return parent.parent?.get("type")?.kind !== "implicit_type";
  return (
    parent?.kind === "return_statement" || (parent?.kind === "assignment_expression" && !!parent.first("="))
  );
}

/** A member of a struct may change it in place, which it would not do to a returned copy. */
function isPassedOnUnchanged(type: Type, column: readonly Node[]): boolean {
  const isImmutable =
    isReferenceType(type) ||
    !!keywordOf(withoutNullable(type)) ||
    symbolOf(type)?.kind === "enum" ||
    !!symbolOf(type)?.modifiers.has("readonly");
  const isReceiver = column.some((node) => wrapped(node).parent?.kind.endsWith("_access_expression"));
  return (isImmutable || !isReceiver) && flatten(type).every(({ kind }) => kind !== "pointer");
}

function isPlainValue(model: Model, node: Node): boolean {
  const { parent } = node;
  if (!parent || !VALUES.test(node.kind) || NOT_VALUES.test(node.kind) || declaresLocal(node)) return false;
  if (
    node.field === "function" ||
    node.field === "name" ||
    node.field === "type" ||
    parent.kind === "expression_statement"
  )
    return false;
  const name = lastIdentifier(node);
  const binding = name && bind(model, name);
  if (
    binding &&
    binding.kind !== "local" &&
    (binding.kind !== "member" || binding.member.kind === "method" || binding.member.kind === "event")
  )
    return false;
  // What follows a `?.` is skipped with it, and an anonymous object takes its member's name from the expression.
  const continuesChain =
    node.text.includes("?") && /^(member_access|element_access)_expression$/.test(parent.kind);
  if (
    continuesChain ||
    parent.kind === "anonymous_object_creation_expression" ||
    valueUseOf(name ?? node) !== "read"
  )
    return false;
  return !needsConstant(node) && !enclosing(node, "checked_expression");
}

function needsConstant(node: Node): boolean {
  for (let at = node.parent; at && at.kind !== "block"; at = at.parent) {
    if (
      CONSTANT_PLACES.test(at.kind) ||
      modifiersOf(at).includes("const") ||
      at.get("function")?.text === "nameof"
    )
      return true;
  }
  return false;
}
