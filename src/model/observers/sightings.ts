import { addTo, unique } from "../../base/collections.js";
import { baseChain, subtypesOf } from "../hierarchy/hierarchy.js";
import { typeNodeOf } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import {
  isSourceType,
  isStatic,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeSymbol,
} from "../symbols/symbols.js";
import { flatten, instanceType, isNamed, mentions, symbolOf } from "../symbols/types.js";
import { valuesOfMember } from "./flow.js";
import { isSerializerState } from "./formats.js";
import type { Framework } from "./frameworks/framework.js";
import { observes, type Observer } from "./observer.js";
import { originsOf, type Extent, type Origin } from "./origins.js";
import { cached, memoize, memoizeIn } from "../../base/memoize.js";

/** An observer, and the types that it is given. */
export interface Sighting {
  readonly observer: Observer;
  readonly origins: readonly Origin[];
}

/** Equal for observers that differ only in their place. */
export const sortOf = memoize((observer: Observer): string =>
  observer.framework
    ? `${observer.framework.id} ${observer.kind} ${observer.certain} ${observer.views.map(({ option }) => option).join()}`
    : JSON.stringify({ ...observer, place: undefined }),
);

/** An observer of a type. One that is given only a derived class sees the type's members too, but not the type. */
export interface Hold {
  readonly observer: Observer;
  readonly isInherited: boolean;
  /** It is called back by a serializer, and so gets the type only if that has it. */
  readonly calledBy?: Framework;
}

/** Each type's observers, one of each sort. It takes in bases, subtypes and the types of members. */
export function tabulate(
  model: Model,
  sightings: readonly Sighting[],
): ReadonlyMap<SourceType, readonly Hold[]> {
  const table = new Map<SourceType, Hold[]>();
  const visited = new Map<TypeSymbol, Set<string>>();
  const isNew = (symbol: TypeSymbol, key: string): boolean => {
    const keys = cached(visited, symbol, () => new Set<string>());
    return !keys.has(key) && !!keys.add(key);
  };
  const pending = sightings.flatMap(({ observer, origins }) =>
    origins.map(({ type, below, inside }) => ({
      observer,
      symbol: type.symbol,
      extent: { below, inside: inside || !["reflection", "framework"].includes(observer.kind) },
    })),
  );
  for (const { observer, symbol, extent } of pending) {
    const sort = sortOf(observer);
    if (!isNew(symbol, `${sort} ${extent.below} ${extent.inside}`)) continue;
    const perhaps = observer.certain ? { ...observer, certain: false } : observer;
    for (const subtype of subtypesIn(model, symbol, extent))
      pending.push({ observer: perhaps, symbol: subtype, extent: { ...extent, below: false } });
    for (const each of baseChain(instanceType(symbol)).flatMap((base) => symbolOf(base) ?? [])) {
      if (!isSourceType(each)) continue;
      const isInherited = each !== symbol;
      if (isNew(each, `${sort} ${isInherited}`)) addTo(table, each, { observer, isInherited });
      const isOpened = extent.inside && isNew(each, `${sort} held`);
      for (const held of isOpened ? typesHeldBy(model, each, observer) : [])
        pending.push({ observer, symbol: held, extent: { below: true, inside: true } });
    }
  }
  return table;
}

/** That some value is an `IEnumerable` or an `Exception` says nothing of any one type of the workspace. */
function subtypesIn(model: Model, symbol: TypeSymbol, { below }: Extent): readonly SourceType[] {
  const isOpen = symbol.kind === "interface" || (symbol.kind === "class" && !symbol.modifiers.has("sealed"));
  return below && isOpen && isSourceType(symbol) ? subtypesOf(model, symbol) : [];
}

const PLAIN_TYPE = /^(string|bool|u?int|u?long|u?short|s?byte|char|float|double|decimal)[?[\]]*$/;

function typesHeldBy(model: Model, type: SourceType, observer: Observer): TypeSymbol[] {
  const isTaken = (member: SourceMember): boolean => {
    if ((member.kind !== "field" && member.kind !== "property") || isStatic(member)) return false;
    if (PLAIN_TYPE.test(typeNodeOf(member.node)?.text ?? "")) return false;
    return observes(observer, member);
  };
  // `class Orders : List<Order>` holds orders.
  const inherited = [type.base, ...type.interfaces].flatMap((each) =>
    each?.kind === "named" ? each.args : [],
  );
  return unique([
    ...type.members.filter(isTaken).flatMap((member) => typesIn(model, member)),
    ...sourceTypesIn(inherited),
  ]);
}

function sourceTypesIn(types: readonly Type[]): SourceType[] {
  return unique(types.flatMap(flatten).flatMap((part) => symbolOf(part) ?? [])).filter(isSourceType);
}

/** A member of type `object` holds whatever the code puts in it. */
const typesIn = memoizeIn((model: Model, member: SourceMember): readonly SourceType[] => {
  const isOpen = mentions(member.type, (part) => part.kind === "dynamic" || isNamed(part, "System.Object"));
  const stored =
    isOpen && !isSerializerState(member) ? originsOf(model, valuesOfMember(model, member)).types : [];
  return sourceTypesIn([member.type, ...stored.map(({ type }) => type)]);
});
