import type { BoundMember, Member, NamedType, Type, TypeParameter, TypeSymbol } from "./symbols.js";
import { memoize } from "../../base/memoize.js";

export const UNKNOWN: Type = { kind: "unknown" };
export const TYPELESS: Type = { kind: "typeless" };

/** The framework type behind each keyword. */
export const KEYWORD_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    bool: "Boolean",
    byte: "Byte",
    sbyte: "SByte",
    char: "Char",
    short: "Int16",
    ushort: "UInt16",
    int: "Int32",
    uint: "UInt32",
    long: "Int64",
    ulong: "UInt64",
    nint: "IntPtr",
    nuint: "UIntPtr",
    float: "Single",
    double: "Double",
    decimal: "Decimal",
    string: "String",
    object: "Object",
    void: "Void",
  }).map(([keyword, name]) => [keyword, `System.${name}`]),
);

const KEYWORDS = new Map([...KEYWORD_TYPES].map(([keyword, name]) => [name, keyword]));

/** `int` for `System.Int32`. */
export function keywordOf(type: Type): string | undefined {
  return type.kind === "named" ? KEYWORDS.get(type.symbol.key) : undefined;
}

/** A type as its own code sees it: `Box<T>`. */
export const instanceType = memoize((symbol: TypeSymbol): NamedType => ({
  kind: "named",
  symbol,
  args: symbol.allTypeParameters.map(parameterType),
}));

export function parameterType(parameter: TypeParameter): Type {
  return { kind: "parameter", parameter };
}

/** A member as its own type sees it. */
export function asDeclared<M extends Member>(member: M): BoundMember<M> {
  return { member, owner: instanceType(member.owner) };
}

/** Whether a type is the library type with this metadata name, whatever its arguments. */
export function isNamed(type: Type | undefined, metadataName: string): boolean {
  return type?.kind === "named" && type.symbol.key === metadataName;
}

export function symbolOf(type: Type | undefined): TypeSymbol | undefined {
  return type?.kind === "named" ? type.symbol : undefined;
}

export function isInterface(type: Type | undefined): boolean {
  return symbolOf(type)?.kind === "interface";
}

/** The `T` of a `Nullable<T>`, and any other type itself. */
export function withoutNullable(type: Type): Type {
  return type.kind === "named" && isNamed(type, "System.Nullable`1") ? (type.args[0] ?? UNKNOWN) : type;
}

/** The elements of a tuple type, however many. */
export function tupleElements(type: Type): readonly Type[] | undefined {
  if (type.kind !== "named" || !type.symbol.key.startsWith("System.ValueTuple`")) return undefined;
  const rest = type.args[7];
  return rest ? [...type.args.slice(0, 7), ...(tupleElements(rest) ?? [rest])] : type.args;
}

export function isValueType(type: Type): boolean {
  if (type.kind === "named") return type.symbol.kind === "struct" || type.symbol.kind === "enum";
  return (
    type.kind === "parameter" &&
    type.parameter.keywords.some((word) => word === "struct" || word === "unmanaged")
  );
}

export function isReferenceType(type: Type, depth = 0): boolean {
  if (type.kind === "named") return !isValueType(type);
  if (type.kind !== "parameter") return ["array", "anonymous", "dynamic"].includes(type.kind);
  const { keywords, constraints } = type.parameter;
  const impliesClass = (constraint: Type): boolean =>
    constraint.kind === "parameter"
      ? depth < 8 && isReferenceType(constraint, depth + 1)
      : symbolOf(constraint)?.kind === "class" && !isNamed(constraint, "System.Enum");
  return keywords.some((word) => word.startsWith("class")) || constraints.some(impliesClass);
}

/** The types that a type is built from, one level down. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "named":
    case "unread":
      return type.args;
    case "array":
    case "pointer":
      return [type.element];
    case "anonymous":
      return [...type.members.values()];
    default:
      return [];
  }
}

/** Whether a type, or any type that it is built from, passes a test. */
export function mentions(type: Type, test: (part: Type) => boolean): boolean {
  return test(type) || partsOf(type).some((part) => mentions(part, test));
}

/** Whether a type is, or holds, a type parameter. */
export function isOpenType(type: Type): boolean {
  return mentions(type, ({ kind }) => kind === "parameter");
}

