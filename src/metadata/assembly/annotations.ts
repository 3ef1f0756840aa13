import type { TypeReference } from "../types.js";
import type { Attributes } from "./attributes.js";
import type { Cursor } from "./cursor.js";
import type { NamedSignatureType, SignatureType } from "./signatures.js";

/** The values of NullableAttribute and NullableContextAttribute. */
export const OBLIVIOUS = 0;
export const NOT_ANNOTATED = 1;
export const ANNOTATED = 2;

/** The count of named arguments, which ends every attribute. */
const TRAILER_SIZE = 2;

/** Each attribute has one entry for each part of the type that it applies to, outermost first. */
interface Annotations {
  readonly nextNullable: () => number;
  readonly nextIsDynamic: () => boolean;
  readonly tupleNames: (string | null)[];
}

/** The type as C# sees it: with `?`, `dynamic` and tuple names, and without `ref`. */
export function annotate(
  type: SignatureType,
  attributes: Attributes,
  nullableContext: number,
): TypeReference {
  const names = attributes.get("TupleElementNames")?.();
  return convert(type, {
    nextNullable: nullableFlags(attributes, nullableContext),
    nextIsDynamic: dynamicFlags(attributes.get("Dynamic")?.()),
    tupleNames: names ? names.repeat(names.uint32(), () => names.serializedString()).reverse() : [],
  });
}

export function nullableContextOf(attributes: Attributes): number | undefined {
  return attributes.get("NullableContext")?.().uint8();
}

export function nullableFlags(attributes: Attributes, nullableContext: number): () => number {
  const cursor = attributes.get("Nullable")?.();
  if (cursor && cursor.remaining > 1 + TRAILER_SIZE) return flagArray(cursor);
  const flag = cursor?.uint8() ?? nullableContext;
  return () => flag;
}

function dynamicFlags(cursor: Cursor | undefined): () => boolean {
  if (!cursor) return () => false;
  if (cursor.remaining <= TRAILER_SIZE) return () => true;
  const next = flagArray(cursor);
  return () => next() !== 0;
}

function flagArray(cursor: Cursor): () => number {
  const flags = cursor.take(cursor.uint32());
  let index = 0;
  return () => flags[index++] ?? 0;
}

function convert(type: SignatureType, annotations: Annotations): TypeReference {
  const isDynamic = annotations.nextIsDynamic();
  if (type.kind === "modified" || type.kind === "by-reference") return convert(type.element, annotations);
  const mark = hasNullableFlag(type) && annotations.nextNullable() === ANNOTATED ? { annotated: true } : {};
  switch (type.kind) {
    case "named":
      if (isDynamic && type.name === "System.Object") return { kind: "dynamic", ...mark };
      return { ...convertNamed(type, annotations), ...(type.isValueType ? {} : mark) };
    case "array":
      return { kind: "array", element: convert(type.element, annotations), rank: type.rank, ...mark };
    case "pointer":
      return { kind: "pointer", element: convert(type.element, annotations) };
    case "parameter":
      return { ...type, ...mark };
    case "function-pointer":
      for (const part of [type.signature.returns, ...type.signature.parameters]) convert(part, annotations);
      return { kind: "function-pointer" };
  }
}

function hasNullableFlag(type: SignatureType): boolean {
  if (type.kind !== "named" || !type.isValueType) return true;
  return type.args.length > 0 && type.name !== "System.Nullable`1";
}

function convertNamed(type: NamedSignatureType, annotations: Annotations): TypeReference {
  const tupleNames = Array.from({ length: tupleLength(type) }, () => annotations.tupleNames.pop() ?? null);
  const args = type.args.map((argument) => convert(argument, annotations));
  const named = { kind: "named", name: type.name, args } as const;
  return tupleNames.some((name) => name !== null) ? { ...named, tupleNames } : named;
}

/** A tuple keeps its elements after the seventh in an eighth type argument. */
function tupleLength(type: SignatureType): number {
  if (type.kind !== "named" || !type.name.startsWith("System.ValueTuple`")) return 0;
  const rest = type.args[7];
  if (!rest) return type.args.length;
  const restLength = tupleLength(rest);
  return restLength === 0 ? 0 : 7 + restLength;
}
