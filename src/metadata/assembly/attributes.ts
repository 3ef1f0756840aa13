import { cached, memoize } from "../../base/memoize.js";
import type { Cursor } from "./cursor.js";
import { stringLiteral } from "./literals.js";
import type { Token } from "./schema.js";
import type { Tables } from "./tables.js";
import { typeName } from "./type-names.js";

/**
 * The attributes that the language gives a meaning to, by name with no namespace and no `Attribute`.
 * Each gives a cursor at its first argument.
 */
export type Attributes = ReadonlyMap<string, () => Cursor>;

export const NO_ATTRIBUTES: Attributes = new Map();

const LANGUAGE_ATTRIBUTE =
  /^System(?:\.Runtime\.CompilerServices|\.Diagnostics(?:\.CodeAnalysis)?|\.Reflection)?\.(\w+)Attribute$/;

type Argument = "none" | "bool" | "int" | "string";

/** Those that are passed on as C# text. */
const WRITTEN_ATTRIBUTES = new Map<string, Argument>([
  ["CallerFilePath", "none"],
  ["CallerLineNumber", "none"],
  ["CallerMemberName", "none"],
  ["CallerArgumentExpression", "string"],
  ["AllowNull", "none"],
  ["DisallowNull", "none"],
  ["MaybeNull", "none"],
  ["NotNull", "none"],
  ["MaybeNullWhen", "bool"],
  ["NotNullWhen", "bool"],
  ["DoesNotReturnIf", "bool"],
  ["NotNullIfNotNull", "string"],
  ["DoesNotReturn", "none"],
  ["Obsolete", "none"],
  ["Conditional", "none"],
  ["OverloadResolutionPriority", "int"],
]);

const namesByConstructor = memoize((_: Tables) => new Map<number, string>());

export function attributesOf(tables: Tables, owner: Token): Attributes {
  const rows = tables.find("CustomAttribute", "parent", owner);
  if (rows.length === 0) return NO_ATTRIBUTES;
  return new Map(rows.map((row) => [attributeName(tables, row), () => argumentsOf(tables, row)]));
}

function argumentsOf(tables: Tables, row: number): Cursor {
  const cursor = tables.blob("CustomAttribute", row, "value");
  cursor.skip(2);
  return cursor;
}

/** Empty for an attribute that means nothing to the language. */
function attributeName(tables: Tables, row: number): string {
  return cached(namesByConstructor(tables), tables.number("CustomAttribute", row, "method"), () => {
    const type = declaringType(tables, tables.token("CustomAttribute", row, "method"));
    const isNamed = type.table === "TypeDef" || type.table === "TypeRef";
    return isNamed ? (LANGUAGE_ATTRIBUTE.exec(typeName(tables, type))?.[1] ?? "") : "";
  });
}

/** Of a MethodDef or MemberRef. */
export function declaringType(tables: Tables, method: Token): Token {
  if (method.table === "MemberRef") return tables.token("MemberRef", method.row, "parent");
  return { table: "TypeDef", row: tables.lastBelow("TypeDef", "methods", method.row + 1) };
}

export function writtenAttributes(attributes: Attributes): string[] {
  const written: string[] = [];
  for (const [name, read] of attributes) {
    const argument = WRITTEN_ATTRIBUTES.get(name);
    if (!argument || (name === "Obsolete" && !isObsolete(attributes))) continue;
    written.push(argument === "none" ? name : `${name}(${argumentText(argument, read())})`);
  }
  return written;
}

/** The compiler adds an Obsolete of its own to keep older compilers from a feature, and ignores it itself. */
export function isObsolete(attributes: Attributes): boolean {
  const read = attributes.get("Obsolete");
  const mayBeGuard = attributes.has("CompilerFeatureRequired") || attributes.has("IsByRefLike");
  return !!read && !(mayBeGuard && isGuard(read()));
}

function isGuard(obsolete: Cursor): boolean {
  return obsolete.remaining > 2 && /this version of your compiler\.$/.test(obsolete.serializedString() ?? "");
}

function argumentText(argument: Exclude<Argument, "none">, cursor: Cursor): string {
  switch (argument) {
    case "bool":
      return String(cursor.uint8() !== 0);
    case "int":
      return String(cursor.uint32() | 0);
    case "string":
      return stringLiteral(cursor.serializedString() ?? "");
  }
}
