import type { Request } from "../../src/kit/codemod.js";
import { signatureTypes } from "../../src/model/symbols/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { nodesOf, selfUses } from "../../src/model/hierarchy/defaults.js";
import { boundMembersNamed } from "../../src/model/hierarchy/dispatch.js";
import { isSubtype, supertypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isStatic,
  isVirtual,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { canLeaveBody } from "./bodies.js";
import { isChosen } from "../../src/kit/targets.js";
import { canBeUntyped, mentionsOwn } from "./untyped.js";

/** The members that the options ask for. */
export function chosenMembers(model: Model, request: Request, iface: SourceType): SourceMember[] {
  // A static member of a generic interface is one for each type argument, and in a base it might not be.
  const canMove = (member: SourceMember): boolean =>
    !member.explicitInterface &&
    (!isStatic(member) || isVirtual(member) || iface.arity === 0 || member.modifiers.has("const"));
  const isInInterface = (member: SourceMember): boolean => member.access !== "private" && !isStatic(member);
  const isFree = (member: SourceMember): boolean => {
    const named = canLeaveBody(member) ? signatureTypes(member) : typesIn(model, member);
    return ![...named, ...parentsHiddenBy(member)].some((type) => mentionsOwn(iface, type));
  };
  const isGetter = (member: SourceMember): boolean =>
    !isStatic(member) && accessorOf(member, "get")?.access === "public";
  return iface.members
    .filter(
      (member) =>
        canMove(member) && (request.members.length ? isChosen(request, member.name) : isInInterface(member)),
    )
    .filter((member) => !request.has("read-only") || isGetter(member))
    .filter((member) => !request.has("non-generic") || isFree(member) || isUntyped(request, member));
}

/** Whether a member stays, and the base that is free of type parameters declares it again. */
export function isUntyped(request: Request, member: SourceMember): boolean {
  return request.has("non-generic") && request.members.includes(member.name) && canBeUntyped(member);
}

export function isSettable(member: SourceMember): boolean {
  return !!accessorOf(member, "set", "init");
}

/** The types that a member names, in its signature and its body. */
export function typesIn(model: Model, member: SourceMember): Type[] {
  const named = nodesOf(member)
    .filter(({ kind }) => kind === "identifier")
    .map((name) => bind(model, name))
    .flatMap((binding) => (binding.kind === "type" ? binding.type : []));
  return [...signatureTypes(member), ...named];
}

/** The parents that declare what a member hides. Two members of one name, side by side, are ambiguous (CS0229). */
export function parentsHiddenBy(member: SourceMember): Type[] {
  return member.owner.interfaces.filter((parent) => {
    if (parent.kind !== "named") return member.modifiers.has("new");
    const inherited = supertypesOf(parent).flatMap((each) => boundMembersNamed(each, member.name));
    return inherited.some((each) => collide(each, asDeclared(member)));
  });
}

/** The parents that declare what a member's code uses. */
export function parentsUsedBy(model: Model, member: SourceMember): Type[] {
  const used = selfUses(model, member).map(({ binding }) => binding.member.owner);
  return member.owner.interfaces.filter(
    (parent) => parent.kind === "named" && used.some((owner) => isSubtype(parent.symbol, owner)),
  );
}
