import type { Model } from "../../model.js";
import { isSourceType, type NamedType, type Type, type TypeSymbol } from "../../symbols/symbols.js";
import {
  isNamed,
  isReferenceType,
  keywordOf,
  partsOf,
  sameType,
  symbolOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { every, truthOf, some, type Truth } from "../bindings.js";
import { supertypesToward } from "./supertypes.js";
import { userConverts } from "./user-defined.js";
import { mayInvolveWorkspace } from "../unread.js";
import { isPolyfillPair } from "../variants.js";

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

/** Variance can make a question about types lead to ever larger ones. */
const DEEPEST_VARIANCE = 8;

export function isNumeric(type: Type): boolean {
  return (keywordOf(type) ?? "") in WIDER;
}

export function isSpan(type: Type): boolean {
  return isNamed(type, "System.Span`1") || isReadOnlySpan(type);
}

export function isReadOnlySpan(type: Type): boolean {
  return isNamed(type, "System.ReadOnlySpan`1");
}

export function isNullable(type: Type): boolean {
  return isNamed(type, "System.Nullable`1");
}

export function isRefStruct(type: Type): boolean {
  return !!symbolOf(type)?.modifiers.has("ref");
}

function isOpen(type: Type): boolean {
  return type.kind === "unknown" || type.kind === "typeless";
}

function isObject(type: Type): boolean {
  return type.kind === "dynamic" || isNamed(type, "System.Object");
}

/** Whether a type is a reference type, which an unread type or constraint leaves open. */
export function isReference(type: Type): Truth {
  if (isReferenceType(type)) return "yes";
  const bounds = type.kind === "parameter" ? type.parameter.constraints : [type];
  return bounds.some((each) => each.kind === "unread" || isOpen(each)) ? "maybe" : "no";
}

/** Whether there is an identity conversion between two types. */
export function identical(one: Type, other: Type): Truth {
  if (isOpen(one) || isOpen(other)) return "maybe";
  if (one === other || (isObject(one) && isObject(other))) return "yes";
  if (one.kind === "named" && other.kind === "named") {
    const symbols = sameSymbol(one.symbol, other.symbol);
    return symbols === "no" || one.args.length === 0 ? symbols : every([symbols, identicalParts(one, other)]);
  }
  if (isNameless(one) || isNameless(other)) return mayInvolveWorkspace([one, other]) ? "no" : "maybe";
  if (one.kind !== other.kind) return "no";
  if (one.kind === "parameter") return truthOf(sameType(one, other));
  return formOf(one) === formOf(other) ? identicalParts(one, other) : "no";
}

function isNameless(type: Type): boolean {
  return type.kind === "unread" && !type.name;
}

/** What tells two types of one kind apart, other than the types that they are built from. */
function formOf(type: Type): string {
  if (type.kind === "unread") return `${type.name.split(".").at(-1)} ${type.args.length}`;
  if (type.kind === "anonymous") return [...type.members.keys()].join();
  return type.kind === "array" ? String(type.rank) : "";
}

function sameSymbol(one: TypeSymbol, other: TypeSymbol): Truth {
  if (one.key === other.key) return "yes";
  return isPolyfillPair(one, other) ? "maybe" : "no";
}

function identicalParts(one: Type, other: Type): Truth {
  const others = partsOf(other);
  return every(partsOf(one).map((part, index) => identical(part, others[index] ?? UNKNOWN)));
}

/** An identity, reference or boxing conversion: what an extension method's receiver may undergo. */
export function subtypeConverts(model: Model, from: Type, to: Type, depth = 0): Truth {
  const same = identical(from, to);
  if (same === "yes" || isOpen(from) || isOpen(to) || isRefStruct(from)) return same;
  if (isObject(to)) return truthOf(from.kind !== "pointer");
  if (depth > DEEPEST_VARIANCE) return "maybe";
  if (isNullable(from) && isReferenceType(to))
    return subtypeConverts(model, withoutNullable(from), to, depth);
  if (from.kind === "array" && to.kind === "array") {
    return from.rank === to.rank ? referenceConverts(model, from.element, to.element, depth) : "no";
  }
  if (to.kind === "named" && (to.symbol.kind === "struct" || to.symbol.kind === "enum")) return same;
  const reaches = (supertype: Type): Truth => {
    if (supertype.kind === "named" && to.kind === "named") {
      return varianceConverts(model, supertype, to, from.kind === "array", depth);
    }
    return some([identical(supertype, to), supertype.kind === "unread" && mayBeAbove(to) ? "maybe" : "no"]);
  };
  return some([same, ...supertypesToward(model, from, to).map(reaches)]);
}

/** An unread type can derive only from another compiled class or interface. */
function mayBeAbove(type: Type): boolean {
  if (type.kind !== "named") return type.kind === "unread";
  const { symbol } = type;
  const isOpenClass = symbol.kind === "class" && !symbol.modifiers.has("sealed");
  return !isSourceType(symbol) && (symbol.kind === "interface" || isOpenClass);
}

/** An identity or reference conversion. */
export function referenceConverts(model: Model, from: Type, to: Type, depth = 0): Truth {
  const same = identical(from, to);
  const reference = isReference(from);
  if (same === "yes" || reference === "no") return same;
  return some([same, every([reference, subtypeConverts(model, from, to, depth + 1)])]);
}

function varianceConverts(
  model: Model,
  from: NamedType,
  to: NamedType,
  isArray: boolean,
  depth: number,
): Truth {
  const symbols = sameSymbol(from.symbol, to.symbol);
  if (symbols !== "yes") return symbols;
  return every(
    to.symbol.allTypeParameters.map(({ variance }, index) => {
      const [source = UNKNOWN, target = UNKNOWN] = [from.args[index], to.args[index]];
      if (variance === "out" || isArray) return referenceConverts(model, source, target, depth);
      return variance === "in" ? referenceConverts(model, target, source, depth) : identical(source, target);
    }),
  );
}

/** The implicit span conversions of C# 14, from an array, a span or a string. */
export function spanConverts(model: Model, from: Type, to: Type): Truth {
  if (!isSpan(to)) return "no";
  const [source = UNKNOWN] = partsOf(from);
  const [target = UNKNOWN] = partsOf(to);
  const isArray = from.kind === "array" && from.rank === 1;
  if (!isReadOnlySpan(to)) return isArray ? identical(source, target) : "no";
  if (keywordOf(from) === "string") return identical(model.framework("char"), target);
  return isArray || isSpan(from) ? referenceConverts(model, source, target) : "no";
}

/** An implicit conversion that runs no user code. */
export function standardConverts(model: Model, from: Type, to: Type): Truth {
  if (from.kind === "dynamic") return isObject(to) ? "yes" : "maybe";
  if (WIDER[keywordOf(from) ?? ""]?.includes(keywordOf(to) ?? "")) return "yes";
  if (isNullable(to)) {
    return isReferenceType(from) ? "no" : standardConverts(model, withoutNullable(from), withoutNullable(to));
  }
  if (from.kind === "pointer" && to.kind === "pointer" && keywordOf(to.element) === "void") return "yes";
  const [sources, targets] = [tupleElements(from), tupleElements(to)];
  if (sources && sources.length === targets?.length) {
    return every(sources.map((source, index) => converts(model, source, targets[index] ?? UNKNOWN)));
  }
  return subtypeConverts(model, from, to);
}

/** Whether a value of one type converts implicitly to another. */
export function converts(model: Model, from: Type, to: Type): Truth {
  const standard = standardConverts(model, from, to);
  if (standard === "yes") return standard;
  return some([standard, userConverts(model, from, to, (takes) => standardConverts(model, from, takes))]);
}
