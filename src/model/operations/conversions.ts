import { kinds } from "../../syntax/tree/kinds.js";
import { isInNameof, lastIdentifier, LAMBDAS, wrapped } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { memoizeIn } from "../../base/memoize.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, memberBinding } from "../binding/bindings.js";
import { argumentNodes, callOf } from "../binding/calls/calls.js";
import {
  classifyConversion,
  operandOf,
  tupleParts,
  type Cast,
  type Operand,
} from "../binding/conversions/classification.js";
import { expectedType } from "../binding/expressions/expected-type.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { roleOf } from "../binding/names/name-roles.js";
import { declaredOperators, isChecked } from "../binding/operators/user-operators.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import {
  keywordOf,
  sameType,
  seenThrough,
  substitute,
  substitution,
  symbolOf,
  withoutNullable,
} from "../symbols/types.js";
import { isDeconstruction } from "./deconstructions.js";
import { INVALID, operationOn, predefined, UNKNOWN_TARGET, type Operation } from "./operation.js";

/** These convert none of their expressions, or do so in an operation of their own. */
const NOT_CONVERTING = kinds(
  "member_access_expression",
  "conditional_access_expression",
  "element_access_expression",
  "invocation_expression",
  "expression_statement",
  "checked_expression",
  "ref_expression",
  "prefix_unary_expression",
  "postfix_unary_expression",
  "await_expression",
  "as_expression",
  "is_expression",
  "is_pattern_expression",
  "switch_expression",
  "switch_statement",
  "constant_pattern",
  "relational_pattern",
  "subpattern",
  "interpolation",
  "with_expression",
  "anonymous_object_creation_expression",
  "spread_element",
  "foreach_statement",
  "for_statement",
  "using_statement",
  "lock_statement",
  "from_clause",
  "join_clause",
  "let_clause",
  "select_clause",
  "group_clause",
  "order_by_clause",
);

const FILTERS = kinds("when_clause", "catch_filter_clause", "where_clause");

export function isExpression(node: Node): boolean {
  const { kind } = node;
  if (kind === "identifier") return roleOf(node) === "simple-name";
  if (kind === "initializer_expression" || kind.endsWith("_binding_expression")) return false;
  return kind === "this" || kind.endsWith("_expression") || kind.endsWith("_literal");
}

export function conversion(model: Model, value: Operand, type: Type, cast?: Cast): Operation {
  const { kind, operators } = classifyConversion(model, value, type, cast);
  const candidates = operators.map((operator) => memberBinding(operator, value.type));
  const target =
    kind === "unknown" || candidates.length > 0
      ? { kind: kind === "unknown" ? kind : ("member" as const), candidates }
      : predefined(kind);
  const operands = [value, ...writtenParts(model, value)];
  const name = cast ? "explicit" : "implicit";
  return { kind: "conversion", name, operands, type, target: kind === "none" ? INVALID : target };
}

/** The elements of a tuple literal convert one by one. */
function writtenParts(model: Model, value: Operand): Operand[] {
  const parts = value.node?.kind === "tuple_expression" ? tupleParts(model, value) : undefined;
  return parts?.flatMap((part) => [part, ...writtenParts(model, part)]) ?? [];
}

/**
 * What the place of an expression does to its value. It is a conversion in most places, and of the kind `other` in
 * one that is not lowered. Parentheses count with what they hold, so ask for the outermost.
 */
export const conversionAt = memoizeIn((model: Model, node: Node): Operation | undefined => {
  const { parent } = node;
  if (!parent || !isExpression(node) || wrapped(node) !== node) return undefined;
  if (isCondition(node, parent)) return condition(model, operandOf(model, node));
  if (!converts(model, node, parent)) return undefined;
  const [value, wanted] = [operandOf(model, node), expectedType(model, node)];
  if (keywordOf(wanted) === "void") return undefined;
  if (wanted.kind === "unknown") return operationOn("other", parent.kind, value, UNKNOWN_TARGET);
  const isCast = parent.kind === "cast_expression";
  const converted = conversion(model, value, wanted, isCast ? { isChecked: isChecked(node) } : undefined);
  return isWholeOfParams(model, parent, wanted) ? { ...converted, name: "params" } : converted;
});

/** Whether an argument is the collection of a `params` parameter, and not one of its elements. */
function isWholeOfParams(model: Model, argument: Node, wanted: Type): boolean {
  const call = argument.kind === "argument" ? callOf(argument) : undefined;
  const [callee] = call ? candidatesOf(bind(model, call)) : [];
  const parameter = call && callee?.passed[argumentNodes(call).indexOf(argument)]?.parameter;
  if (!callee || !parameter?.isParams) return false;
  const generics = substitution(callee.member.typeParameters, callee.typeArguments);
  return sameType(substitute(seenThrough(callee.owner, parameter.type), generics), wanted);
}

function isCondition(node: Node, parent: Node): boolean {
  return (
    FILTERS.has(parent.kind) ||
    (node.field === "condition" && parent.kind !== "conditional_access_expression")
  );
}

/** A condition converts to `bool`, and failing that has an operator `true`. */
function condition(model: Model, value: Operand): Operation {
  const converted = conversion(model, value, model.framework("bool"));
  const candidates =
    converted.target === INVALID && value.node
      ? declaredOperators(model, "op_True", [value], value.node)
      : [];
  return candidates.length > 0 ? { ...converted, target: { kind: "member", candidates } } : converted;
}

function converts(model: Model, node: Node, parent: Node): boolean {
  switch (parent.kind) {
    case "binary_expression":
      return node.field === "right" && !!parent.first("??");
    case "assignment_expression":
      return node.field === "right" && isStored(model, node, parent);
    case "variable_declarator":
      return !isInferred(parent) && parent.parent?.parent?.kind !== "fixed_statement";
    case "argument":
      return isPassed(model, node, parent);
    case "initializer_expression":
      return node.kind !== "assignment_expression";
    default:
      // The value of a lambda with no target decides the lambda's own type.
      if (LAMBDAS.has(parent.kind) && isInferred(parent.parent)) return false;
      return !NOT_CONVERTING.has(parent.kind);
  }
}

/** Whether a node is the declarator of a `var` local. */
export function isInferred(declarator: Node | undefined): boolean {
  return (
    declarator?.kind === "variable_declarator" && declarator.parent?.get("type")?.kind === "implicit_type"
  );
}

function isStored(model: Model, value: Node, assignment: Node): boolean {
  const left = assignment.get("left") ?? value;
  if (!(assignment.first("=") ?? assignment.first("??=")) || isDeconstruction(left)) return false;
  return left.text !== "_" || typeOf(model, left).kind !== "unknown";
}

/** The elements of a tuple convert with the tuple, and a variable that is passed by reference does not convert. */
function isPassed(model: Model, value: Node, argument: Node): boolean {
  const call = callOf(argument);
  if (!call || argument.first("ref") || argument.first("out")) return false;
  const name = lastIdentifier(value);
  const makesDelegate = symbolOf(withoutNullable(typeOf(model, call)))?.kind === "delegate";
  return !(name && isInNameof(name)) && !(makesDelegate && call.kind === "object_creation_expression");
}
