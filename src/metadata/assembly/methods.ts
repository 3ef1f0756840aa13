import type { LibraryMember, TypeReference } from "../types.js";
import { annotate, nullableContextOf } from "./annotations.js";
import {
  attributesOf,
  declaringType,
  NO_ATTRIBUTES,
  writtenAttributes,
  type Attributes,
} from "./attributes.js";
import { parameterAttributes, parameterRows, readParameter, valueRefKind } from "./parameters.js";
import type { Token } from "./schema.js";
import { readSignature, typeOfToken } from "./signatures.js";
import type { Tables } from "./tables.js";
import { readTypeParameters } from "./type-parameters.js";

// II.23.1.10; fields share the access bits and STATIC.
const MEMBER_ACCESS = [
  undefined,
  undefined,
  undefined,
  undefined,
  "protected",
  "protected",
  "public",
] as const;
export const STATIC = 0x10;
const FINAL = 0x20;
const VIRTUAL = 0x40;
const NEW_SLOT = 0x100;
const ABSTRACT = 0x400;
const SPECIAL_NAME = 0x800;

/** The type whose members are being read. */
export interface Owner {
  readonly tables: Tables;
  readonly token: Token;
  readonly isInterface: boolean;
  readonly attributes: Attributes;
  readonly nullableContext: number;
  /** For an interface, the parent that each explicit implementation belongs to, by MethodDef row. */
  readonly explicitInterfaces: ReadonlyMap<number, TypeReference>;
}

export function memberAccess(flags: number): LibraryMember["access"] | undefined {
  return MEMBER_ACCESS[flags & 7];
}

export function readExplicitInterfaces(tables: Tables, type: Token): Map<number, TypeReference> {
  const parents = new Map<number, TypeReference>();
  for (const row of tables.find("MethodImpl", "type", type)) {
    const body = tables.token("MethodImpl", row, "body");
    const parent = typeOfToken(tables, declaringType(tables, tables.token("MethodImpl", row, "declaration")));
    if (body.table === "MethodDef") parents.set(body.row, annotate(parent, NO_ATTRIBUTES, 0));
  }
  return parents;
}

/** An explicit implementation is stored under a name such as `System.IDisposable.Dispose`. */
export function unqualified(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** A method or accessor, unless it is hidden from other assemblies. */
export function readMethod(owner: Owner, row: number): LibraryMember | undefined {
  const { tables } = owner;
  const flags = tables.number("MethodDef", row, "flags");
  const explicitInterface = owner.explicitInterfaces.get(row);
  const access = explicitInterface ? "public" : memberAccess(flags);
  if (!access) return undefined;

  const token: Token = { table: "MethodDef", row };
  const storedName = tables.string("MethodDef", row, "name");
  const name = explicitInterface ? unqualified(storedName) : storedName;
  const attributes = attributesOf(tables, token);
  const context = nullableContextOf(attributes) ?? owner.nullableContext;
  const { returns, parameters } = readSignature(tables, tables.blob("MethodDef", row, "signature"));
  const rows = parameterRows(tables, row);
  const returnAttributes = parameterAttributes(tables, rows.get(0));
  return {
    kind: methodKind(name, (flags & SPECIAL_NAME) !== 0 || explicitInterface !== undefined),
    name,
    access,
    modifiers: [
      ...(flags & STATIC ? ["static"] : []),
      ...(owner.isInterface
        ? interfaceModifiers(flags, explicitInterface)
        : classModifiers(flags, attributes)),
      ...(attributes.has("IsReadOnly") ? ["readonly"] : []),
    ],
    type: annotate(returns, returnAttributes, context),
    refKind: valueRefKind(returns, returnAttributes),
    typeParameters: readTypeParameters(tables, token, context),
    parameters: parameters.map((type, index) => readParameter(tables, rows.get(index + 1), type, context)),
    accessors: [],
    isExtension: attributes.has("Extension"),
    explicitInterface,
    attributes: writtenAttributes(attributes),
  };
}

function methodKind(name: string, isSpecial: boolean): LibraryMember["kind"] {
  if (name === ".ctor") return "constructor";
  return isSpecial && name.startsWith("op_") ? "operator" : "method";
}

function interfaceModifiers(flags: number, explicitInterface: TypeReference | undefined): string[] {
  if (flags & ABSTRACT) return ["abstract"];
  return flags & VIRTUAL || explicitInterface ? ["virtual"] : [];
}

function classModifiers(flags: number, attributes: Attributes): string[] {
  if (!(flags & VIRTUAL)) return [];
  // An override with a covariant return type takes a new slot.
  const overrides = !(flags & NEW_SLOT) || attributes.has("PreserveBaseOverrides");
  if (flags & ABSTRACT) return overrides ? ["abstract", "override"] : ["abstract"];
  if (overrides) return flags & FINAL ? ["sealed", "override"] : ["override"];
  // A plain method that implements an interface member is stored as virtual and final.
  return flags & FINAL ? [] : ["virtual"];
}
