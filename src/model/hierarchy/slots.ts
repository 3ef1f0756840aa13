import { accessOfType, covers, effectiveAccess, signatureTypes } from "../symbols/access.js";
import { unique } from "../../base/collections.js";
import { mappedMember, ownSlots, rootOf, signatureKey, classMembersNamed } from "./dispatch.js";
import { ownInterfaces, subtypesOf } from "./hierarchy.js";
import type { Model } from "../model.js";
import {
  isOverride,
  isRecord,
  isVirtual,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../symbols/symbols.js";
import { instanceType, seenThrough, symbolOf, typeKey } from "../symbols/types.js";

/** The members of the interfaces that a type lists itself, and of those that they inherit. */
export function listedSlots(type: SourceType): BoundMember[] {
  return ownInterfaces(instanceType(type)).flatMap((each) => (each.kind === "named" ? ownSlots(each) : []));
}

/** The slots of its own type's interfaces that are mapped to a member, or to the one that it overrides. */
export function slotsServedBy(member: SourceMember, type = member.owner): BoundMember[] {
  return listedSlots(type).filter((slot) => {
    const mapped = slot.member.name === member.name ? mappedMember(instanceType(type), slot) : undefined;
    return mapped?.kind === "member" && rootOf(mapped.member) === rootOf(member);
  });
}

/** The members of the workspace that override a member, directly or not, nearest first. */
export function overridesOf(model: Model, member: SourceMember): SourceMember[] {
  if (!isVirtual(member)) return [];
  const named = subtypesOf(model, member.owner).flatMap((type) => type.membersNamed(member.name));
  return unique(named).filter((each) => isOverride(each) && rootOf(each) === rootOf(member));
}

/** Whether two members cannot both be declared in one type, and so one would hide the other in a subclass. */
export function collide(one: BoundMember, other: BoundMember): boolean {
  const { kind, name } = one.member;
  if (name !== other.member.name) return false;
  const overloads = kind === other.member.kind && ["method", "indexer", "operator"].includes(kind);
  return !overloads || signatureKey(one) === signatureKey(other);
}

/** Whether a public member of a type could implement a slot, if nothing else there had its name. */
export function allowsPublic(type: SourceType, { member, owner }: BoundMember): boolean {
  const resolve = (each: Type): Type => seenThrough(owner, each);
  const isVisible = (each: Type): boolean => covers(accessOfType(resolve(each)), effectiveAccess(type));
  const constraints = member.typeParameters.flatMap((parameter) => parameter.constraints);
  return (
    member.access === "public" &&
    !isNameReserved(type, member) &&
    signatureTypes(member).every(isVisible) &&
    constraints.map(resolve).every(canBeConstraint)
  );
}

/** CS0542 and CS0102. */
function isNameReserved(type: SourceType, { name }: Member): boolean {
  return [type, ...type.nestedTypes, ...type.typeParameters].some((each) => each.name === name);
}

/** With `string` for `T`, `where U : T` cannot be written (CS0701), so only an explicit member can have it. */
function canBeConstraint(type: Type): boolean {
  const symbol = symbolOf(type);
  if (!symbol) return type.kind !== "array";
  return symbol.kind === "interface" || (symbol.kind === "class" && !symbol.modifiers.has("sealed"));
}

/** The member that a type has or inherits, and that a public implementation of a slot would repeat or hide. */
export function rivalOf(type: SourceType, slot: BoundMember): BoundMember | undefined {
  return classMembersNamed(instanceType(type), slot.member.name).find(
    (each) => (each.member.owner === type || each.member.access !== "private") && collide(each, slot),
  );
}

/** Whether a new implementation of a slot in a type must be an explicit one. */
export function mustBeExplicit(type: SourceType, slot: BoundMember): boolean {
  return !allowsPublic(type, slot) || !!rivalOf(type, slot);
}

/** Whether a type has no member for a slot, nor one of its name that was meant for it (CS0535). */
export function lacksSlot(type: SourceType, slot: BoundMember): boolean {
  return (
    mappedMember(instanceType(type), slot).kind === "missing" &&
    !isSynthesized(type, slot) &&
    !rivalOf(type, slot)
  );
}

/** Whether the compiler writes a record's implementation of a slot. */
export function isSynthesized(type: SourceType, { member, owner }: BoundMember): boolean {
  if (!isRecord(type)) return false;
  const takesOwnType = member.parameters.every(
    (each) => typeKey(seenThrough(owner, each.type)) === typeKey(instanceType(type)),
  );
  return (
    member.name === "Deconstruct" ||
    (["Equals", "op_Equality", "op_Inequality"].includes(member.name) && takesOwnType)
  );
}