/** A type, and every type that it is built from. */
export function flatten(type: Type): Type[] {
  return [type, ...partsOf(type).flatMap(flatten)];
}

export function isUncertain(type: Type): boolean {
  return mentions(type, (part) => part.kind === "unknown" || part.kind === "unread");
}

export type Substitution = ReadonlyMap<TypeParameter, Type>;

export function substitution(parameters: readonly TypeParameter[], args: readonly Type[]): Substitution {
  const map = new Map<TypeParameter, Type>();
  parameters.forEach((parameter, index) => map.set(parameter, args[index] ?? UNKNOWN));
  return map;
}

export function substitutionOf(type: NamedType): Substitution {
  return substitution(type.symbol.allTypeParameters, type.args);
}

export function substitute(type: Type, map: Substitution): Type {
  if (map.size === 0) return type;
  switch (type.kind) {
    case "parameter": {
      const argument = map.get(type.parameter);
      if (!argument) return type;
      return type.annotated && !isValueType(argument) ? { ...argument, annotated: true } : argument;
    }
    case "named":
    case "unread":
      return type.args.length ? { ...type, args: type.args.map((arg) => substitute(arg, map)) } : type;
    case "array":
    case "pointer":
      return { ...type, element: substitute(type.element, map) };
    default:
      return type;
  }
}

/** A type from a member's declaration, as seen through a constructed type. */
export function seenThrough(owner: NamedType, type: Type): Type {
  const isPlain = owner.args.length === 0 || (type.kind === "named" && type.args.length === 0);
  return isPlain ? type : substitute(type, substitutionOf(owner));
}

/**
 * Equal for types that are the same in a signature. A type parameter counts by its place, so a key means
 * something only beside keys seen from the same type. An unread type counts by its simple name.
 */
export function typeKey(type: Type): string {
  if (type.kind === "named" && type.args.length === 0) return type.symbol.key;
  const args = partsOf(type).map(typeKey).join(",");
  switch (type.kind) {
    case "named":
      return `${type.symbol.key}<${args}>`;
    case "unread":
      return `?${type.name.slice(type.name.lastIndexOf(".") + 1)}<${args}>`;
    case "array":
      return `${args}[${type.rank}]`;
    case "parameter":
      return `${type.parameter.of === "method" ? "!!" : "!"}${type.parameter.index}`;
    case "dynamic":
      return "System.Object";
    default:
      return `${type.kind}(${args})`;
  }
}

/** Whether two types are known to be the same. */
export function sameType(one: Type, other: Type): boolean {
  if (one.kind === "parameter" && other.kind === "parameter") return one.parameter === other.parameter;
  if (one.kind === "named" && other.kind === "named") {
    return one.symbol.key === other.symbol.key && sameTypes(one.args, other.args);
  }
  if (one.kind === "unknown" || one.kind === "typeless" || (one.kind === "unread" && !one.name)) return false;
  return typeKey(one) === typeKey(other) && sameTypes(partsOf(one), partsOf(other));
}

export function sameTypes(ones: readonly Type[], others: readonly Type[]): boolean {
  return ones.length === others.length && ones.every((one, index) => sameType(one, others[index] ?? UNKNOWN));
}

/** The one type that all of these are, or unknown. */
export function agreedType(types: readonly Type[]): Type {
  const [first, ...rest] = types;
  return first && rest.every((type) => sameType(first, type)) ? first : UNKNOWN;
}

/** A type with simple names, for messages. */
export function typeLabel(type: Type): string {
  const args = partsOf(type).map(typeLabel);
  switch (type.kind) {
    case "named": {
      const own = args.slice(args.length - type.symbol.arity);
      return keywordOf(type) ?? type.symbol.name + (own.length ? `<${own.join(", ")}>` : "");
    }
    case "unread":
      return type.name + (args.length ? `<${args.join(", ")}>` : "");
    case "array":
      return `${args.join("")}[${",".repeat(type.rank - 1)}]`;
    case "parameter":
      return type.parameter.name;
    default:
      return type.kind;
  }
}

/** A member of a struct may change it in place, which it would not do to a copy. */
export function mayChangeInPlace(type: Type): boolean {
  const symbol = symbolOf(withoutNullable(type));
  return (
    !isReferenceType(type) &&
    !keywordOf(withoutNullable(type)) &&
    symbol?.kind !== "enum" &&
    !symbol?.modifiers.has("readonly")
  );
}
