import { covers } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import { constructorSteps } from "../../model/flow/construction.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import { implementedBy } from "../../model/hierarchy/dispatch.js";
import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { knownUses, siblingUses, usesThroughOwner, type MemberUse } from "../../model/uses/inherited-uses.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains, receiverOf, wholeNameOf } from "../../syntax/tree/queries.js";
import {
  isAbstract,
  isFunctionMember,
  isOverride,
  isStatic,
  isVirtual,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { isWrite, valueUseOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { hiderIn } from "../push-down/shares.js";

/** What becomes of each member of an abstract class that turns into an interface. */
export interface Roles {
  readonly model: Model;
  readonly base: SourceType;
  /** The interface keeps their code: defaults, their private helpers, and static members. */
  readonly kept: ReadonlySet<SourceMember>;
  /** The interface has only their declarations. */
  readonly declared: ReadonlySet<SourceMember>;
}

/** The members that a class has for its instances, which its subclasses inherit. */
export function instanceMembers(base: SourceType): SourceMember[] {
  return base.members.filter((member) => !isStatic(member) && member.kind !== "constructor");
}

/** Whether a member has code or storage. */
export function isConcrete(member: SourceMember): boolean {
  return member.kind === "constructor"
    ? constructorSteps(member).length > 0 ||
        (member.node.kind === "parameter_list" && member.parameters.length > 0)
    : !isAbstract(member);
}

/** `mayStay` says which members may become defaults. */
export function rolesOf(model: Model, base: SourceType, mayStay: (member: SourceMember) => boolean): Roles {
  const members = instanceMembers(base);
  const defaults = new Set(members.filter((member) => mayStay(member) && canBeDefault(model, member)));
  // A member that goes down takes along those that could not reach it there.
  for (let size = -1; size !== defaults.size;) {
    size = defaults.size;
    for (const member of defaults) {
      if (!siblingUses(model, member).every((use) => isWithinReach(use, defaults))) defaults.delete(member);
    }
  }
  const kept = withHelpers(
    model,
    base,
    [...defaults].filter((member) => !isHelper(member)),
    defaults,
  );
  const needed = new Set([...kept].flatMap((member) => siblingUses(model, member).map((use) => use.member)));
  const isAsked = (member: SourceMember): boolean =>
    member.access === "public" ||
    needed.has(member) ||
    (member.access !== "private" && usesThroughOwner(model, member).length > 0);
  const declared = members.filter((member) => !kept.has(member) && canBeDeclared(member) && isAsked(member));
  return { model, base, kept, declared: new Set(declared) };
}

export function isHelper(member: SourceMember): boolean {
  return member.access === "private" && !member.explicitInterface && member.kind !== "finalizer";
}

/** The members of `object` are there for every interface, and one of their name would override nothing. */
function canBeDeclared(member: SourceMember): boolean {
  return (
    isFunctionMember(member) &&
    !isOverride(member) &&
    !member.explicitInterface &&
    member.access !== "private"
  );
}

function canBeDefault(model: Model, member: SourceMember): boolean {
  if (!isFunctionMember(member) || isAbstract(member) || isOverride(member) || holdsState(member))
    return false;
  if (member.modifiers.has("extern") || member.accessors.some(({ access }) => access !== member.access))
    return false;
  if (!member.explicitInterface && implementedBy(member).length > 0 && !restatedSlot(model, member))
    return false;
  const needsClass = (node: Node): boolean =>
    node.kind === "base" ||
    (node.text === "MemberwiseClone" && node.kind === "identifier" && bind(model, node).kind === "member");
  return !nodesOf(member).some(needsClass);
}

/** An interface reaches what goes down through a declaration, which has no storage and only the member's own accessors. */
function isWithinReach({ site, member }: MemberUse, defaults: ReadonlySet<SourceMember>): boolean {
  if (isStatic(member) || defaults.has(member) || isOverride(member)) return true;
  if (!canBeDeclared(member)) return false;
  const use = valueUseOf(site);
  if (member.kind === "event") return use === "read-write" || use === "nameof";
  const called = member.accessors.filter(({ kind }) => (kind === "get" ? use !== "write" : isWrite(use)));
  return called.every(({ access }) => access === member.access);
}

/** Adds the private members that the staying ones need, and the static members that must stay one for all. */
function withHelpers(
  model: Model,
  base: SourceType,
  staying: readonly SourceMember[],
  defaults: ReadonlySet<SourceMember>,
): Set<SourceMember> {
  const statics = base.members.filter(isStatic);
  const kept = new Set([
    ...staying,
    ...statics.filter((member) => staying.length > 0 || !canBeCopied(model, member)),
  ]);
  for (const member of kept) {
    for (const use of siblingUses(model, member))
      if (isStatic(use.member) || defaults.has(use.member)) kept.add(use.member);
  }
  return kept;
}

/** A static member with no state, which only the class and its subclasses name, is the same in every copy. */
function canBeCopied(model: Model, member: SourceMember): boolean {
  const isStateless =
    !holdsState(member) && !siblingUses(model, member).some((use) => holdsState(use.member));
  const isByDerived = (site: Node): boolean =>
    !receiverOf(site) && !member.owner.nestedTypes.some(({ node }) => contains(node, site));
  return (
    isStateless &&
    member.kind !== "constructor" &&
    !covers(member.access, "internal") &&
    knownUses(model, member).every(isByDerived)
  );
}

/** The member of an inherited interface that a member only says again, so that the new interface need not. */
export function restatedSlot(model: Model, member: SourceMember): BoundMember | undefined {
  const [slot, ...others] = member.explicitInterface ? [] : implementedBy(member);
  if (!slot || others.length) return undefined;
  const shown = ({ accessors }: Member): string =>
    accessors
      .filter(({ access }) => access === "public")
      .map(({ kind }) => kind)
      .sort()
      .join();
  const calling = ({ parameters }: Member): string =>
    parameters.map(({ name, defaultValue, isParams }) => [name, defaultValue, isParams]).join();
  const isCalledPlainly = (site: Node): boolean => {
    const args = argumentNodes(site.kind === "identifier" ? (wholeNameOf(site).parent ?? site) : site);
    const isWhole =
      args.length === member.parameters.length && !member.parameters.some(({ isParams }) => isParams);
    return isWhole && !args.some((argument) => argument.get("name"));
  };
  const isAlike = calling(slot.member) === calling(member) || knownUses(model, member).every(isCalledPlainly);
  return isAlike && shown(slot.member) === shown(member) ? slot : undefined;
}

/** A method that was not virtual is sealed where a subclass has one that would otherwise take over. */
export function isSealedDefault({ model, base, kept }: Roles, member: SourceMember): boolean {
  if (
    !kept.has(member) ||
    isVirtual(member) ||
    isStatic(member) ||
    member.access === "private" ||
    restatedSlot(model, member)
  )
    return false;
  return subtypesOf(model, base).some((type) => hiderIn(model, type, member));
}
