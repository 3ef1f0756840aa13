import { globalAliasesOf } from "../binding/names/scopes.js";
import { addTo, unique, uniqueBy } from "../../base/collections.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Model } from "../model.js";
import type { NamedType, SourceType, Type, TypeSymbol, BoundMember } from "../symbols/symbols.js";
import { instanceType, isNamed, seenThrough, symbolOf, typeKey } from "../symbols/types.js";
import { memoize, memoizeIn } from "../../base/memoize.js";

/** Far above any real hierarchy. It ends the walk of a circular or ever-growing one, which does not compile. */
const MOST_SUPERTYPES = 1000;

export function baseOf(type: NamedType): Type | undefined {
  const { base } = type.symbol;
  return base && seenThrough(type, base);
}

/** A type, its base, and so on up to `object` or to an unread type. */
export function baseChain(type: Type): Type[] {
  const chain: Type[] = [];
  findInBaseChain(type, (each) => void chain.push(each));
  return chain;
}

/** The first answer that a type of that chain gives. The bases above it are not bound. */
export function findInBaseChain<T>(type: Type, ask: (each: Type) => T | undefined): T | undefined {
  const seen = new Set<TypeSymbol | undefined>();
  let at: Type | undefined = type;
  while (at && !seen.has(symbolOf(at))) {
    seen.add(symbolOf(at));
    const answer = ask(at);
    if (answer !== undefined) return answer;
    at = at.kind === "named" ? baseOf(at) : undefined;
  }
  return undefined;
}

/** The symbols of a class's base chain. */
export function classChain(symbol: TypeSymbol): TypeSymbol[] {
  const chain = new Set<TypeSymbol>();
  for (let at: TypeSymbol | undefined = symbol; at && !chain.has(at); at = symbolOf(at.base)) chain.add(at);
  return [...chain];
}

/** The base class that a type lists, which is not `object`. */
export function listedBase(symbol: TypeSymbol): Type | undefined {
  return symbol.kind === "class" && !isNamed(symbol.base, "System.Object") ? symbol.base : undefined;
}

/** The same, unless that is unread and has an interface's name. Whether it is one, the check asks. */
export function likelyBase(symbol: TypeSymbol): Type | undefined {
  const base = listedBase(symbol);
  return base?.kind === "unread" && /(^|[.:])I\p{Lu}\p{Ll}[^.]*$/u.test(base.name) ? undefined : base;
}

/** The interfaces that a type lists and those that they inherit, but not those that come with its base class. */
export function ownInterfaces(type: NamedType): readonly Type[] {
  return declaredInterfaces(type.symbol).map((each) => seenThrough(type, each));
}

const declaredInterfaces = memoize((symbol: TypeSymbol): readonly Type[] => {
  const found = new Map(symbol.interfaces.map((each) => [typeKey(each), each]));
  for (const each of found.values()) {
    if (each.kind !== "named" || found.size > MOST_SUPERTYPES) continue;
    for (const parent of each.symbol.interfaces.map((listed) => seenThrough(each, listed))) {
      if (!found.has(typeKey(parent))) found.set(typeKey(parent), parent);
    }
  }
  return [...found.values()];
});

/** A type itself, its base classes, and then all its interfaces. Any of them may be unread. */
export const supertypesOf = memoize((type: NamedType): readonly Type[] => {
  const own = instanceType(type.symbol);
  if (type !== own)
    return [
      type,
      ...supertypesOf(own)
        .slice(1)
        .map((each) => seenThrough(type, each)),
    ];
  const chain = baseChain(type);
  const interfaces = chain
    .filter((each) => each.kind === "named")
    .filter(({ symbol }) => declaredInterfaces(symbol).length > 0)
    .flatMap(ownInterfaces);
  return [...chain, ...uniqueBy(interfaces, typeKey)];
});

/** The same for any type: a type parameter has those of its constraints, and an array those of its elements' lists. */
export function allSupertypes(model: Model, type: Type, depth = 0): readonly Type[] {
  const above = (types: readonly Type[]): Type[] =>
    types.flatMap((each) => allSupertypes(model, each, depth + 1));
  switch (type.kind) {
    case "named":
      return type.symbol.kind === "interface"
        ? [...supertypesOf(type), model.framework("object")]
        : supertypesOf(type);
    case "parameter":
      return [type, ...above(depth < 8 ? type.parameter.constraints : []), model.framework("object")];
    case "array": {
      const lists = type.rank === 1 ? ["IList`1", "IReadOnlyList`1"] : [];
      const generic = lists.map((name) =>
        model.framework(`System.Collections.Generic.${name}`, type.element),
      );
      return [type, ...above([model.framework("System.Array"), ...generic])];
    }
    default:
      return [type, model.framework("object")];
  }
}

