import type { Model } from "../../model.js";
import type { Type } from "../../symbols/symbols.js";
import { partsOf, seenThrough, UNKNOWN } from "../../symbols/types.js";
import type { Overload } from "./applicability.js";
import type { Argument } from "./arguments.js";
import { compareCollections, compareConversions, prefer, type Order } from "./better-conversion.js";
import { every } from "../bindings.js";
import { identical } from "../conversions/conversions.js";

/** Whether one applicable member is known to be the better function member for these arguments. */
export function isBetter(model: Model, one: Overload, other: Overload, args: readonly Argument[]): boolean {
  const pairs = args.map((argument, index) => {
    const [first, second] = [one.passed[index]?.type ?? UNKNOWN, other.passed[index]?.type ?? UNKNOWN];
    return { argument, first, second, same: identical(first, second) };
  });
  const orders = pairs
    .filter(({ same }) => same !== "yes")
    .map(({ argument, first, second }) => compareConversions(model, argument, first, second));
  if (orders.some((order) => order === "second" || order === "unknown")) return false;
  if (orders.includes("first")) return true;
  const same = every(pairs.map((pair) => pair.same));
  const order =
    one.defaults === other.defaults && same === "yes"
      ? breakTie(model, one, other)
      : compareForms(one, other);
  return order === "first";
}

/** The first of some orders that prefers either side. */
function firstOf(...orders: Order[]): Order {
  return orders.find((order) => order !== "neither") ?? "neither";
}

/** Between members whose parameters differ, in type or in number. */
function compareForms(one: Overload, other: Overload): Order {
  if (one.defaults === other.defaults) return comparePassing(one, other);
  return firstOf(
    prefer(!one.isExpanded, !other.isExpanded),
    prefer(one.defaults === 0, other.defaults === 0),
    comparePassing(one, other),
  );
}

/** Between members whose parameters come out the same. */
function breakTie(model: Model, one: Overload, other: Overload): Order {
  const isGeneric = ({ member }: Overload): boolean => member.typeParameters.length > 0;
  const declared = ({ passed }: Overload): Type[] => passed.map(({ parameter }) => parameter.type);
  const collection = ({ member, owner }: Overload): Type =>
    seenThrough(owner, member.parameters.at(-1)?.type ?? UNKNOWN);
  const bothExpand = one.isExpanded && other.isExpanded;
  const surplus = bothExpand ? one.member.parameters.length - other.member.parameters.length : 0;
  return firstOf(
    prefer(!isGeneric(one), !isGeneric(other)),
    prefer(!one.isExpanded, !other.isExpanded),
    prefer(surplus > 0, surplus < 0),
    compareSpecificity(declared(one), declared(other)),
    comparePassing(one, other),
    bothExpand ? compareCollections(model, collection(one), collection(other), []) : "neither",
  );
}

function comparePassing(one: Overload, other: Overload): Order {
  const isByValue = ({ passed }: Overload): boolean =>
    passed.every(({ parameter }) => parameter.refKind !== "in");
  return prefer(isByValue(one), isByValue(other));
}

/** A type parameter is less specific than any other type. */
function compareSpecificity(firsts: readonly Type[], seconds: readonly Type[]): Order {
  const orders = firsts.map((first, index) => {
    const second = seconds[index] ?? first;
    return firstOf(
      prefer(first.kind !== "parameter", second.kind !== "parameter"),
      compareSpecificity(partsOf(first), partsOf(second)),
    );
  });
  return prefer(orders.includes("first"), orders.includes("second"));
}
