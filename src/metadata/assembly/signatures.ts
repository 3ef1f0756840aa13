import { BadAssemblyError, type Cursor } from "./cursor.js";
import type { Token } from "./schema.js";
import { decodeToken, type Tables } from "./tables.js";
import { typeName } from "./type-names.js";

/** A type as the runtime knows it, before attributes add what only C# knows. */
export type SignatureType =
  | NamedSignatureType
  | { readonly kind: "array"; readonly element: SignatureType; readonly rank: number }
  | { readonly kind: "pointer" | "by-reference"; readonly element: SignatureType }
  | { readonly kind: "modified"; readonly element: SignatureType; readonly modifier: string }
  | { readonly kind: "parameter"; readonly of: "type" | "method"; readonly index: number }
  | { readonly kind: "function-pointer"; readonly signature: Signature };

export interface NamedSignatureType {
  readonly kind: "named";
  readonly name: string;
  readonly isValueType: boolean;
  readonly args: readonly SignatureType[];
}

export interface Signature {
  readonly returns: SignatureType;
  readonly parameters: readonly SignatureType[];
}

/** The types of `System` that have an element type of their own (II.23.1.16). */
export const PRIMITIVES: Readonly<Record<number, string>> = {
  0x01: "Void",
  0x02: "Boolean",
  0x03: "Char",
  0x04: "SByte",
  0x05: "Byte",
  0x06: "Int16",
  0x07: "UInt16",
  0x08: "Int32",
  0x09: "UInt32",
  0x0a: "Int64",
  0x0b: "UInt64",
  0x0c: "Single",
  0x0d: "Double",
  0x0e: "String",
  0x16: "TypedReference",
  0x18: "IntPtr",
  0x19: "UIntPtr",
  0x1c: "Object",
};

const POINTER = 0x0f;
const BY_REFERENCE = 0x10;
const VALUE_TYPE = 0x11;
const CLASS = 0x12;
const TYPE_PARAMETER = 0x13;
const ARRAY = 0x14;
const GENERIC_INSTANCE = 0x15;
const FUNCTION_POINTER = 0x1b;
const VECTOR = 0x1d;
const METHOD_TYPE_PARAMETER = 0x1e;
const REQUIRED_MODIFIER = 0x1f;
const OPTIONAL_MODIFIER = 0x20;

const GENERIC_CALL = 0x10;
const MAX_DEPTH = 100;
const MAX_RANK = 32;

/** Of a method or a property (II.23.2.1, II.23.2.5). */
export function readSignature(tables: Tables, cursor: Cursor, depth = 0): Signature {
  if (cursor.uint8() & GENERIC_CALL) cursor.compressed();
  const count = cursor.compressed();
  const returns = readType(tables, cursor, depth);
  return { returns, parameters: cursor.repeat(count, () => readType(tables, cursor, depth)) };
}

export function readFieldSignature(tables: Tables, cursor: Cursor): SignatureType {
  cursor.skip(1);
  return readType(tables, cursor, 0);
}

/** A token outside a signature does not say whether it is a value type; bases, constraints and events name none. */
export function typeOfToken(tables: Tables, token: Token): SignatureType {
  if (token.table === "TypeSpec") return readType(tables, tables.blob("TypeSpec", token.row, "signature"), 0);
  return { kind: "named", name: typeName(tables, token), isValueType: false, args: [] };
}

export function withoutModifiers(type: SignatureType): SignatureType {
  return type.kind === "modified" ? withoutModifiers(type.element) : type;
}

export function hasModifier(type: SignatureType, name: string): boolean {
  return type.kind === "modified" && (type.modifier === name || hasModifier(type.element, name));
}

function readType(tables: Tables, cursor: Cursor, depth: number): SignatureType {
  if (depth > MAX_DEPTH) throw new BadAssemblyError("a signature is nested too deeply");
  const next = (): SignatureType => readType(tables, cursor, depth + 1);
  const code = cursor.uint8();
  switch (code) {
    case CLASS:
    case VALUE_TYPE:
      return {
        kind: "named",
        name: typeName(tables, readToken(cursor)),
        isValueType: code === VALUE_TYPE,
        args: [],
      };
    case GENERIC_INSTANCE: {
      const isValueType = cursor.uint8() === VALUE_TYPE;
      const name = typeName(tables, readToken(cursor));
      return { kind: "named", name, isValueType, args: cursor.repeat(cursor.compressed(), next) };
    }
    case TYPE_PARAMETER:
    case METHOD_TYPE_PARAMETER:
      return {
        kind: "parameter",
        of: code === TYPE_PARAMETER ? "type" : "method",
        index: cursor.compressed(),
      };
    case VECTOR:
      return { kind: "array", element: next(), rank: 1 };
    case ARRAY:
      return { kind: "array", element: next(), rank: readRank(cursor) };
    case POINTER:
      return { kind: "pointer", element: next() };
    case BY_REFERENCE:
      return { kind: "by-reference", element: next() };
    case FUNCTION_POINTER:
      return { kind: "function-pointer", signature: readSignature(tables, cursor, depth + 1) };
    case REQUIRED_MODIFIER:
    case OPTIONAL_MODIFIER: {
      const token = readToken(cursor);
      return {
        kind: "modified",
        modifier: token.table === "TypeSpec" ? "" : typeName(tables, token),
        element: next(),
      };
    }
    default:
      return primitive(code);
  }
}

function primitive(code: number): SignatureType {
  const name = PRIMITIVES[code];
  if (!name) throw new BadAssemblyError(`a signature holds the unknown element type ${code}`);
  return {
    kind: "named",
    name: `System.${name}`,
    isValueType: name !== "String" && name !== "Object",
    args: [],
  };
}

function readToken(cursor: Cursor): Token {
  return decodeToken("TypeDefOrRef", cursor.compressed());
}

/** The rank is followed by sizes and lower bounds, which C# has no use for (II.23.2.13). */
function readRank(cursor: Cursor): number {
  const rank = cursor.compressed();
  if (rank < 1 || rank > MAX_RANK) throw new BadAssemblyError(`an array has the rank ${rank}`);
  cursor.repeat(cursor.compressed(), () => cursor.compressed());
  cursor.repeat(cursor.compressed(), () => cursor.compressed());
  return rank;
}
