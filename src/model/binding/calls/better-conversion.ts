import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { LAMBDAS, unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { isNamed, keywordOf, partsOf, tupleElements, UNKNOWN, withoutNullable } from "../../symbols/types.js";
import { argumentType, isUntypedOut, takesSpanConversions, type Argument } from "./arguments.js";
import { every, type Truth } from "../bindings.js";
import { isTypeless } from "../conversions/common-type.js";
import { mayBeConstant } from "../expressions/constants.js";
import { converts, identical, isReadOnlySpan, isSpan, spanConverts } from "../conversions/conversions.js";
import { delegateSignature } from "../conversions/delegates.js";
import { collectionItems, fillsHandler, isArrayInterface } from "../conversions/expression-conversions.js";
import { typeOf } from "../expressions/expression-type.js";
import { lambdaValueType, returnedType, returnedValues } from "../expressions/lambdas.js";
import { elementType } from "../expressions/language-patterns.js";
import { methodGroupOf } from "./method-groups.js";
import { supposing } from "../speculation.js";

/** Which of two things is better. */
export type Order = "first" | "second" | "neither" | "unknown";

const SIGNED = ["sbyte", "short", "int", "long", "nint"];
const UNSIGNED = ["byte", "ushort", "uint", "ulong", "nuint"];

/** The side for which something holds, if it holds for only one. */
export function prefer(first: boolean, second: boolean): Order {
  if (first === second) return "neither";
  return first ? "first" : "second";
}

/** The same for what may be unknown. `otherwise` decides when it holds for both sides or for neither. */
function preferTrue(first: Truth, second: Truth, otherwise: () => Order): Order {
  if (first !== "maybe" && second !== "maybe")
    return first === second ? otherwise() : prefer(first === "yes", second === "yes");
  // A side that is not behind here, and that wins otherwise, wins whatever the unknown type is.
  const order = otherwise();
  if (order === "first" && (first === "yes" || second === "no")) return order;
  return order === "second" && (second === "yes" || first === "no") ? order : "unknown";
}

/** The better conversion from an argument, to one of two different types. */
export function compareConversions(model: Model, argument: Argument, first: Type, second: Type): Order {
  if (isUntypedOut(argument)) return "neither";
  const node = argument.node && unwrap(argument.node);
  const special = node ? compareByForm(model, node, first, second) : "neither";
  if (special !== "neither") return special;
  const source = argumentType(model, argument);
  const matches = (type: Type): Truth => (node ? matchesExactly(model, node, type) : identical(source, type));
  const isSpanConversion = (type: Type): Truth =>
    takesSpanConversions(argument) ? spanConverts(model, source, type) : "no";
  const byTarget = (): Order =>
    node?.kind === "collection_expression"
      ? compareCollections(model, first, second, collectionItems(node))
      : compareTargets(model, first, second);
  return preferTrue(matches(first), matches(second), () =>
    preferTrue(isSpanConversion(first), isSpanConversion(second), byTarget),
  );
}

/** A handler wins for an interpolated string that is no constant, and a delegate type wins for a function. */
function compareByForm(model: Model, node: Node, first: Type, second: Type): Order {
  const handler = prefer(fillsHandler(node, first), fillsHandler(node, second));
  if (handler !== "neither") return mayBeConstant(model, node) ? "neither" : handler;
  if (!LAMBDAS.has(node.kind) && !methodGroupOf(model, node)) return "neither";
  if (first.kind === "unread" || second.kind === "unread") return "unknown";
  return prefer(!!delegateSignature(first), !!delegateSignature(second));
}

function matchesExactly(model: Model, expression: Node, type: Type): Truth {
  const node = unwrap(expression);
  if (LAMBDAS.has(node.kind)) return lambdaMatchesExactly(model, node, type);
  const source = typeOf(model, node);
  if (!isTypeless(source)) return identical(source, type);
  const parts = node.kind === "tuple_expression" ? node.all("argument").map(valueOf) : [];
  const targets = tupleElements(type);
  if (targets?.length !== parts.length) return "no";
  return every(parts.map((part, index) => matchesExactly(model, part, targets[index] ?? UNKNOWN)));
}

function lambdaMatchesExactly(model: Model, lambda: Node, type: Type): Truth {
  const signature = delegateSignature(type);
  const wanted = signature && returnedType(model, lambda, signature.result);
  if (!signature || !wanted || keywordOf(wanted) === "void") return "no";
  const parameters = signature.parameters.map((parameter) => parameter.type);
  const inferred = lambdaValueType(model, lambda, parameters);
  if (inferred.kind !== "typeless") return identical(inferred, wanted);
  const allMatch = (): Truth =>
    every(returnedValues(lambda).map((value) => matchesExactly(model, value, wanted)));
  return supposing(model, lambda, parameters, allMatch) ?? "maybe";
}

/** The better conversion target. */
function compareTargets(model: Model, first: Type, second: Type): Order {
  if (isSpan(first) && isSpan(second) && isReadOnlySpan(first) !== isReadOnlySpan(second)) {
    const same = identical(partsOf(first)[0] ?? UNKNOWN, partsOf(second)[0] ?? UNKNOWN);
    return same === "no" ? "neither" : prefer(isReadOnlySpan(first), isReadOnlySpan(second));
  }
  const reaches = (from: Type, to: Type): Truth =>
    isSpan(from) && isSpan(to) ? spanConverts(model, from, to) : converts(model, from, to);
  const [forward, backward] = [reaches(first, second), reaches(second, first)];
  if (forward === "no" && backward === "no") return compareUnrelated(model, first, second);
  // Two types that differ hardly ever convert both ways, so one sure direction settles it.
  return forward === "yes" || backward === "yes" ? prefer(forward === "yes", backward === "yes") : "unknown";
}

/** Between two types that do not convert to each other: tasks and delegates by their results, and signed first. */
function compareUnrelated(model: Model, first: Type, second: Type): Order {
  const [one, other] = [resultOf(first), resultOf(second)];
  if (one && other) {
    const order = prefer(keywordOf(one) !== "void", keywordOf(other) !== "void");
    return order !== "neither" || identical(one, other) === "yes" ? order : compareTargets(model, one, other);
  }
  const isIn = (keywords: readonly string[], type: Type): boolean =>
    keywords.includes(keywordOf(withoutNullable(type)) ?? "");
  return prefer(isIn(SIGNED, first) && isIn(UNSIGNED, second), isIn(SIGNED, second) && isIn(UNSIGNED, first));
}

function resultOf(type: Type): Type | undefined {
  const isTask =
    isNamed(type, "System.Threading.Tasks.Task`1") || isNamed(type, "System.Threading.Tasks.ValueTask`1");
  return isTask ? partsOf(type)[0] : delegateSignature(type)?.result;
}

/** The better of two collection types, for the items of a collection expression or for an expanded `params`. */
export function compareCollections(model: Model, first: Type, second: Type, items: readonly Node[]): Order {
  if (!isSpan(first) && !isSpan(second)) {
    const order = preferTrue(converts(model, first, second), converts(model, second, first), () => "neither");
    if (order !== "neither") return order;
  }
  const [one, other] = [elementType(model, first), elementType(model, second)];
  if (items.length > 0 && identical(one, other) !== "yes") {
    const orders = items.map((item) => compareConversions(model, itemArgument(model, item), one, other));
    return orders.includes("unknown")
      ? "unknown"
      : prefer(orders.includes("first"), orders.includes("second"));
  }
  return prefer(isLeaner(first, second), isLeaner(second, first));
}

function itemArgument(model: Model, item: Node): Argument {
  const node = valueOf(item);
  return item.kind === "spread_element"
    ? { type: elementType(model, typeOf(model, node)), refKind: "" }
    : { node, refKind: "" };
}

/** A read-only span is better than a span, and either is better than an array or one of its interfaces. */
function isLeaner(one: Type, other: Type): boolean {
  if (isSpan(other)) return isReadOnlySpan(one) && !isReadOnlySpan(other);
  return isSpan(one) && (other.kind === "array" || isArrayInterface(other));
}
