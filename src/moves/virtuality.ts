import type { Patch } from "../edit/code.js";
import { removeBodies, removeInitializer } from "../edit/generate/members.js";
import { changeModifiers, type ModifierChange } from "../edit/generate/modifiers.js";
import { dropConstraints, restateConstraints } from "../edit/generate/signatures.js";
import { overridden, rootOf } from "../model/hierarchy/dispatch.js";
import { overridesOf } from "../model/hierarchy/slots.js";
import { Model } from "../model/model.js";
import {
  isOverride,
  isStatic,
  isAbstract,
  type SourceMember,
  type SourceType,
  type Access,
  type BoundMember,
  type Member,
} from "../model/symbols/symbols.js";
import { asDeclared, instanceType } from "../model/symbols/types.js";
import { subtypesOf, memberThrough, asAncestor, directSubtypes } from "../model/hierarchy/hierarchy.js";
import { passAttributes } from "./push-down/attributes.js";
import { attributesOf } from "../syntax/tree/queries.js";
import type { Node } from "../syntax/tree/types.js";

/** What keeps a member open once `abstract` goes. An override, and an instance member of an interface, need no word. */
export function virtualWords(member: SourceMember): string[] {
  return isOverride(member) || (member.owner.kind === "interface" && !isStatic(member)) ? [] : ["virtual"];
}

/** Leaves only the declaration of a class's member. */
export function makeAbstract(member: SourceMember): Patch[] {
  return [
    ...changeModifiers(member.node, { add: ["abstract"], drop: ["virtual", "async"] }),
    ...removeBodies(member),
    ...(member.kind === "event" ? removeInitializer(member) : []),
  ];
}

/** A class with an abstract member must be abstract (CS0513). */
export function makeTypeAbstract(type: SourceType): Patch[] {
  return isAbstract(type) ? [] : changeModifiers(type.node, { add: ["abstract"] });
}

/** Gives each header of a member `override`, which takes no constraints (CS0460), `virtual` or `new` (CS0113). */
export function overrideHeaders(
  member: SourceMember,
  { add = [], drop = [], access }: ModifierChange = {},
): Patch[] {
  return member.declarations.flatMap(({ node }) => [
    ...changeModifiers(node, { add: ["override", ...add], drop: ["virtual", "new", ...drop], access }),
    ...dropConstraints(member, node),
  ]);
}

/** For an override with nothing left to override (CS0115). It says for itself what it inherited. */
export function dropOverride(model: Model, member: SourceMember, access?: Access): Patch[] {
  const above = overridden(asDeclared(member));
  const attributes = above?.member.declarations.slice(0, 1).flatMap(({ node }) => attributesOf(node)) ?? [];
  const add = !isAbstract(member) && overridesOf(model, member).length > 0 ? ["virtual"] : [];
  return member.declarations.flatMap(({ node }) => [
    ...changeModifiers(node, { drop: ["override", "sealed"], add, access }),
    ...(above ? restateConstraints(member, node, above) : []),
    ...(above ? restateParams(node, above.member) : []),
    ...passAttributes(model, attributes, node),
  ]);
}

/** Whether a class below a base still overrides one of some members once others have gone. */
export function staysOverridden(
  model: Model,
  base: SourceType,
  members: readonly SourceMember[],
  gone: readonly SourceMember[],
): boolean {
  const roots = members.map(rootOf);
  return subtypesOf(model, base)
    .flatMap((type) => type.membersNamed(members[0]?.name ?? ""))
    .some((each) => isOverride(each) && roots.includes(rootOf(each)) && !gone.includes(each));
}

/**
 * On each line of descent from a base, the first member that matches one which the base is to declare. It comes with
 * that one as its class sees it. A member further down overrides the first, or hides it.
 */
export function namesakesBelow(
  model: Model,
  base: SourceType,
  declared: BoundMember,
  matches: (own: BoundMember, inherited: BoundMember) => boolean,
): { member: SourceMember; inherited: BoundMember }[] {
  const firstIn = (type: SourceType): { member: SourceMember; inherited: BoundMember }[] => {
    const inherited = memberThrough(asAncestor(type, base) ?? instanceType(base), declared);
    const member = type
      .membersNamed(declared.member.name)
      .find((each) => matches(asDeclared(each), inherited));
    return member ? [{ member, inherited }] : directSubtypes(model, type).flatMap(firstIn);
  };
  return directSubtypes(model, base).flatMap(firstIn);
}

/** An override or explicit implementation has the `params` of its member without saying so. */
export function restateParams(declaration: Node, from: Member): Patch[] {
  const last = declaration.get("parameters")?.all("parameter").at(-1);
  return last && from.parameters.at(-1)?.isParams ? changeModifiers(last, { add: ["params"] }) : [];
}
