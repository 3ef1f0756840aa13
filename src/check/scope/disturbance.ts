import { covers } from "../../model/symbols/access.js";
import { levelOf, lookupMembers } from "../../model/binding/names/member-lookup.js";
import { unique, uniqueBy } from "../../base/collections.js";
import { rootOf, signatureKey } from "../../model/hierarchy/dispatch.js";
import { subtypesOf, supertypeSymbols } from "../../model/hierarchy/hierarchy.js";
import { extensionClassesNamed } from "../../model/uses/imports.js";
import { isPositional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  accessorOf,
  isSourceType,
  isStatic,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { asDeclared, instanceType, typeKey } from "../../model/symbols/types.js";
import type { Draft } from "../../edit/draft.js";
import { corresponds, typeBefore, typeNow } from "./counterparts.js";
import { runsSameCode, sameShapeAcross } from "./equivalence.js";
import { memoize } from "../../base/memoize.js";
import { placeKey } from "../../syntax/tree/queries.js";

/** A type before and after. A new one has no `old`, and one that is gone no `now`. */
export interface TypePair {
  readonly old: SourceType | undefined;
  readonly now: SourceType | undefined;
}

/** A name that code outside a type may find differently on it. */
export interface Shift {
  readonly name: string;
  readonly type: SourceType;
  /** What it found that it no longer finds as it was. */
  readonly lost: readonly Member[];
  /** What it finds now, where that may take a call over. */
  readonly rivals: readonly Member[];
}

/** How far a draft reaches, worked out by comparing declarations. */
export interface Disturbance {
  /** The types whose text changed. */
  readonly edited: readonly TypePair[];
  /** The types whose members or supertypes changed, and those below them. */
  readonly affected: readonly TypePair[];
  /** The names of the members and nested types that any of those gained, lost or changed. */
  readonly names: ReadonlySet<string>;
  readonly shifts: readonly Shift[];
}

export const disturbanceOf = memoize((draft: Draft): Disturbance => {
  const edited = editedTypes(draft);
  const keepsTypes = edited.every(({ old, now }) => !old || old.key === now?.key);
  const changes = edited
    .map((pair) => ({
      pair,
      names: changedNames(draft, pair, keepsTypes ? untouchedMembers(draft, pair) : new Map()),
    }))
    .filter(({ names }) => names);
  const names = new Set(changes.flatMap((change) => change.names ?? []));
  const reshaped = changes.map(({ pair }) => pair);
  const below = reshaped.flatMap(({ now }) => (now ? subtypesOf(draft.model, now) : []));
  const listed = new Set(reshaped.map(({ now }) => now));
  const affected = [
    ...reshaped,
    ...unique(below)
      .filter((now) => !listed.has(now))
      .map((now) => ({ old: typeBefore(draft, now), now })),
  ];
  const shifts = affected.flatMap((pair) => [...names].flatMap((name) => shiftOf(draft, pair, name) ?? []));
  return { edited, affected, names, shifts };
});

/** The members of the types whose text changed, on one side of the change. */
export function editedMembers(draft: Draft, side: keyof TypePair): SourceMember[] {
  return disturbanceOf(draft).edited.flatMap((pair) => pair[side]?.members ?? []);
}

function editedTypes(draft: Draft): TypePair[] {
  const textOf = (type: SourceType | undefined): string =>
    type?.declarations.map((node) => node.text).join() ?? "";
  const current = draft.model.typesInAll(draft.changedFiles);
  const pairs: TypePair[] = current.map((now) => ({ old: typeBefore(draft, now), now }));
  const paired = new Set(pairs.map(({ old }) => old));
  const earlier = draft.before.typesInAll(draft.versions.flatMap(({ before }) => before ?? []));
  for (const old of earlier.filter((each) => !paired.has(each))) {
    const now = typeNow(draft, old);
    pairs.push({ old, now: now && isSourceType(now) ? now : undefined });
  }
  return pairs.filter(({ old, now }) => old?.key !== now?.key || textOf(old) !== textOf(now));
}

/** All that a caller can tell of a member without running it. */
function headerOf(member: Member): string {
  const parameters = member.parameters.map(({ name, defaultValue, isParams, refKind }) => [
    name,
    defaultValue,
    isParams,
    refKind,
  ]);
  const accessors = member.accessors.map(({ kind, access }) => [kind, access]);
  const explicit = member.explicitInterface && typeKey(member.explicitInterface);
  const parts = [
    member.owner.kind,
    member.kind,
    member.access,
    [...member.modifiers],
    explicit,
    typeKey(member.type),
    // A second declaration of one signature joins the first, as an `#if` variant does.
    uniqueBy(member.declarations, ({ name }) => placeKey(name)).length,
  ];
  return [signatureKey(asDeclared(member)), parts, parameters, accessors].join(" ");
}

/**
 * The members whose text no edit has touched, each with what it has become. While no type is renamed, their
 * signatures need not be bound to be compared: a name in one that may now mean something else is checked as a site.
 */
function untouchedMembers(draft: Draft, { old, now }: TypePair): Map<Member, Member> {
  const frameOf = ({ kind, modifiers, allTypeParameters }: SourceType): string =>
    [kind, modifiers.has("readonly"), allTypeParameters.map(({ name }) => name)].join();
  const pairs = new Map<Member, Member>();
  if (!old || !now || frameOf(old) !== frameOf(now)) return pairs;
  for (const member of now.members) {
    const { node, declarations } = member;
    const origin = declarations.length === 1 && !isPositional(member) ? draft.originOf(node) : undefined;
    const isSame = ({ node: was, declarations: all }: SourceMember): boolean =>
      all.length === 1 && was.file === origin?.file && was.start === origin.start && was.text === node.text;
    const twin = origin && old.membersNamed(member.name).find(isSame);
    if (twin) pairs.set(twin, member);
  }
  return pairs;
}

/** Nothing if the type's shape is as it was. */
function changedNames(
  draft: Draft,
  { old, now }: TypePair,
  untouched: ReadonlyMap<Member, Member>,
): string[] | undefined {
  const stayed = new Set(untouched.values());
  const others = (now?.members ?? []).filter((member) => !stayed.has(member));
  const kept = new Map(others.map((member) => [headerOf(member), member]));
  const gone = (old?.members ?? []).filter((member) => {
    if (untouched.has(member)) return false;
    const twin = kept.get(headerOf(member));
    return !(twin && corresponds<Member>(draft, member, twin) && stayed.add(twin));
  });
  const [olds, nows] = [supertypeSymbols(old), supertypeSymbols(now)];
  const isShared = (type: TypeSymbol, others: readonly TypeSymbol[]): boolean =>
    others.some(({ key, kind }) => key === type.key && kind === type.kind);
  const swapped = [
    ...olds.filter((each) => !isShared(each, nows)),
    ...nows.filter((each) => !isShared(each, olds)),
  ];
  const inherited = old && now ? swapped : [];
  const nested = [old?.kind === now?.kind ? undefined : old, ...inherited].flatMap((type) =>
    type && isSourceType(type) ? type.nestedTypes : [],
  );
  const members = [
    ...gone,
    ...(now?.members ?? []).filter((member) => !stayed.has(member)),
    ...inherited.flatMap((type) => type.members),
  ];
  const headerText = (type: SourceType | undefined): string =>
    type?.declarations
      .map((node) => node.text.slice(0, (node.get("body") ?? node).start - node.start))
      .join() ?? "";
  const isReshaped = members.length > 0 || headerText(old) !== headerText(now);
  return isReshaped ? unique([...members, ...nested].map(({ name }) => name)) : undefined;
}

/** What code that is neither in a type nor derived from it finds under a name. */
function visible(model: Model, type: SourceType | undefined, name: string): BoundMember[] {
  const found = type ? lookupMembers(model, instanceType(type), { name }).members : [];
  return found.filter(({ member }) => covers(member.access, "internal"));
}

function shiftOf(draft: Draft, { old, now }: TypePair, name: string): Shift | undefined {
  const type = old ?? now;
  if (!type || name.startsWith(".")) return undefined;
  const [olds, nows] = [visible(draft.before, old, name), visible(draft.model, now, name)];
  const twins = olds.map((was) => nows.find((is) => servesAsBefore(draft, was, is, type)));
  const lost = olds.filter((_, index) => !twins[index]).map(({ member }) => member);
  const gained = nows.filter((is) => !twins.includes(is));
  // Overloads that were side by side and no longer are, or the other way round, are chosen among differently.
  const isRelayered = olds.some((one, index) =>
    olds.some((other, otherIndex) => {
      const [first, second] = [twins[index], twins[otherIndex]];
      return (
        first &&
        second &&
        (levelOf(one.member) === levelOf(other.member)) !== (levelOf(first.member) === levelOf(second.member))
      );
    }),
  );
  const hasRivals =
    gained.length > 0 && (olds.length > 0 || extensionClassesNamed(draft.model, type.node, name).length > 0);
  const isSeen = old || gained.some(({ member }) => member.isExtension);
  const rivals = (isRelayered ? nows : hasRivals && isSeen ? gained : []).map(({ member }) => member);
  return lost.length || rivals.length ? { name, type, lost, rivals } : undefined;
}

function nullability(member: Member): string {
  return [member, ...member.parameters]
    .map(({ type, attributes }) => [!!type.annotated, attributes.filter((text) => text.includes("Null"))])
    .join(";");
}

/** Whether a use needs a variable is for the move to ask, which chooses the property's form by the answer. */
function standsInForField(field: Member, property: Member): boolean {
  const has = (kind: "get" | "set"): boolean =>
    covers(accessorOf(property, kind)?.access ?? "private", field.access);
  const isWritable = field.modifiers.has("readonly") || has("set") || property.refKind === "ref";
  return field.kind === "field" && property.kind === "property" && has("get") && isWritable;
}

/** Whether every use that fitted one member fits another, and does the same. */
export function servesAsBefore(
  draft: Draft,
  old: BoundMember,
  now: BoundMember,
  receiver: SourceType,
): boolean {
  const [was, is] = [old.member, now.member];
  // An override takes `params` from the member that its chain starts with.
  const calling = (member: Member): string =>
    member.parameters
      .map(({ name, defaultValue }, index) => [
        name,
        defaultValue,
        rootOf(member).parameters[index]?.isParams,
      ])
      .join();
  return (
    (was.kind === is.kind || (standsInForField(was, is) && corresponds(draft, was, is))) &&
    isStatic(was) === isStatic(is) &&
    covers(is.access, was.access) &&
    calling(was) === calling(is) &&
    nullability(was) === nullability(is) &&
    was.accessors.every(
      ({ kind, access }) =>
        !covers(access, "internal") || covers(accessorOf(is, kind)?.access ?? "private", access),
    ) &&
    sameShapeAcross(draft, old, now) &&
    runsSameCode(draft, old, now, instanceType(receiver))
  );
}
