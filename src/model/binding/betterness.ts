import type { Node } from "../../syntax/types.js";
import type { Model } from "../model.js";
import { LAMBDAS, unwrap } from "../nodes.js";
import type { Type } from "../symbols.js";
import { isNamed, keywordOf, partsOf, sameType, symbolOf, UNKNOWN, withoutNullable } from "../types.js";
import { converts, isSpan } from "./conversions.js";
import { delegateSignature, lambdaResult } from "./lambdas.js";
import { argumentType, isUntypedOut, type Argument, type Overload } from "./overloads.js";

/** Positive when the first is better, negative when the second is, and zero when neither is known to be. */
type Order = number;

const SIGNED = ["sbyte", "short", "int", "long", "nint"];
const UNSIGNED = ["byte", "ushort", "uint", "ulong", "nuint"];

/** Whether one applicable member is the better function member for these arguments. */
export function isBetter(model: Model, one: Overload, other: Overload, args: readonly Argument[]): boolean {
  const pairs = args.map((argument, index) => ({
    argument,
    first: one.passed[index]?.type ?? UNKNOWN,
    second: other.passed[index]?.type ?? UNKNOWN,
  }));
  const differing = pairs.filter(
    ({ argument, first, second }) => !sameType(first, second) && !isUntypedOut(argument),
  );
  const orders = differing.map(({ argument, first, second }) =>
    compareConversions(model, argument, first, second),
  );
  if (orders.some((order) => order < 0)) return false;
  if (orders.some((order) => order > 0)) return true;
  return differing.length === 0
    ? breakTie(one, other) > 0
    : !one.usesDefaults && other.usesDefaults && other.fit === "yes";
}

function prefer(first: boolean, second: boolean): Order {
  return Number(first) - Number(second);
}

function breakTie(one: Overload, other: Overload): Order {
  const isGeneric = ({ member }: Overload): boolean => member.typeParameters.length > 0;
  const paramsSpan = ({ member, isExpanded }: Overload): boolean =>
    isExpanded && isSpan(member.parameters.at(-1)?.type ?? UNKNOWN);
  const byValue = ({ passed }: Overload): boolean =>
    passed.every(({ parameter }) => parameter.refKind !== "in");
  const declared = ({ passed }: Overload): Type[] => passed.map(({ parameter }) => parameter.type);
  return (
    prefer(!isGeneric(one), !isGeneric(other)) ||
    prefer(!one.isExpanded, !other.isExpanded) ||
    (one.isExpanded ? one.member.parameters.length - other.member.parameters.length : 0) ||
    prefer(!one.usesDefaults, !other.usesDefaults) ||
    compareSpecificity(declared(one), declared(other)) ||
    prefer(byValue(one), byValue(other)) ||
    prefer(paramsSpan(one), paramsSpan(other))
  );
}

/** A type parameter is less specific than any other type. */
function compareSpecificity(firsts: readonly Type[], seconds: readonly Type[]): Order {
  const orders = firsts.map((first, index) => {
    const second = seconds[index] ?? first;
    return (
      prefer(first.kind !== "parameter", second.kind !== "parameter") ||
      compareSpecificity(partsOf(first), partsOf(second))
    );
  });
  return prefer(
    orders.some((order) => order > 0),
    orders.some((order) => order < 0),
  );
}

function compareConversions(model: Model, argument: Argument, first: Type, second: Type): Order {
  const node = argument.node && unwrap(argument.node);
  if (node && LAMBDAS.has(node.kind)) return compareForLambda(model, node, first, second);
  const isHandler = (type: Type): boolean =>
    node?.kind === "interpolated_string_expression" && !!symbolOf(type)?.name.endsWith("Handler");
  const isCollection = node?.kind === "collection_expression";
  return (
    prefer(isHandler(first), isHandler(second)) ||
    prefer(isCollection && isSpan(first), isCollection && isSpan(second)) ||
    compareFrom(model, argumentType(model, argument), first, second)
  );
}

function compareFrom(model: Model, source: Type, first: Type, second: Type): Order {
  const isIn = (names: readonly string[], type: Type): boolean =>
    names.includes(keywordOf(withoutNullable(type)) ?? "");
  return (
    prefer(sameType(source, first), sameType(source, second)) ||
    prefer(
      isNamed(first, "System.ReadOnlySpan`1") && isSpan(second),
      isNamed(second, "System.ReadOnlySpan`1") && isSpan(first),
    ) ||
    prefer(converts(model, first, second) === "yes", converts(model, second, first) === "yes") ||
    prefer(isIn(SIGNED, first) && isIn(UNSIGNED, second), isIn(SIGNED, second) && isIn(UNSIGNED, first))
  );
}

/** Between two delegate types, what the lambda returns decides. */
function compareForLambda(model: Model, lambda: Node, first: Type, second: Type): Order {
  const [one, other] = [delegateSignature(first), delegateSignature(second)];
  if (!one || !other) return prefer(!!one, !!other);
  const result = lambdaResult(
    model,
    lambda,
    one.parameters.map(({ type }) => type),
  );
  const returns = (type: Type): boolean => keywordOf(type) !== "void";
  return (
    prefer(returns(one.result), returns(other.result)) || compareFrom(model, result, one.result, other.result)
  );
}
