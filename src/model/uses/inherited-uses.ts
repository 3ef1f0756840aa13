import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { withContainers } from "../symbols/access.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { ELEMENT_ACCESSES } from "../binding/calls/calls.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import { constructionsOf, isSubtype } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { contains, nameOf, receiverOf } from "../../syntax/tree/queries.js";
import { overridesOf } from "../hierarchy/slots.js";
import type { Member, NamedType, SourceMember, SourceType, TypeSymbol } from "../symbols/symbols.js";
import { instanceType, symbolOf } from "../symbols/types.js";
import { usesOf } from "./uses.js";
import { isOnThis } from "../flow/value-use.js";
import { memoizeIn } from "../../base/memoize.js";

/** A site that names, or may name, a member. */
export interface MemberUse {
  readonly site: Node;
  readonly member: SourceMember;
}

/** The uses that some code makes of the members that one type declares. */
export function usesIn(model: Model, roots: readonly Node[], type: SourceType): MemberUse[] {
  return roots
    .flatMap((root) => [root, ...descendants(root)])
    .flatMap((site) => {
      const name =
        site.kind === "identifier" ? nameOf(site) : ELEMENT_ACCESSES.has(site.kind) ? "this[]" : "";
      const named = type.membersNamed(name);
      const found = named.length ? candidatesOf(bind(model, site)) : [];
      return named
        .filter((member) => found.some((each) => each.member === member))
        .map((member) => ({ site, member }));
    });
}

/** The uses that a member makes of the members of its own type. */
export const siblingUses = memoizeIn((model: Model, member: SourceMember): readonly MemberUse[] =>
  usesIn(
    model,
    member.declarations.map(({ node }) => node),
    member.owner,
  ),
);

/** Every site that is known to use a member, or one of its overloads where the arguments do not settle which. */
export const knownUses = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  const { certain, possible } = usesOf(model, member);
  return [
    ...certain,
    ...possible.filter((site) => site.kind !== "opaque" && bind(model, site).kind === "overloads"),
  ];
});

export function isBaseAccess(site: Node): boolean {
  return receiverOf(site)?.kind === "base";
}

/** The type through which a site reaches a member: its declaring type, or one below that. */
export function reachedThrough(model: Model, site: Node, member: Member): TypeSymbol {
  const binding = candidatesOf(bind(model, site)).find((each) => each.member === member);
  const around = withContainers(model.typeAround(site)).map(instanceType);
  const types = binding?.receiver && !isBaseAccess(site) ? lookupTypes(model, binding.receiver) : around;
  return types.map(symbolOf).find((type) => type && isSubtype(type, member.owner)) ?? member.owner;
}

/** A type with the arguments that the code at a node inherits it with; nothing if it does so with several. */
export function inheritedAt(model: Model, at: Node, ancestor: TypeSymbol): NamedType | undefined {
  const constructions = withContainers(model.typeAround(at))
    .map((type) => constructionsOf(instanceType(type), ancestor))
    .find((each) => each.length > 0);
  return constructions?.length === 1 ? constructions[0] : undefined;
}

export function isInside(member: SourceMember, site: Node): boolean {
  return member.declarations.some(({ node }) => contains(node, site));
}

/** The uses of a member on a value of its own type, other than those that the type's code makes on `this`. */
export function usesThroughOwner(model: Model, member: SourceMember): Node[] {
  const isOnSelf = (site: Node): boolean => isOnThis(site) && model.typeAround(site) === member.owner;
  return knownUses(model, member).filter(
    (site) => reachedThrough(model, site, member) === member.owner && !isOnSelf(site),
  );
}

/** The overrides of a member in one class and below it, nearest first. */
export function overridesWithin(model: Model, member: SourceMember, type: SourceType): SourceMember[] {
  return overridesOf(model, member).filter(({ owner }) => isSubtype(owner, type));
}
