import { boundMembersNamed, resultType } from "../dispatch.js";
import { allSupertypes, baseChain } from "../hierarchy.js";
import type { Model } from "../model.js";
import { isSourceType, type NamedType, type Type } from "../symbols.js";
import {
  isNamed,
  isReferenceType,
  keywordOf,
  mentions,
  partsOf,
  sameType,
  seenThrough,
  symbolOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { every, fitIf, some, type Fit } from "./bindings.js";

const REALS = ["float", "double", "decimal"];

const WIDER: Readonly<Record<string, readonly string[]>> = {
  sbyte: ["short", "int", "long", "nint", ...REALS],
  byte: ["short", "ushort", "int", "uint", "long", "ulong", "nint", "nuint", ...REALS],
  short: ["int", "long", "nint", ...REALS],
  ushort: ["int", "uint", "long", "ulong", "nint", "nuint", ...REALS],
  char: ["ushort", "int", "uint", "long", "ulong", "nint", "nuint", ...REALS],
  int: ["long", "nint", ...REALS],
  uint: ["long", "ulong", "nuint", ...REALS],
  nint: ["long", ...REALS],
  nuint: ["ulong", ...REALS],
  long: REALS,
  ulong: REALS,
  float: ["double"],
  double: [],
  decimal: [],
};

export function isNumeric(type: Type): boolean {
  return (keywordOf(type) ?? "") in WIDER;
}

export function isSpan(type: Type): boolean {
  return isNamed(type, "System.Span`1") || isNamed(type, "System.ReadOnlySpan`1");
}

function isOpen(type: Type): boolean {
  return type.kind === "unknown" || type.kind === "typeless";
}

export function identical(one: Type, other: Type): Fit {
  if (isOpen(one) || isOpen(other)) return "maybe";
  if (sameType(one, other)) return "yes";
  if (one.kind === "unread" || other.kind === "unread") {
    const rest = one.kind === "unread" ? other : one;
    const isOurs = rest.kind === "parameter" || (rest.kind === "named" && isSourceType(rest.symbol));
    const isNameless = (type: Type): boolean => type.kind === "unread" && !type.name;
    return isOurs || (rest.kind !== "unread" && !isNameless(one) && !isNameless(other)) ? "no" : "maybe";
  }
  const parts = partsOf(other);
  const isAlike = one.kind === other.kind && symbolOf(one)?.key === symbolOf(other)?.key && parts.length > 0;
  return isAlike ? every(partsOf(one).map((part, index) => identical(part, parts[index] ?? UNKNOWN))) : "no";
}

/** An identity, reference or boxing conversion: what an extension method's receiver may undergo. */
export function subtypeConverts(model: Model, from: Type, to: Type, depth = 0): Fit {
  const same = identical(from, to);
  if (same === "yes" || isOpen(from) || isOpen(to)) return same;
  if (isNamed(to, "System.Object") || to.kind === "dynamic")
    return fitIf(!symbolOf(from)?.modifiers.has("ref") && from.kind !== "pointer");
  if (depth > 8) return "maybe";
  if (from.kind === "array" && to.kind === "array") {
    return from.rank === to.rank ? referenceConverts(model, from.element, to.element, depth) : "no";
  }
  const fits = allSupertypes(model, from).map((supertype): Fit => {
    if (supertype.kind === "named" && to.kind === "named")
      return varianceConverts(model, supertype, to, from.kind === "array", depth);
    if (supertype.kind !== "unread") return identical(supertype, to);
    return sameType(supertype, to) ? "yes" : mayBeAbove(to) ? "maybe" : "no";
  });
  return some([same, ...fits]);
}

/** An unread type can derive only from another compiled class or interface. */
function mayBeAbove(type: Type): boolean {
  if (type.kind !== "named") return type.kind === "unread";
  const { symbol } = type;
  return (
    !isSourceType(symbol) &&
    (symbol.kind === "interface" || (symbol.kind === "class" && !symbol.modifiers.has("sealed")))
  );
}

function referenceConverts(model: Model, from: Type, to: Type, depth: number): Fit {
  if (from.kind === "unread")
    return some([identical(from, to), every(["maybe", subtypeConverts(model, from, to, depth + 1)])]);
  return isReferenceType(from) ? subtypeConverts(model, from, to, depth + 1) : identical(from, to);
}

function varianceConverts(
  model: Model,
  from: NamedType,
  to: NamedType,
  isArray: boolean,
  depth: number,
): Fit {
  if (from.symbol.key !== to.symbol.key) return "no";
  return every(
    to.symbol.allTypeParameters.map(({ variance }, index) => {
      const [source = UNKNOWN, target = UNKNOWN] = [from.args[index], to.args[index]];
      if (variance === "out" || isArray) return referenceConverts(model, source, target, depth);
      return variance === "in" ? referenceConverts(model, target, source, depth) : identical(source, target);
    }),
  );
}

/** An implicit conversion that runs no user code. */
export function standardConverts(model: Model, from: Type, to: Type): Fit {
  if (from.kind === "dynamic") return "maybe";
  if (WIDER[keywordOf(from) ?? ""]?.includes(keywordOf(to) ?? "")) return "yes";
  if (withoutNullable(to) !== to)
    return every([
      fitIf(!isReferenceType(from)),
      standardConverts(model, withoutNullable(from), withoutNullable(to)),
    ]);
  if (from.kind === "pointer" && to.kind === "pointer" && keywordOf(to.element) === "void") return "yes";
  const [sources, targets] = [tupleElements(from), tupleElements(to)];
  if (sources && sources.length === targets?.length) {
    return every(sources.map((source, index) => converts(model, source, targets[index] ?? UNKNOWN)));
  }
  const boxed = withoutNullable(from) !== from && isReferenceType(to) ? withoutNullable(from) : from;
  return subtypeConverts(model, boxed, to);
}

/** Whether a value of one type converts implicitly to another. */
export function converts(model: Model, from: Type, to: Type): Fit {
  const standard = standardConverts(model, from, to);
  if (standard === "yes") return standard;
  // An unread type may declare a conversion, though not from a type of the workspace as such.
  const isUnread =
    to.kind === "unread" ||
    (from.kind === "unread" &&
      !mentions(to, (part) => part.kind === "parameter" || !!symbolOf(part)?.declarations.length));
  return some([
    standard,
    isUnread ? "maybe" : "no",
    ...implicitOperators(from, to).map(({ takes, gives }) =>
      every([standardConverts(model, from, takes), standardConverts(model, gives, to)]),
    ),
  ]);
}

/** The implicit conversion operators that either of two types declares or inherits. */
export function implicitOperators(from: Type, to: Type): { takes: Type; gives: Type }[] {
  const owners = [...baseChain(withoutNullable(from)), withoutNullable(to)].filter(
    (type) => !isNumeric(type),
  );
  return owners
    .flatMap((owner) => boundMembersNamed(owner, "op_Implicit"))
    .map((bound) => ({
      takes: seenThrough(bound.owner, bound.member.parameters[0]?.type ?? UNKNOWN),
      gives: resultType(bound),
    }));
}
