import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type MemberBinding } from "../binding/bindings.js";
import { ELEMENT_ACCESSES } from "../binding/calls/calls.js";
import { boundMembersNamed, sameShape, signatureKey } from "./dispatch.js";
import { isSubtype, supertypesOf, withDerivedInterfaces } from "./hierarchy.js";
import type { Model } from "../model.js";
import { contains, isInNameof, receiverOf, wholeNameOf, wrapped } from "../../syntax/tree/queries.js";
import {
  isAbstract,
  isFunctionMember,
  isStatic,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type TypeParameter,
} from "../symbols/symbols.js";
import { asDeclared, instanceType, sameType, seenThrough, typeKey } from "../symbols/types.js";
import { sitesNamed, typeUses, usesOf } from "../uses/uses.js";
import { isOnThis } from "../flow/value-use.js";
import { startsInert } from "../flow/initializers.js";

/** An instance member of an interface that has a body, and that code outside the interface can call. */
export function isDefault(member: SourceMember): boolean {
  const isCallable = member.access !== "private" || !!member.explicitInterface;
  return (
    member.owner.kind === "interface" &&
    isFunctionMember(member) &&
    isCallable &&
    !isStatic(member) &&
    !isAbstract(member)
  );
}

/** A `static virtual` member of an interface, which a type parameter reaches where its argument has none of its own. */
export function isStaticDefault(member: SourceMember): boolean {
  return (
    member.owner.kind === "interface" &&
    isStatic(member) &&
    member.modifiers.has("virtual") &&
    !isAbstract(member)
  );
}

/** The `TSelf` of `I<TSelf> where TSelf : I<TSelf>`, through which a default reaches the interface's static members. */
export function selfParameterOf(iface: SourceType): TypeParameter | undefined {
  return iface.typeParameters.find(({ constraints }) =>
    constraints.some((each) => sameType(each, instanceType(iface))),
  );
}

/** An interface with a static abstract member cannot be a type argument (CS8920). */
export function typeArgumentUse(model: Model, iface: SourceType): Node | undefined {
  return withDerivedInterfaces(model, iface)
    .flatMap((type) => typeUses(model, type).certain)
    .find((site) => wholeNameOf(site).parent?.kind === "type_argument_list");
}

/** The interface member that a default is the body of: itself, or the one that it implements explicitly. */
export function slotOf(bound: BoundMember): BoundMember {
  const named = bound.member.explicitInterface && seenThrough(bound.owner, bound.member.explicitInterface);
  return (
    (named && boundMembersNamed(named, bound.member.name).find((slot) => sameShape(slot, bound))) ?? bound
  );
}

/** Names an interface member in every version of the workspace. */
export function memberKey(member: Member): string {
  const explicit = member.explicitInterface ? typeKey(member.explicitInterface) : "";
  return `${member.owner.key} ${explicit} ${signatureKey(asDeclared(member))}`;
}

/** Every node of a member, in each `#if` view. */
export function nodesOf(member: SourceMember): Node[] {
  return member.declarations.flatMap(({ node }) => descendants(node));
}

/** The places where a member hands out `this` itself. */
export function thisValues(member: SourceMember): Node[] {
  return nodesOf(member).filter((node) => {
    const holder = wrapped(node).parent;
    return (
      node.kind === "this" &&
      node.named &&
      holder !== undefined &&
      holder !== member.node &&
      !holder.kind.endsWith("access_expression")
    );
  });
}

/** A name or element access that reaches a member of the object that the code runs on. */
export interface SelfUse {
  readonly site: Node;
  readonly binding: MemberBinding;
}

/** The instance members that a member uses on `this`, written or not. Extension methods are not among them. */
export function selfUses(model: Model, member: SourceMember): SelfUse[] {
  const isOnSelf = (site: Node): boolean =>
    site.kind === "identifier"
      ? isOnThis(site)
      : ELEMENT_ACCESSES.has(site.kind) && receiverOf(site)?.kind === "this";
  return nodesOf(member)
    .filter(isOnSelf)
    .flatMap((site) => candidatesOf(bind(model, site)).map((binding) => ({ site, binding })))
    .filter(
      ({ site, binding }) => !isStatic(binding.member) && !(site.kind === "identifier" && isInNameof(site)),
    )
    .filter(
      ({ binding }) =>
        isSubtype(member.owner, binding.member.owner) || binding.member.owner.key === "System.Object",
    );
}

/** The private members of its own type that a member names. */
function privateNeeds(model: Model, member: SourceMember): SourceMember[] {
  const isPrivate = (each: SourceMember): boolean =>
    each.access === "private" && !each.explicitInterface && each !== member;
  return member.owner.members
    .filter(isPrivate)
    .filter((helper) =>
      sitesNamed(helper.name, [member.node.file]).some(
        (site) =>
          contains(member.node, site) &&
          candidatesOf(bind(model, site)).some((each) => each.member === helper),
      ),
    );
}

/** The private members that some members need, directly or through others that pass the test. */
export function helpersOf(
  model: Model,
  members: readonly SourceMember[],
  passes: (helper: SourceMember) => boolean,
): SourceMember[] {
  const found = new Set(members);
  for (const member of found)
    for (const helper of privateNeeds(model, member).filter(passes)) found.add(helper);
  return [...found].filter((each) => !members.includes(each));
}

/** Those of the helpers that nothing uses once some members, and the helpers themselves, have left. */
export function leavingHelpers(
  model: Model,
  members: readonly SourceMember[],
  helpers: readonly SourceMember[],
): SourceMember[] {
  const leaves = (site: Node): boolean => [...members, ...helpers].some(({ node }) => contains(node, site));
  const rest = helpers.filter((helper) => {
    const { certain, possible } = usesOf(model, helper);
    return [...certain, ...possible].every(leaves);
  });
  return rest.length === helpers.length ? rest : leavingHelpers(model, members, rest);
}

/** Whether it makes no difference when a member's initializer runs, and nothing else sets its first value. */
export function startsQuietly(model: Model, member: SourceMember): boolean {
  return member.owner.membersNamed(".cctor").length === 0 && startsInert(model, member);
}

/** Interfaces in an order that has each before those that inherit it. */
export function parentsFirst(ifaces: readonly SourceType[]): SourceType[] {
  const depth = (iface: SourceType): number => supertypesOf(instanceType(iface)).length;
  return ifaces.toSorted((one, other) => depth(one) - depth(other));
}
