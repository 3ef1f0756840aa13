import { uniqueBy } from "../../../base/collections.js";
import { memoizeIn } from "../../../base/memoize.js";
import { boundMembersNamed, resultType, signatureKey } from "../../hierarchy/dispatch.js";
import { baseChain } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import type { BoundMember, Type, TypeSymbol } from "../../symbols/symbols.js";
import {
  instanceType,
  isInterface,
  isReferenceType,
  sameType,
  seenThrough,
  typeKey,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { every, some, type Truth } from "../bindings.js";
import { mayInvolveWorkspace } from "../unread.js";
import { isNumeric, standardConverts } from "./conversions.js";

/** Whether the value that is converted can be passed as a type, with no code of the user's. */
export type Reaches = (takes: Type) => Truth;

interface ConversionOperator extends BoundMember {
  readonly takes: Type;
  readonly gives: Type;
}

interface Applicable extends ConversionOperator {
  readonly fit: Truth;
}

/** Whether there is a user-defined implicit conversion. */
export function userConverts(model: Model, from: Type, to: Type, reaches: Reaches): Truth {
  const fits = applicableOperators(model, from, to, reaches, false).map(({ fit }) => fit);
  return some([...fits, mayHaveUnreadOperator(from, to) ? "maybe" : "no"]);
}

/** The operator that a user-defined conversion runs: none, the most specific, or all that an unread type leaves open. */
export function conversionOperators(
  model: Model,
  from: Type,
  to: Type,
  reaches: Reaches,
  cast?: { readonly isChecked: boolean },
): BoundMember[] {
  const all = applicableOperators(model, from, to, reaches, !!cast);
  const isBelow = (one: Type, other: Type): boolean => standardConverts(model, one, other) === "yes";
  const isAbove = (one: Type, other: Type): boolean => isBelow(other, one);
  const nearest = (types: Type[], end: Type, isNear: (type: Type) => boolean, precedes = isBelow): Type[] => {
    const exact = [end, withoutNullable(end)].find((each) => types.some((type) => sameType(type, each)));
    if (exact) return [exact];
    const near = types.filter(isNear);
    return near.length > 0
      ? near.filter((one) => near.every((other) => precedes(one, other)))
      : types.filter((one) => types.every((other) => precedes(other, one)));
  };
  const [takes = UNKNOWN] = nearest(
    all.map((each) => each.takes),
    from,
    (type) => reaches(type) === "yes",
  );
  const [gives = UNKNOWN] = nearest(
    all.map((each) => each.gives),
    to,
    (type) => isBelow(type, to),
    isAbove,
  );
  const best = all.filter((each) => sameType(each.takes, takes) && sameType(each.gives, gives));
  const isSettled = best.length > 0 && all.every(({ fit }) => fit === "yes");
  return (isSettled ? best : all).map((each) => (cast?.isChecked && checkedForm(each)) || each);
}

function checkedForm({ owner, takes, gives }: ConversionOperator): BoundMember | undefined {
  return boundMembersNamed(owner, "op_CheckedExplicit")
    .map(withTypes)
    .find((each) => sameType(each.takes, takes) && sameType(each.gives, gives));
}

/** No operator applies to a conversion from or to an interface. A cast may also narrow, before and after the operator. */
function applicableOperators(
  model: Model,
  from: Type,
  to: Type,
  reaches: Reaches,
  isCast: boolean,
): Applicable[] {
  if (isInterface(from) || isInterface(to)) return [];
  const [source, target] = [withoutNullable(from), withoutNullable(to)];
  const isLifted = source !== from && (isCast || target !== to || isReferenceType(to));
  const narrows = (wide: Type, narrow: Type): Truth =>
    isCast ? standardConverts(model, narrow, wide) : "no";
  const declared = [
    ...operatorsOf(source, isCast, true),
    // An implicit conversion does not look at the base classes of its target.
    ...operatorsOf(target, isCast, isCast),
  ];
  if (declared.length === 0) return [];
  return uniqueBy(declared, (each) => [typeKey(each.owner), signatureKey(each), typeKey(each.gives)].join())
    .map((operator) => {
      const { takes, gives } = operator;
      const lifted = isLifted ? standardConverts(model, source, takes) : "no";
      const into = some([reaches(takes), lifted, narrows(from, takes)]);
      const out = some([standardConverts(model, gives, to), narrows(gives, target)]);
      return { ...operator, fit: every([into, out]) };
    })
    .filter(({ fit }) => fit !== "no");
}

/** An unread type may declare a conversion, though to a type of the workspace only through its type arguments. */
export function mayHaveUnreadOperator(source: Type, target: Type): boolean {
  const [from, to] = [withoutNullable(source), withoutNullable(target)];
  if (to.kind === "unread") return true;
  const unread = from.kind === "named" ? baseChain(from).at(-1) : from;
  if (unread?.kind !== "unread" || isInterface(to)) return false;
  return !mayInvolveWorkspace([to]) || mayInvolveWorkspace([unread]);
}

/** A type parameter has the operators of its class constraint. */
function operatorsOf(type: Type, isCast: boolean, inherits: boolean, depth = 0): ConversionOperator[] {
  if (type.kind === "parameter" && depth < 8)
    return type.parameter.constraints.flatMap((each) => operatorsOf(each, isCast, inherits, depth + 1));
  if (type.kind !== "named") return [];
  return declaredOrInherited(type.symbol, isCast)
    .filter(({ owner }) => inherits || owner.symbol === type.symbol)
    .map(({ member, owner }) => {
      const args = owner.args.map((each) => seenThrough(type, each));
      return withTypes({ member, owner: { ...owner, args } });
    });
}

const declaredOrInherited = memoizeIn((symbol: TypeSymbol, isCast: boolean): readonly BoundMember[] => {
  const names = isCast ? ["op_Implicit", "op_Explicit"] : ["op_Implicit"];
  const chain = isNumeric(instanceType(symbol)) ? [] : baseChain(instanceType(symbol));
  return chain.flatMap((owner) => names.flatMap((name) => boundMembersNamed(owner, name)));
});

function withTypes(bound: BoundMember): ConversionOperator {
  const takes = seenThrough(bound.owner, bound.member.parameters[0]?.type ?? UNKNOWN);
  return { ...bound, takes, gives: resultType(bound) };
}
