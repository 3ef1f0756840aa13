import type { LibraryTypeParameter } from "../types.js";
import { annotate, ANNOTATED, NOT_ANNOTATED, nullableFlags } from "./annotations.js";
import { attributesOf, type Attributes } from "./attributes.js";
import type { Token } from "./schema.js";
import { typeOfToken } from "./signatures.js";
import type { Tables } from "./tables.js";

// II.23.1.7
const VARIANCES = ["", "out", "in"] as const;
const REFERENCE_TYPE = 0x04;
const VALUE_TYPE = 0x08;
const DEFAULT_CONSTRUCTOR = 0x10;
const ALLOWS_REF_STRUCT = 0x20;

export function readTypeParameters(
  tables: Tables,
  owner: Token,
  nullableContext: number,
): LibraryTypeParameter[] {
  return tables.find("GenericParam", "owner", owner).map((row) => {
    const token: Token = { table: "GenericParam", row };
    const flags = tables.number("GenericParam", row, "flags");
    const constraints = tables.find("GenericParamConstraint", "owner", token).map((constraint) => {
      const type = typeOfToken(tables, tables.token("GenericParamConstraint", constraint, "type"));
      const attributes = attributesOf(tables, { table: "GenericParamConstraint", row: constraint });
      return annotate(type, attributes, nullableContext);
    });
    return {
      name: tables.string("GenericParam", row, "name"),
      variance: VARIANCES[flags & 3] ?? "",
      keywords: constraintKeywords(flags, attributesOf(tables, token), nullableContext),
      // `struct` is stored with a System.ValueType constraint, which C# cannot write (CS0702).
      constraints: constraints.filter((type) => type.kind !== "named" || type.name !== "System.ValueType"),
    };
  });
}

function constraintKeywords(flags: number, attributes: Attributes, nullableContext: number): string[] {
  const nullable = nullableFlags(attributes, nullableContext)();
  const keywords: string[] = [];
  if (flags & VALUE_TYPE) keywords.push(attributes.has("IsUnmanaged") ? "unmanaged" : "struct");
  else if (flags & REFERENCE_TYPE) keywords.push(nullable === ANNOTATED ? "class?" : "class");
  else if (nullable === NOT_ANNOTATED) keywords.push("notnull");
  if (flags & DEFAULT_CONSTRUCTOR && !(flags & VALUE_TYPE)) keywords.push("new()");
  if (flags & ALLOWS_REF_STRUCT) keywords.push("allows ref struct");
  return keywords;
}
