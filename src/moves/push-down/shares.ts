import { unique } from "../../base/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { wordsOf } from "../../model/index/file-facts.js";
import { asAncestor, isSubtype, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { isBaseAccess, knownUses, overridesWithin, siblingUses } from "../../model/uses/inherited-uses.js";
import { holdsState, isConditional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { collide, overridesOf } from "../../model/hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  type Accessor,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { asDeclared, instanceType } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { freeName } from "../../edit/generate/names.js";
import { codeTextOf } from "../../syntax/code-text.js";

/** Members whose code or declaration leaves a class for the classes below it. */
export interface PushDown {
  readonly model: Model;
  readonly base: SourceType;
  /** Those that no subclass inherits any more. */
  readonly leaving: ReadonlySet<SourceMember>;
  /** Those of them that leave an abstract declaration in the class, for the copies to override. */
  readonly redeclared: ReadonlySet<SourceMember>;
  /** Those of them that are public in the subclasses, whatever they were. */
  readonly published: ReadonlySet<SourceMember>;
  /** Those that go to a subclass wherever its copies name them. */
  readonly helpers: ReadonlySet<SourceMember>;
}

/** What one subclass gets. */
export interface Share {
  readonly derived: SourceType;
  /** The base as the derived class derives from it. */
  readonly owner: NamedType;
  /** The members that it gets as they are. */
  readonly copies: readonly SourceMember[];
  /** Those that it gets privately under another name: it has a member of theirs, or it calls the code that it overrides. */
  readonly aliases: ReadonlyMap<SourceMember, string>;
}

/** The derived class's own override of a member, or one that it inherits from a class in between. */
export function overrideIn(
  model: Model,
  derived: SourceType,
  member: SourceMember,
): SourceMember | undefined {
  return overridesOf(model, member).findLast(({ owner }) => isSubtype(derived, owner));
}

/** The member of the derived class that a copy could not stand beside, other than an override. */
export function hiderIn(model: Model, derived: SourceType, member: SourceMember): SourceMember | undefined {
  const owner = asAncestor(derived, member.owner);
  if (!owner || member.explicitInterface) return undefined;
  const own = overrideIn(model, derived, member);
  return derived
    .membersNamed(member.name)
    .find((each) => each !== own && collide(asDeclared(each), { member, owner }));
}

/** The `base.M` of a member that the derived class's own code has. */
export function baseAccesses(model: Model, derived: SourceType, member: SourceMember): Node[] {
  const mayHave = derived.declarations.some(({ file }) => /\bbase[ #]*[.[]/.test(codeTextOf(file)));
  return mayHave
    ? knownUses(model, member).filter((site) => isBaseAccess(site) && model.typeAround(site) === derived)
    : [];
}

/** The accessors of a member that an override leaves to it. */
export function inheritedAccessors(override: SourceMember, member: SourceMember): Accessor[] {
  return member.accessors.filter(({ kind }) => !accessorOf(override, kind));
}

/** Works out a subclass's share from the members that it must have, and the code that comes to it besides them. */
export function shareOf(
  pushDown: PushDown,
  derived: SourceType,
  wanted: readonly SourceMember[],
  extraNeeds: readonly SourceMember[] = [],
): Share {
  const { model, base, leaving, helpers } = pushDown;
  const copies = new Set<SourceMember>();
  const aliased = new Set([...leaving].filter((member) => needsBaseCode(model, derived, member)));
  const reached = new Set([...wanted, ...extraNeeds.filter((member) => helpers.has(member))]);
  const follow = (member: SourceMember): void => {
    for (const use of siblingUses(model, member)) if (helpers.has(use.member)) reached.add(use.member);
  };
  aliased.forEach(follow);
  for (const member of reached) {
    const override = overrideIn(model, derived, member);
    const isReplaced =
      override &&
      (!isConditional(override.node) ||
        member.declarations.every(({ node }) => absenceOf(override, node) === undefined));
    // A class that owes an override goes on owing the member (CS0534).
    if (isAbstract(member) && base.kind === "class" && !isAbstract(derived) && !override) continue;
    if (!isReplaced) (hasNameClash(model, derived, member) ? aliased : copies).add(member);
    if (!isReplaced || inheritedAccessors(override, member).length) follow(member);
  }
  return {
    derived,
    owner: asAncestor(derived, base) ?? instanceType(base),
    copies: base.members.filter((member) => copies.has(member)),
    aliases: aliasesFor(
      model,
      derived,
      base.members.filter((member) => aliased.has(member)),
    ),
  };
}

function hasNameClash(model: Model, derived: SourceType, member: SourceMember): boolean {
  const isReserved = [derived, ...derived.nestedTypes, ...derived.typeParameters].some(
    ({ name }) => name === member.name,
  );
  return (isReserved && !member.explicitInterface) || !!hiderIn(model, derived, member);
}

/** `base.M()` runs one body whatever overrides it, and so does an accessor that an override leaves out. */
function needsBaseCode(model: Model, derived: SourceType, member: SourceMember): boolean {
  if (isAbstract(member)) return false;
  const own = overrideIn(model, derived, member);
  if (own && own.owner !== derived) return false;
  if (own && holdsState(member) && inheritedAccessors(own, member).length) return true;
  const isReplaced = overridesWithin(model, member, derived).length > 0 || !!hiderIn(model, derived, member);
  return isReplaced && baseAccesses(model, derived, member).length > 0;
}

function aliasesFor(
  model: Model,
  derived: SourceType,
  members: readonly SourceMember[],
): Map<SourceMember, string> {
  const types = unique([derived, ...members.map(({ owner }) => owner)]);
  const texts = members.length ? [...types, ...subtypesOf(model, derived)].map(({ node }) => node.text) : [];
  const taken = new Set([
    ...texts.flatMap(wordsOf),
    ...types.flatMap((type) => type.members.map(({ name }) => name)),
  ]);
  return new Map(
    members.map((member) => [member, freeName(aliasOf(member.name), (name) => taken.has(name))]),
  );
}

/** `BaseText` for `Text`, and `_baseCount` for `_count`. */
export function aliasOf(name: string): string {
  const [, prefix = "", first = "", rest = ""] = /^((?:[ms]?_+)?)(.?)(.*)$/u.exec(name) ?? [];
  return `${prefix}${first === first.toLowerCase() ? "base" : "Base"}${first.toUpperCase()}${rest}`;
}

/** Every member that a share has code of. */
export function receivedBy({ copies, aliases }: Share): SourceMember[] {
  return unique([...copies, ...aliases.keys()]);
}
