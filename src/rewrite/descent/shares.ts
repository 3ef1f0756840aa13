import { unique } from "../../model/collections.js";
import { absenceOf } from "../../model/conditions.js";
import { wordsOf } from "../../model/file-facts.js";
import { asAncestor, isSubtype, subtypesOf } from "../../model/hierarchy.js";
import { isBaseAccess, knownUses, overridesWithin, siblingUses } from "../../model/inherited-uses.js";
import { holdsState, isConditional } from "../../model/member-syntax.js";
import type { Model } from "../../model/model.js";
import { collide, overridesOf } from "../../model/slots.js";
import {
  accessorOf,
  isAbstract,
  type Accessor,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../model/symbols.js";
import { asDeclared, instanceType } from "../../model/types.js";
import type { Node } from "../../syntax/types.js";
import { freeName } from "../names.js";

/** Members whose code or declaration leaves a class for the classes below it. */
export interface Descent {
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
  readonly heir: SourceType;
  /** The base as the heir derives from it. */
  readonly owner: NamedType;
  /** The members that it gets as they are. */
  readonly copies: readonly SourceMember[];
  /** Those that it gets privately under another name: it has a member of theirs, or it calls the code that it overrides. */
  readonly aliases: ReadonlyMap<SourceMember, string>;
}

/** The heir's own override of a member, or one that it inherits from a class in between. */
export function overrideIn(model: Model, heir: SourceType, member: SourceMember): SourceMember | undefined {
  return overridesOf(model, member).findLast(({ owner }) => isSubtype(heir, owner));
}

/** The member of the heir that a copy could not stand beside, other than an override. */
export function hiderIn(model: Model, heir: SourceType, member: SourceMember): SourceMember | undefined {
  const owner = asAncestor(heir, member.owner);
  if (!owner || member.explicitInterface) return undefined;
  const own = overrideIn(model, heir, member);
  return heir
    .membersNamed(member.name)
    .find((each) => each !== own && collide(asDeclared(each), { member, owner }));
}

/** The `base.M` of a member that the heir's own code has. */
export function baseAccesses(model: Model, heir: SourceType, member: SourceMember): Node[] {
  const mayHave = heir.declarations.some(({ text }) => /\bbase\s*[.[/]/.test(text));
  return mayHave
    ? knownUses(model, member).filter((site) => isBaseAccess(site) && model.typeAround(site) === heir)
    : [];
}

/** The accessors of a member that an override leaves to it. */
export function inheritedAccessors(override: SourceMember, member: SourceMember): Accessor[] {
  return member.accessors.filter(({ kind }) => !accessorOf(override, kind));
}

/** Works out a subclass's share from the members that it must have, and the code that comes to it besides them. */
export function shareOf(
  descent: Descent,
  heir: SourceType,
  wanted: readonly SourceMember[],
  extraNeeds: readonly SourceMember[] = [],
): Share {
  const { model, base, leaving, helpers } = descent;
  const copies = new Set<SourceMember>();
  const aliased = new Set([...leaving].filter((member) => needsBaseCode(model, heir, member)));
  const reached = new Set([...wanted, ...extraNeeds.filter((member) => helpers.has(member))]);
  const follow = (member: SourceMember): void => {
    for (const use of siblingUses(model, member)) if (helpers.has(use.member)) reached.add(use.member);
  };
  aliased.forEach(follow);
  for (const member of reached) {
    const override = overrideIn(model, heir, member);
    const isReplaced =
      override &&
      (!isConditional(override.node) ||
        member.declarations.every(({ node }) => absenceOf(override, node) === undefined));
    if (!isReplaced) (hasNameClash(model, heir, member) ? aliased : copies).add(member);
    if (!isReplaced || inheritedAccessors(override, member).length) follow(member);
  }
  return {
    heir,
    owner: asAncestor(heir, base) ?? instanceType(base),
    copies: base.members.filter((member) => copies.has(member)),
    aliases: aliasesFor(
      model,
      heir,
      base.members.filter((member) => aliased.has(member)),
    ),
  };
}

function hasNameClash(model: Model, heir: SourceType, member: SourceMember): boolean {
  const isReserved = [heir, ...heir.nestedTypes, ...heir.typeParameters].some(
    ({ name }) => name === member.name,
  );
  return (isReserved && !member.explicitInterface) || !!hiderIn(model, heir, member);
}

/** `base.M()` runs one body whatever overrides it, and so does an accessor that an override leaves out. */
function needsBaseCode(model: Model, heir: SourceType, member: SourceMember): boolean {
  if (isAbstract(member)) return false;
  const own = overrideIn(model, heir, member);
  if (own && own.owner !== heir) return false;
  if (own && holdsState(member) && inheritedAccessors(own, member).length) return true;
  const isReplaced = overridesWithin(model, member, heir).length > 0 || !!hiderIn(model, heir, member);
  return isReplaced && baseAccesses(model, heir, member).length > 0;
}

function aliasesFor(
  model: Model,
  heir: SourceType,
  members: readonly SourceMember[],
): Map<SourceMember, string> {
  const types = unique([heir, ...members.map(({ owner }) => owner)]);
  const texts = members.length ? [...types, ...subtypesOf(model, heir)].map(({ node }) => node.text) : [];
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
