import type { RefKind } from "../../../metadata/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { LAMBDAS, nameOf, unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Parameter, Type } from "../../symbols/symbols.js";
import { UNKNOWN } from "../../symbols/types.js";
import { some, type Truth, type Passed } from "../bindings.js";
import { converts, identical, spanConverts, subtypeConverts } from "../conversions/conversions.js";
import {
  expressionConverts,
  fillsHandler,
  hasSpanConversions,
} from "../conversions/expression-conversions.js";
import { typeOf } from "../expressions/expression-type.js";
import { lookupLocal } from "../names/locals.js";

/** An expression, or a bare type where the language supplies the value. */
export interface Argument {
  readonly node?: Node;
  readonly type?: Type;
  readonly name?: string;
  readonly refKind: RefKind;
  /** For the receiver of an extension member, which takes fewer conversions: the name that it is used by. */
  readonly receiverOf?: Node;
}

export function argumentOf(node: Node): Argument {
  const refKind = (["ref", "out", "in"] as const).find((keyword) => node.first(keyword)) ?? "";
  return { node: valueOf(node), name: nameOf(node.get("name")) || undefined, refKind };
}

export function argumentType(model: Model, { node, type }: Argument): Type {
  return type ?? (node ? typeOf(model, node) : UNKNOWN);
}

export function isDynamic(model: Model, argument: Argument): boolean {
  return !!argument.node && argument.refKind !== "out" && typeOf(model, argument.node).kind === "dynamic";
}

export function lambdaIn({ node }: Argument): Node | undefined {
  const inner = node && unwrap(node);
  return inner && LAMBDAS.has(inner.kind) ? inner : undefined;
}

export function takesSpanConversions(argument: Argument): boolean {
  return hasSpanConversions(argument.node ?? argument.receiverOf);
}

/** `out var x` and the discard `out _` take whatever type the parameter has. */
export function isUntypedOut({ node, refKind }: Argument): boolean {
  if (refKind !== "out" || !node) return false;
  return node.get("type")?.kind === "implicit_type" || (node.text === "_" && !lookupLocal(node, "_"));
}

/** The parameter of each argument, if every parameter gets a value. */
export function matchParameters(
  parameters: readonly Parameter[],
  args: readonly Argument[],
  isExpanded: boolean,
): Parameter[] | undefined {
  if (args.length > parameters.length && !isExpanded) return undefined;
  const rest = isExpanded ? parameters.at(-1) : undefined;
  const matched: Parameter[] = [];
  for (const [index, { name }] of args.entries()) {
    const parameter = name ? parameters.find((each) => each.name === name) : (parameters[index] ?? rest);
    if (!parameter || (parameter !== rest && matched.includes(parameter))) return undefined;
    matched.push(parameter);
  }
  const hasValue = (each: Parameter): boolean =>
    each === rest || each.defaultValue !== undefined || matched.includes(each);
  return parameters.every(hasValue) ? matched : undefined;
}

/** Whether an argument can be passed to a parameter. */
export function fitOf(model: Model, argument: Argument, { parameter, type }: Passed): Truth {
  if (argument.receiverOf) return receiverFits(model, argument, type);
  if (argument.node && !argument.refKind && fillsHandler(argument.node, type)) return "yes";
  if (!isPassedAs(argument.refKind, parameter.refKind)) return "no";
  if (isUntypedOut(argument)) return "yes";
  if (argument.refKind) return identical(argumentType(model, argument), type);
  if (argument.node) return expressionConverts(model, argument.node, type);
  return converts(model, argumentType(model, argument), type);
}

function receiverFits(model: Model, receiver: Argument, to: Type): Truth {
  const from = argumentType(model, receiver);
  const asSpan = takesSpanConversions(receiver) ? spanConverts(model, from, to) : "no";
  return some([asSpan, subtypeConverts(model, from, to)]);
}

function isPassedAs(argument: RefKind, parameter: RefKind): boolean {
  return parameter === "in" || parameter === "ref readonly" ? argument !== "out" : argument === parameter;
}
