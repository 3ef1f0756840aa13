import { unwrap } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { operandOf, tupleParts, type Operand } from "../binding/conversions/classification.js";
import { isNullable, isReference } from "../binding/conversions/conversions.js";
import { nullableOf, valueType } from "../binding/expressions/expression-type.js";
import {
  bindOperator,
  operatorUse,
  resolveOperator,
  type OperatorBinding,
} from "../binding/operators/operators.js";
import { declaredOperators, overflowKeyword } from "../binding/operators/user-operators.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { isValueType, keywordOf, UNKNOWN, withoutNullable } from "../symbols/types.js";
import { conversion } from "./conversions.js";
import {
  INVALID,
  operationOn,
  predefined,
  UNKNOWN_TARGET,
  type Operation,
  type Target,
} from "./operation.js";

/** The operators whose result may not fit its type. */
const OVERFLOWING = new Set(["+", "-", "*", "/", "++", "--"]);

/** An operator, the conversions of its operands, and for a compound assignment that of its result. */
export function operatorOperations(model: Model, node: Node): Operation[] {
  const use = operatorUse(node);
  if (!use) return (node.first("??") ?? node.first("??=")) ? coalescing(model, node) : [];
  const operands = use.operands.map((each) => operandOf(model, each));
  const [first] = operands;
  const stored = use.assigns && first?.node ? bind(model, unwrap(first.node)) : undefined;
  if (!first || (stored?.kind === "member" && stored.member.kind === "event")) return [];
  const binding = bindOperator(model, node);
  const operations = applied(model, use.token, operands, binding, node);
  const [chosen] = binding.kind === "user-defined" ? binding.candidates : [];
  const result = chosen && { type: valueType(chosen) };
  if (!result || keywordOf(result.type) === "void") return operations;
  if (use.assigns) return [...operations, conversion(model, result, first.type)];
  const shortcut = { "&&": "op_False", "||": "op_True" }[use.token];
  if (!shortcut) return operations;
  const candidates = declaredOperators(model, shortcut, [result], node);
  return [...operations, operationOn("step", shortcut, result, { kind: "member", candidates })];
}

function applied(
  model: Model,
  token: string,
  operands: readonly Operand[],
  binding: OperatorBinding,
  at: Node,
): Operation[] {
  const own: Operation = {
    kind: "operator",
    name: at.get("operator")?.kind ?? token,
    operands,
    target: operatorTarget(token, binding, at),
  };
  if (binding.kind === "predefined" && binding.name === "tuple")
    return [own, ...compared(model, token, operands, at)];
  const parameters = parametersOf(binding);
  const mayBeNull = ({ type, node }: Operand): boolean => isNullable(type) || node?.kind === "null_literal";
  const isLifted =
    parameters.every((type) => isValueType(type) && !isNullable(type)) && operands.some(mayBeNull);
  const converted = operands.slice(operands.length - parameters.length).map((operand, index) => {
    const wanted = parameters[index] ?? UNKNOWN;
    return conversion(model, operand, isLifted ? nullableOf(model, wanted) : wanted);
  });
  return [own, ...converted];
}

function parametersOf(binding: OperatorBinding): readonly Type[] {
  if (binding.kind !== "user-defined") return binding.kind === "predefined" ? binding.parameters : [];
  const [only, ...others] = binding.candidates;
  return only && others.length === 0 ? only.passed.map(({ type }) => type) : [];
}

function operatorTarget(token: string, binding: OperatorBinding, at: Node): Target {
  if (binding.kind === "user-defined") return { kind: "member", candidates: binding.candidates };
  if (binding.kind !== "predefined") return binding.kind === "none" ? INVALID : UNKNOWN_TARGET;
  const context = OVERFLOWING.has(token) && binding.name !== "string" ? overflowKeyword(at) : undefined;
  return predefined(context ? `${context} ${binding.name}` : binding.name);
}

/** Tuples are compared element by element. */
function compared(model: Model, token: string, tuples: readonly Operand[], at: Node): Operation[] {
  const [lefts = [], rights = []] = tuples.map((each) => tupleParts(model, each));
  return lefts.flatMap((left, index) => {
    const pair = [left, rights[index] ?? left];
    return applied(model, token, pair, resolveOperator(model, token, pair, at), at);
  });
}

/** In `a ?? b`, where `b` does not convert to the type of `a`, it is `a` that converts. */
function coalescing(model: Model, node: Node): Operation[] {
  const left = operandOf(model, node.get("left") ?? node);
  const result = operandOf(model, node).type;
  const converted = conversion(model, { ...left, type: withoutNullable(left.type) }, result);
  return [nullTest(node.first("??") ? "??" : "??=", left), converted];
}

/** `?.` and `??` need a value that can be null (CS0023, CS0019). */
export function nullTest(token: string, operand: Operand): Operation {
  const { type } = operand;
  const cannotBeNull = isReference(type) === "no" && isValueType(type) && !isNullable(type);
  return operationOn("operator", token, operand, cannotBeNull ? INVALID : predefined("null"));
}
