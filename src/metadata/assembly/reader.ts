import { memoize } from "../../base/memoize.js";
import type { TypeEntry } from "../type-index.js";
import type { LibraryType, TypeReference } from "../types.js";
import { annotate, nullableContextOf, OBLIVIOUS } from "./annotations.js";
import { attributesOf, isObsolete, type Attributes } from "./attributes.js";
import { readMembers } from "./members.js";
import { memberAccess, readExplicitInterfaces, type Owner } from "./methods.js";
import type { Token } from "./schema.js";
import { typeOfToken } from "./signatures.js";
import { Tables } from "./tables.js";
import { canBeSpelled, containingType, typeAccess, typeName } from "./type-names.js";
import { readTypeParameters } from "./type-parameters.js";

// II.23.1.15
const INTERFACE = 0x20;
const ABSTRACT = 0x80;
const SEALED = 0x100;

/** The public and protected shape of an assembly. Each step throws `BadAssemblyError` on damage. */
export interface Assembly {
  /** The visible types, without reading their members. */
  entries(): TypeEntry[];
  /** The type at an entry's position. */
  type(position: number): LibraryType;
}

/** Section numbers in this folder are those of ECMA-335, which defines the format. */
export function openAssembly(file: Buffer): Assembly {
  const tables = new Tables(file);
  return {
    entries: () => readEntries(tables, file.includes("CallerLineNumberAttribute")),
    type: (row) => readType(tables, row),
  };
}

function readEntries(tables: Tables, mayTakeLines: boolean): TypeEntry[] {
  const entries: TypeEntry[] = [];
  for (let row = 1; row <= tables.count("TypeDef"); row++) {
    if (!typeAccess(tables, row)) continue;
    const fullName = typeName(tables, { table: "TypeDef", row });
    if (canBeSpelled(fullName))
      entries.push({
        fullName,
        position: row,
        extensionMethods: extensionMethods(tables, row),
        lineTakers: mayTakeLines ? lineTakers(tables, row) : [],
      });
  }
  return entries;
}

function extensionMethods(tables: Tables, type: number): string[] {
  if (!attributesOf(tables, { table: "TypeDef", row: type }).has("Extension")) return [];
  const names = tables
    .run("TypeDef", type, "methods", "MethodDef")
    .filter((row) => memberAccess(tables.number("MethodDef", row, "flags")))
    .filter((row) => attributesOf(tables, { table: "MethodDef", row }).has("Extension"))
    .map((row) => tables.string("MethodDef", row, "name"));
  return [...new Set(names)].filter(canBeSpelled);
}

function lineTakers(tables: Tables, type: number): string[] {
  const takesLine = (row: number): boolean =>
    attributesOf(tables, { table: "Param", row }).has("CallerLineNumber");
  return tables
    .run("TypeDef", type, "methods", "MethodDef")
    .filter((row) => memberAccess(tables.number("MethodDef", row, "flags")))
    .filter((row) => tables.run("MethodDef", row, "parameters", "Param").some(takesLine))
    .map((row) => tables.string("MethodDef", row, "name"))
    .map((name) => (name === ".ctor" ? tables.string("TypeDef", type, "name").replace(/`.*/, "") : name));
}

function readType(tables: Tables, row: number): LibraryType {
  const token: Token = { table: "TypeDef", row };
  const fullName = typeName(tables, token);
  const flags = tables.number("TypeDef", row, "flags");
  const isInterface = (flags & INTERFACE) !== 0;
  const owner: Owner = {
    tables,
    token,
    isInterface,
    attributes: attributesOf(tables, token),
    nullableContext: nullableContext(tables, token, 0),
    explicitInterfaces: isInterface ? readExplicitInterfaces(tables, token) : new Map(),
  };
  const base = readBase(owner);
  const kind = isInterface ? "interface" : kindFromBase(fullName, base);
  const members = readMembers(owner);
  return {
    fullName,
    kind,
    access: typeAccess(tables, row) ?? "public",
    modifiers: [
      ...typeModifiers(kind, flags, owner.attributes),
      ...(isRecord(owner) ? ["record"] : []),
      ...(isObsolete(owner.attributes) ? ["obsolete"] : []),
    ],
    typeParameters: readTypeParameters(tables, token, owner.nullableContext),
    base,
    interfaces: readInterfaces(owner),
    members: kind === "delegate" ? members.filter((member) => member.kind !== "constructor") : members,
  };
}

function nullableContext(tables: Tables, type: Token, depth: number): number {
  const own = nullableContextOf(attributesOf(tables, type));
  if (own !== undefined) return own;
  const containing = containingType(tables, type, depth);
  return containing ? nullableContext(tables, containing, depth + 1) : OBLIVIOUS;
}

function readBase({ tables, token, attributes, nullableContext }: Owner): TypeReference | undefined {
  const base = tables.token("TypeDef", token.row, "base");
  return base.row === 0
    ? undefined
    : unannotated(annotate(typeOfToken(tables, base), attributes, nullableContext));
}

function readInterfaces({ tables, token, nullableContext }: Owner): TypeReference[] {
  return tables.find("InterfaceImpl", "type", token).flatMap((row) => {
    const type = typeOfToken(tables, tables.token("InterfaceImpl", row, "interface"));
    if (type.kind !== "named" || hiddenInterfaces(tables).has(type.name)) return [];
    return unannotated(
      annotate(type, attributesOf(tables, { table: "InterfaceImpl", row }), nullableContext),
    );
  });
}

/** A base list cannot hold `T?` (CS1521), though its type arguments can. */
function unannotated(type: TypeReference): TypeReference {
  const { annotated, ...rest } = type;
  return rest;
}

const hiddenInterfaces = memoize((tables: Tables): ReadonlySet<string> => {
  const hidden = new Set<string>();
  for (let row = 1; row <= tables.count("TypeDef"); row++) {
    const isInterface = tables.number("TypeDef", row, "flags") & INTERFACE;
    if (isInterface && !typeAccess(tables, row)) hidden.add(typeName(tables, { table: "TypeDef", row }));
  }
  return hidden;
});

function kindFromBase(fullName: string, base: TypeReference | undefined): LibraryType["kind"] {
  switch (base?.kind === "named" ? base.name : undefined) {
    case "System.Enum":
      return "enum";
    case "System.MulticastDelegate":
      return "delegate";
    case "System.ValueType":
      return fullName === "System.Enum" ? "class" : "struct";
    default:
      return "class";
  }
}

function typeModifiers(kind: LibraryType["kind"], flags: number, attributes: Attributes): string[] {
  if (kind === "struct") {
    return [
      ...(attributes.has("IsReadOnly") ? ["readonly"] : []),
      ...(attributes.has("IsByRefLike") ? ["ref"] : []),
    ];
  }
  if (kind !== "class") return [];
  if (flags & ABSTRACT) return flags & SEALED ? ["static"] : ["abstract"];
  return flags & SEALED ? ["sealed"] : [];
}

/** Nothing marks a record but its methods: a class has `<Clone>$`, and a struct a generated `==`. */
function isRecord({ tables, token }: Owner): boolean {
  return tables.run("TypeDef", token.row, "methods", "MethodDef").some((row) => {
    const name = tables.string("MethodDef", row, "name");
    if (name === "<Clone>$") return true;
    return (
      name === "op_Equality" && attributesOf(tables, { table: "MethodDef", row }).has("CompilerGenerated")
    );
  });
}