/** Each construction of `ancestor` among a type's supertypes: a class may implement `I<A>` and `I<B>`. */
export function constructionsOf(type: NamedType, ancestor: TypeSymbol): NamedType[] {
  return supertypesOf(type).filter((each): each is NamedType => symbolOf(each)?.key === ancestor.key);
}

/** `ancestor` with the type arguments that a type gives it. */
export function asAncestor(symbol: TypeSymbol, ancestor: TypeSymbol): NamedType | undefined {
  return constructionsOf(instanceType(symbol), ancestor)[0];
}

/** Whether a type is another, derives from it or implements it. */
export function isSubtype(symbol: TypeSymbol, ancestor: TypeSymbol): boolean {
  return asAncestor(symbol, ancestor) !== undefined;
}

/** A base class or interface that could not be read, and so may have any members. */
export function unreadSupertype(symbol: TypeSymbol): Type | undefined {
  return supertypesOf(instanceType(symbol)).find((each) => each.kind !== "named");
}

/** The types of the workspace that list a type, as their base or as an interface. */
export const directSubtypes = memoizeIn((model: Model, symbol: TypeSymbol): readonly SourceType[] => {
  const names = [symbol.name, ...globalAliasesOf(model, symbol.name)];
  const files = unique(names.flatMap((name) => model.filesWith("headerWords", name)));
  return unique(files.flatMap((file) => subtypesIn(model, file).get(symbol.key) ?? []));
});

/** The types of a file, by the key of each type that they list. */
const subtypesIn = memoizeIn((model: Model, file: SourceFile): ReadonlyMap<string, readonly SourceType[]> => {
  const table = new Map<string, SourceType[]>();
  for (const type of model.typesIn(file))
    for (const listed of [type.base, ...type.interfaces])
      if (listed?.kind === "named") addTo(table, listed.symbol.key, type);
  return table;
});

/** Every type of the workspace below a type, nearest first. */
export const subtypesOf = memoizeIn((model: Model, symbol: TypeSymbol): readonly SourceType[] => {
  const found = new Set(directSubtypes(model, symbol));
  for (const each of found) for (const below of directSubtypes(model, each)) found.add(below);
  return [...found].filter((each) => each !== symbol);
});

/** The classes and structs that list an interface, or one that inherits it. Their subclasses inherit their mapping. */
export function implementersOf(model: Model, iface: TypeSymbol): SourceType[] {
  const lists = (type: SourceType): boolean =>
    ownInterfaces(instanceType(type)).some((each) => symbolOf(each) === iface);
  return subtypesOf(model, iface).filter((type) => type.kind !== "interface" && lists(type));
}

/** A type with all its supertypes and subtypes, whose members a new name in it could clash with. */
export const relativesOf = memoizeIn((model: Model, symbol: TypeSymbol): readonly TypeSymbol[] => [
  symbol,
  ...supertypeSymbols(symbol),
  ...subtypesOf(model, symbol),
]);

/** The base classes and interfaces of a type that could be read. */
export function supertypeSymbols(type: TypeSymbol | undefined): TypeSymbol[] {
  const supertypes = type ? supertypesOf(instanceType(type)).slice(1) : [];
  return supertypes.filter((each) => each.kind === "named").map(({ symbol }) => symbol);
}

/** A type and its base classes, as far as they could be read. */
export function baseSymbols(type: TypeSymbol): TypeSymbol[] {
  return classChain(type);
}

/** An interface, and those of the workspace that inherit it. */
export function withDerivedInterfaces(model: Model, iface: SourceType): SourceType[] {
  return [iface, ...subtypesOf(model, iface)].filter(({ kind }) => kind === "interface");
}

/** A member whose owner is written in the type parameters of a generic type, as one construction of that type sees it. */
export function memberThrough(type: NamedType, { member, owner }: BoundMember): BoundMember {
  return { member, owner: { ...owner, args: owner.args.map((each) => seenThrough(type, each)) } };
}

/** The types of a base list that were read. */
export function parentsOf(type: TypeSymbol): TypeSymbol[] {
  return unique([listedBase(type), ...type.interfaces].flatMap((parent) => symbolOf(parent) ?? []));
}
