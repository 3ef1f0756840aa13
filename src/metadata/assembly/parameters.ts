import type { LibraryParameter, RefKind } from "../types.js";
import { annotate } from "./annotations.js";
import { attributesOf, NO_ATTRIBUTES, writtenAttributes, type Attributes } from "./attributes.js";
import { decimalLiteral, literal } from "./literals.js";
import { PRIMITIVES, withoutModifiers, type SignatureType } from "./signatures.js";
import type { Tables } from "./tables.js";

// II.23.1.13
const IN = 0x01;
const OUT = 0x02;
const OPTIONAL = 0x10;

const PRIMITIVE_NAMES = new Set(Object.values(PRIMITIVES).map((name) => `System.${name}`));

/** The Param rows of a method by position: 0 is what it returns. Any of them may be missing. */
export function parameterRows(tables: Tables, method: number): ReadonlyMap<number, number> {
  const rows = tables.run("MethodDef", method, "parameters", "Param");
  return new Map(rows.map((row) => [tables.number("Param", row, "sequence"), row]));
}

export function parameterAttributes(tables: Tables, row: number | undefined): Attributes {
  return row === undefined ? NO_ATTRIBUTES : attributesOf(tables, { table: "Param", row });
}

export function readParameter(
  tables: Tables,
  row: number | undefined,
  type: SignatureType,
  nullableContext: number,
): LibraryParameter {
  const attributes = parameterAttributes(tables, row);
  const flags = row === undefined ? 0 : tables.number("Param", row, "flags");
  return {
    name: row === undefined ? "" : tables.string("Param", row, "name"),
    type: annotate(type, attributes, nullableContext),
    refKind: parameterRefKind(type, flags, attributes),
    isParams: attributes.has("ParamArray") || attributes.has("ParamCollection"),
    defaultValue:
      row !== undefined && flags & OPTIONAL ? defaultValue(tables, row, type, attributes) : undefined,
    attributes: writtenAttributes(attributes),
  };
}

/** Of a field, a property, or what a method returns. */
export function valueRefKind(type: SignatureType, attributes: Attributes): RefKind {
  if (withoutModifiers(type).kind !== "by-reference") return "";
  return attributes.has("IsReadOnly") ? "ref readonly" : "ref";
}

function parameterRefKind(type: SignatureType, flags: number, attributes: Attributes): RefKind {
  if (withoutModifiers(type).kind !== "by-reference") return "";
  if ((flags & (IN | OUT)) === OUT) return "out";
  if (attributes.has("RequiresLocation")) return "ref readonly";
  return attributes.has("IsReadOnly") ? "in" : "ref";
}

function defaultValue(tables: Tables, row: number, declared: SignatureType, attributes: Attributes): string {
  const decimal = attributes.get("DecimalConstant");
  if (decimal) return decimalLiteral(decimal());
  const [constant] = tables.find("Constant", "parent", { table: "Param", row });
  if (constant === undefined) return "default";
  const constantType = PRIMITIVES[tables.number("Constant", constant, "type") & 0xff];
  const text = literal(constantType, tables.blob("Constant", constant, "value"));

  const type = passedType(declared);
  const underlying = type.kind === "named" && type.name === "System.Nullable`1" ? type.args[0] : undefined;
  if (text === "null") {
    const isStruct = type.kind === "named" && type.isValueType && !underlying;
    return isStruct || type.kind === "parameter" ? "default" : text;
  }
  const target = underlying ?? type;
  const isEnum = target.kind === "named" && target.isValueType && !PRIMITIVE_NAMES.has(target.name);
  return isEnum ? enumValue(target.name, text) : text;
}

function passedType(type: SignatureType): SignatureType {
  return type.kind === "modified" || type.kind === "by-reference" ? passedType(type.element) : type;
}

function enumValue(name: string, value: string): string {
  // An enum inside a generic type cannot be named without type arguments, but 0 converts to any enum.
  if (name.includes("`") && value === "0") return value;
  // A cast of a negative number needs parentheses (CS0075).
  return `(${name.replaceAll("+", ".")})${value.startsWith("-") ? `(${value})` : value}`;
}
