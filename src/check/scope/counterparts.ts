import { addTo, unique } from "../../base/collections.js";
import { memberOf } from "../../model/symbols/source-member.js";
import {
  isSourceType,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { partsOf } from "../../model/symbols/types.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { Origin } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { memoize } from "../../base/memoize.js";
import type { Obstacle } from "../../model/obstacle.js";

/** A declaration is known across versions by where its name stood in the first. United ones share one id. */
const idsOf = memoize((draft: Draft): ((origin: Origin) => string) => {
  const parents = new Map<string, string>();
  const rootOf = (key: string): string => {
    let root = key;
    for (let next = parents.get(root); next !== undefined; next = parents.get(root)) root = next;
    return root;
  };
  const idOf = ({ file, start }: Origin): string => rootOf(`${start} ${file.path}`);
  for (const [first, ...rest] of draft.unions) {
    for (const other of rest) if (first && idOf(other) !== idOf(first)) parents.set(idOf(other), idOf(first));
  }
  return idOf;
});

function namesOf(symbol: Member | TypeSymbol): Node[] {
  return symbol.declarations.map((each) => ("node" in each ? each.name : (each.get("name") ?? each)));
}

function oldIds(draft: Draft, names: readonly Place[]): string[] {
  return names.map(idsOf(draft));
}

function newIds(draft: Draft, names: readonly Place[]): string[] {
  return names.flatMap((name) => draft.originOf(name) ?? []).map(idsOf(draft));
}

/** Whether a name of the draft's model is, copies, stands for or was united with a name from before. */
export function sameName(draft: Draft, old: Place, now: Place): boolean {
  return newIds(draft, [now])[0] === oldIds(draft, [old])[0];
}

/** The same for two members or two types. */
export function corresponds<S extends Member | TypeSymbol>(draft: Draft, old: S, now: S): boolean {
  if (old === now || ("key" in old && "key" in now && old.key === now.key)) return true;
  const ids = oldIds(draft, namesOf(old));
  return newIds(draft, namesOf(now)).some((id) => ids.includes(id));
}

const declarationsById = memoize((draft: Draft) => {
  const types = new Map<string, SourceType[]>();
  const members = new Map<string, SourceMember[]>();
  for (const type of draft.model.typesInAll(draft.changedFiles)) {
    for (const id of unique(newIds(draft, namesOf(type)))) addTo(types, id, type);
    for (const member of type.members)
      for (const id of unique(newIds(draft, namesOf(member)))) addTo(members, id, member);
  }
  return { types, members };
});

/** What a type has become: itself, its renamed self, or the type that it was united with. */
export function typeNow(draft: Draft, old: TypeSymbol): TypeSymbol | undefined {
  const same = isSourceType(old) ? draft.model.typeByKey(old.key) : old;
  if (same || !isSourceType(old)) return same;
  const [id = ""] = oldIds(draft, [old.nameNode]);
  const united = draft.unions.flat().filter((origin) => idsOf(draft)(origin) === id);
  const untouched = (): SourceType[] =>
    united
      .flatMap((origin) => draft.tokensNow({ ...origin, end: origin.start }))
      .flatMap((name) => (name.parent && draft.model.typeOf(name.parent)) ?? []);
  return declarationsById(draft).types.get(id)?.[0] ?? untouched()[0];
}

export function typeBefore(draft: Draft, now: SourceType): SourceType | undefined {
  const declaration = (): Node | undefined => draft.tokensBefore(now.nameNode)[0]?.parent;
  const same = draft.before.typeByKey(now.key);
  const renamed = same ? undefined : declaration();
  return same ?? (renamed && draft.before.typeOf(renamed));
}

/** What a member has become: nothing, one member, or a copy in each of several types. */
export function membersNow(draft: Draft, old: Member): Member[] {
  if (old.declarations.length === 0) return [old];
  const inChanged = oldIds(draft, namesOf(old)).flatMap(
    (id) => declarationsById(draft).members.get(id) ?? [],
  );
  const inPlace = namesOf(old).filter((name) => draft.model.fileAt(name.file.path) === name.file);
  return unique([...inPlace.flatMap((name) => memberOf(draft.model, name) ?? []), ...inChanged]);
}

/** The member whose declaration, or name, a member of the draft's model was made from. */
export function memberBefore(draft: Draft, now: Member | undefined): Member | undefined {
  if (!now || now.declarations.length === 0) return now;
  return namesOf(now)
    .flatMap((name) => draft.tokensBefore(name))
    .map((name) => memberOf(draft.before, name))
    .find(Boolean);
}

/** Whether a type is what another has become. A type parameter may have been put in, or taken out, for anything. */
export function sameTypeAcross(draft: Draft, old: Type, now: Type): boolean {
  if ([old.kind, now.kind].some((kind) => kind === "parameter" || kind === "unknown")) return true;
  if (old.kind !== now.kind) return false;
  if (old.kind === "named" && now.kind === "named" && !corresponds(draft, old.symbol, now.symbol))
    return false;
  const parts = partsOf(now);
  return partsOf(old).every((part, index) => !parts[index] || sameTypeAcross(draft, part, parts[index]));
}

/** A type from before the change, in the symbols of the draft's model. */
export function translateType(draft: Draft, old: Type): Type {
  const args = partsOf(old).map((part) => translateType(draft, part));
  if (old.kind === "named") return { ...old, symbol: typeNow(draft, old.symbol) ?? old.symbol, args };
  return old.kind === "array" && args[0] ? { ...old, element: args[0] } : old;
}

/** What was found in the model of a draft, at the place that the user has. */
export function placedBefore<T extends Obstacle>(draft: Draft, found: T): T {
  const file = draft.model.fileAt(found.place.file.path);
  const place = file && draft.placeBefore({ file, start: found.place.start, end: found.place.end });
  return { ...found, place: place ?? found.place };
}
