import { addTo, uniqueBy } from "../../../base/collections.js";
import type { Model } from "../../model.js";
import type { Type, TypeParameter } from "../../symbols/symbols.js";
import {
  isUncertain,
  mentions,
  partsOf,
  symbolOf,
  tupleElements,
  typeKey,
  UNKNOWN,
} from "../../symbols/types.js";
import {
  converts,
  identical,
  isNullable,
  isReadOnlySpan,
  isReference,
  isSpan,
} from "../conversions/conversions.js";
import { supertypesToward } from "../conversions/supertypes.js";

export type Direction = "exact" | "lower" | "upper";

interface Bound {
  readonly type: Type;
  readonly direction: Direction;
}

/** What is known so far of the type arguments of one call. */
export interface Inference {
  readonly model: Model;
  readonly unfixed: Set<TypeParameter>;
  readonly bounds: Map<TypeParameter, Bound[]>;
  readonly hasSpanConversions: boolean;
}

const OPPOSITE = { exact: "exact", lower: "upper", upper: "lower" } as const;

export function unfixedIn({ unfixed }: Inference, type: Type): TypeParameter[] {
  return [...unfixed].filter((each) =>
    mentions(type, (part) => part.kind === "parameter" && part.parameter === each),
  );
}

/** Makes an exact, lower-bound or upper-bound inference from one type to another. */
export function infer(inference: Inference, source: Type, target: Type, direction: Direction): void {
  const open = source.kind === "typeless" ? [] : unfixedIn(inference, target);
  if (open.length === 0) return;
  if (target.kind === "parameter")
    return addTo(inference.bounds, target.parameter, { type: source, direction });
  const pair = counterparts(inference, source, target, direction);
  if (pair) return inferFromParts(inference, pair, direction);
  if (!mayMatchUnseen(inference.model, source, target)) return;
  for (const each of open) addTo(inference.bounds, each, { type: UNKNOWN, direction: "lower" });
}

function mayMatchUnseen(model: Model, source: Type, target: Type): boolean {
  const isUnseen = ({ kind }: Type): boolean => kind === "unknown" || kind === "unread" || kind === "dynamic";
  // A type under `#if` may stand in for the compiled one of its name.
  const isPolyfill = (type: Type): boolean => type.kind === "named" && identical(type, target) === "maybe";
  return supertypesToward(model, source, target).some((each) => isUnseen(each) || isPolyfill(each));
}

function inferFromParts(
  inference: Inference,
  [source, target]: readonly [Type, Type],
  direction: Direction,
): void {
  const sources = partsOf(source);
  for (const [index, part] of partsOf(target).entries()) {
    const from = sources[index] ?? UNKNOWN;
    infer(inference, from, part, partDirection(source, target, index, direction));
  }
}

function partDirection(source: Type, target: Type, index: number, direction: Direction): Direction {
  if (isNullable(target) || tupleElements(target)) return direction;
  if (isReference(partsOf(source)[index] ?? UNKNOWN) === "no") return "exact";
  if (isSpan(target)) return isReadOnlySpan(target) ? direction : "exact";
  const variance = symbolOf(target)?.allTypeParameters[index]?.variance;
  if (variance === "out" || source.kind === "array") return direction;
  return variance === "in" ? OPPOSITE[direction] : "exact";
}

/** The two types, or a supertype of one of them, in the same generic form so that their parts correspond. */
function counterparts(
  { model, hasSpanConversions }: Inference,
  source: Type,
  target: Type,
  direction: Direction,
): readonly [Type, Type] | undefined {
  if (haveSameForm(source, target)) return [source, target];
  if (direction === "exact") return undefined;
  if (direction === "upper") {
    const above = supertypesToward(model, target, source).find((each) => haveSameForm(source, each));
    return above && [source, above];
  }
  if (isSpan(target)) {
    const converts = source.kind === "array" || (isSpan(source) && isReadOnlySpan(target));
    return hasSpanConversions && converts ? [source, target] : undefined;
  }
  // A type with two constructions of one interface gives no bound.
  const [only, ...others] = uniqueBy(
    supertypesToward(model, source, target).filter((each) => haveSameForm(each, target)),
    typeKey,
  );
  if (!only || others.length > 0) return undefined;
  return [source.kind === "array" ? source : only, target];
}

function haveSameForm(one: Type, other: Type): boolean {
  if (one.kind === "named") return one.symbol.key === symbolOf(other)?.key;
  if (one.kind === "array") return other.kind === "array" && one.rank === other.rank;
  if (one.kind === "unread") return other.kind === "unread" && one.name === other.name;
  return one.kind === "pointer" && other.kind === "pointer";
}

/** The type that meets all the bounds of a type parameter; nothing if there is none. */
export function fix({ model, bounds }: Inference, parameter: TypeParameter): Type | undefined {
  const all = uniqueBy(bounds.get(parameter) ?? [], ({ type, direction }) =>
    isUncertain(type) ? type : direction + typeKey(type),
  );
  const exact = all.find(({ type, direction }) => direction === "exact" && type.kind !== "unknown");
  if (exact || all.length < 2) return (exact ?? all[0])?.type;
  const reaches = (from: Type, to: Type): boolean => converts(model, from, to) === "yes";
  const meets = (candidate: Type, { type, direction }: Bound): boolean =>
    direction === "upper" ? reaches(candidate, type) : reaches(type, candidate);
  const types = all.map(({ type }) => type);
  const candidates = types.filter((candidate) => all.every((bound) => meets(candidate, bound)));
  const widest = candidates.find((candidate) => candidates.every((other) => reaches(other, candidate)));
  return widest ?? (types.some((type) => isUncertain(type) || type.kind === "dynamic") ? UNKNOWN : undefined);
}
