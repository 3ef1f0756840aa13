import { BadAssemblyError } from "./cursor.js";
import type { Token } from "./schema.js";
import type { Tables } from "./tables.js";

const MAX_NESTING = 64;

/** By the low three bits of a type's flags (II.23.1.15). `protected internal` is `protected` from outside. */
const TYPE_ACCESS = [
  undefined,
  "public",
  "public",
  undefined,
  "protected",
  undefined,
  undefined,
  "protected",
] as const;

/** The metadata name of a TypeDef or TypeRef. */
export function typeName(tables: Tables, token: Token, depth = 0): string {
  const { table, row } = token;
  if (table !== "TypeDef" && table !== "TypeRef")
    throw new BadAssemblyError(`a ${table} stands for a named type`);
  const name = tables.string(table, row, "name");
  const containing = containingType(tables, token, depth);
  if (containing) return `${typeName(tables, containing, depth + 1)}+${name}`;
  const namespace = tables.string(table, row, "namespace");
  return namespace === "" ? name : `${namespace}.${name}`;
}

export function containingType(tables: Tables, token: Token, depth: number): Token | undefined {
  if (depth > MAX_NESTING) throw new BadAssemblyError("a type is nested in itself");
  if (token.table === "TypeRef") {
    const scope = tables.token("TypeRef", token.row, "scope");
    return scope.table === "TypeRef" && scope.row > 0 ? scope : undefined;
  }
  const [nesting] = tables.find("NestedClass", "nested", token);
  if (nesting === undefined) return undefined;
  return { table: "TypeDef", row: tables.number("NestedClass", nesting, "containing") };
}

/** How another assembly sees a TypeDef: not at all, if it cannot see or spell every containing type. */
export function typeAccess(tables: Tables, row: number, depth = 0): "public" | "protected" | undefined {
  const access = TYPE_ACCESS[tables.number("TypeDef", row, "flags") & 7];
  if (!access || !canBeSpelled(tables.string("TypeDef", row, "name"))) return undefined;
  const containing = containingType(tables, { table: "TypeDef", row }, depth);
  return !containing || typeAccess(tables, containing.row, depth + 1) ? access : undefined;
}

/** Compilers keep their own types and members out of reach with names such as `<Clone>$`. */
export function canBeSpelled(name: string): boolean {
  return /^[^\s<>$@|]+$/.test(name);
}
