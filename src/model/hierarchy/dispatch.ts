import { baseChain, isSubtype, ownInterfaces, supertypesOf, findInBaseChain } from "./hierarchy.js";
import {
  isAbstract,
  isFunctionMember,
  isOverride,
  isSourceType,
  isStatic,
  isVirtual,
  accessorOf,
  type BoundMember,
  type Member,
  type NamedType,
  type Type,
  type TypeSymbol,
  type Accessor,
} from "../symbols/symbols.js";
import {
  asDeclared,
  instanceType,
  isInterface,
  seenThrough,
  typeKey,
  parameterType,
  substitute,
  substitution,
} from "../symbols/types.js";
import { memoize } from "../../base/memoize.js";

/** What runs when an interface member is called on some type. */
export type Implementation =
  | ({ readonly kind: "member" } & BoundMember)
  /** A compiled base class implements the interface, in a way that it does not show. */
  | { readonly kind: "compiled"; readonly base: TypeSymbol }
  /** An unread base class may have the member. `otherwise` holds if it does not. */
  | { readonly kind: "unknown"; readonly base: Type; readonly otherwise: Implementation }
  /** Several defaults, and none is the most specific (CS8705). */
  | { readonly kind: "ambiguous" }
  | { readonly kind: "missing" };

/** Name, number of type parameters, and parameter types: what overloads differ in. */
export function signatureKey({ member, owner }: BoundMember): string {
  const parameters = member.parameters.map(
    ({ type, refKind }) => typeKey(seenThrough(owner, type)) + (refKind ? "&" : ""),
  );
  return `${member.name}\`${member.typeParameters.length}(${parameters.join(",")})`;
}

/** The type of a member's value or result, seen through its owner. */
export function resultType({ member, owner }: BoundMember): Type {
  return seenThrough(owner, member.type);
}

export function sameSignature(one: BoundMember, other: BoundMember): boolean {
  return one.member.kind === other.member.kind && signatureKey(one) === signatureKey(other);
}

/** The same signature, the same result and the same way of passing each: enough for one to implement the other. */
export function sameShape(one: BoundMember, other: BoundMember): boolean {
  const passing = ({ member }: BoundMember): string =>
    [member, ...member.parameters].map((each) => each.refKind).join();
  return (
    sameSignature(one, other) &&
    typeKey(resultType(one)) === typeKey(resultType(other)) &&
    passing(one) === passing(other)
  );
}

/** The members of a constructed type that have a name. */
export function boundMembersNamed(owner: Type, name: string): BoundMember[] {
  return owner.kind === "named" ? owner.symbol.membersNamed(name).map((member) => ({ member, owner })) : [];
}

/** Those of a class and of its base classes, nearest first. */
export function classMembersNamed(type: Type, name: string): BoundMember[] {
  return baseChain(type).flatMap((each) => boundMembersNamed(each, name));
}

/** The member of a base class that an `override` overrides, or would if it were virtual. */
export function overridden(bound: BoundMember): BoundMember | undefined {
  const fits = (each: BoundMember): boolean => each.member.access !== "private" && sameSignature(each, bound);
  return findInBaseChain(bound.owner, (base) =>
    base === bound.owner ? undefined : boundMembersNamed(base, bound.member.name).find(fits),
  );
}

/** The declaration that a chain of overrides starts from. */
export const rootOf = memoize((member: Member): Member => {
  const above = isOverride(member) ? overridden(asDeclared(member))?.member : undefined;
  return above && !isSubtype(above.owner, member.owner) ? rootOf(above) : member;
});

/** The last override of a class member that a class has or inherits. */
export function finalOverride(type: NamedType, bound: BoundMember): BoundMember {
  if (!isVirtual(bound.member)) return bound;
  const root = rootOf(bound.member);
  const overrideIn = (owner: Type): BoundMember | undefined =>
    boundMembersNamed(owner, bound.member.name).find((each) => rootOf(each.member) === root);
  return findInBaseChain(type, overrideIn) ?? bound;
}

/** The members that an interface itself asks its implementers for, or offers a default of. */
export function ownSlots(iface: NamedType): BoundMember[] {
  return iface.symbol.members
    .filter((member) => isVirtual(member) && !member.explicitInterface)
    .map((member) => ({ member, owner: iface }));
}

/** The slots of every interface that a type is, inherits or implements. */
export function interfaceSlots(type: NamedType): BoundMember[] {
  return supertypesOf(type).flatMap((each) =>
    each.kind === "named" && isInterface(each) ? ownSlots(each) : [],
  );
}

/** The member that a type maps an interface member to. An override of it further down may run in its place. */
export function mappedMember(type: NamedType, slot: BoundMember): Implementation {
  const iface = typeKey(slot.owner);
  let isListed = false;
  for (const each of isInterface(type) ? [] : baseChain(type)) {
    if (each.kind !== "named")
      return { kind: "unknown", base: each, otherwise: mostSpecificDefault(type, slot) };
    const lists = ownInterfaces(each).some((listed) => typeKey(listed) === iface);
    // A class that does not list the interface, itself or further down, has no say in the mapping.
    isListed ||= lists;
    if (!isListed) continue;
    const found = explicitImplementation(each, slot) ?? implicitImplementation(each, slot);
    if (found) return { kind: "member", ...found };
    if (lists && !isSourceType(each.symbol) && isAbstract(slot.member))
      return { kind: "compiled", base: each.symbol };
  }
  return mostSpecificDefault(type, slot);
}

/** What runs when an interface member is called on an instance of a type. */
export function implementationOf(type: NamedType, slot: BoundMember): Implementation {
  const mapped = mappedMember(type, slot);
  if (mapped.kind !== "member" || isInterface(mapped.owner)) return mapped;
  return { kind: "member", ...finalOverride(type, mapped) };
}

/** What runs when a member of a class or an interface is called on an instance of a type. */
export function dispatch(type: NamedType, bound: BoundMember): Implementation {
  if (!isVirtual(bound.member)) return { kind: "member", ...bound };
  return isInterface(bound.owner)
    ? implementationOf(type, bound)
    : { kind: "member", ...finalOverride(type, bound) };
}

/** The interface members that a class or struct member implements, for its own type. */
export function implementedBy(member: Member): BoundMember[] {
  if (!isFunctionMember(member) && member.kind !== "operator") return [];
  const type = instanceType(member.owner);
  return interfaceSlots(type).filter((slot) => {
    if (slot.member.name !== member.name || slot.member === member) return false;
    const found = implementationOf(type, slot);
    return found.kind === "member" && found.member === member;
  });
}

const explicitMembers = memoize((symbol: TypeSymbol) =>
  symbol.members.filter((member) => member.explicitInterface),
);

export function explicitImplementation(owner: NamedType, slot: BoundMember): BoundMember | undefined {
  const iface = typeKey(slot.owner);
  return explicitMembers(owner.symbol)
    .map((member) => ({ member, owner }))
    .find(
      (each) =>
        each.member.name === slot.member.name &&
        each.member.explicitInterface &&
        typeKey(seenThrough(owner, each.member.explicitInterface)) === iface &&
        sameShape(each, slot),
    );
}

function implicitImplementation(owner: NamedType, slot: BoundMember): BoundMember | undefined {
  return boundMembersNamed(owner, slot.member.name).find(
    (each) =>
      each.member.access === "public" &&
      isStatic(each.member) === isStatic(slot.member) &&
      sameShape(each, slot),
  );
}

function mostSpecificDefault(type: NamedType, slot: BoundMember): Implementation {
  const bodies = supertypesOf(type).flatMap((each) =>
    each.kind === "named" && isInterface(each) ? (explicitImplementation(each, slot) ?? []) : [],
  );
  const isReplaced = (body: BoundMember): boolean =>
    bodies.some((other) => other !== body && isSubtype(other.owner.symbol, body.owner.symbol));
  const [best = slot, ...rivals] = bodies.filter((body) => !isReplaced(body));
  if (rivals.length) return { kind: "ambiguous" };
  return isAbstract(best.member) ? { kind: "missing" } : { kind: "member", ...best };
}

/** Whether a member has a public accessor of a kind, its own or one that it leaves to what it overrides. */
export function hasPublicAccessor(member: Member, { kind }: Accessor): boolean {
  return (accessorOf(member, kind) ?? accessorOf(rootOf(member), kind))?.access === "public";
}

/** A type from a member's signature, in the type parameters of one that overrides or implements it. */
export function asInherited({ member, owner }: BoundMember, by: Member, type: Type): Type {
  const renamed = substitution(member.typeParameters, by.typeParameters.map(parameterType));
  return substitute(seenThrough(owner, type), renamed);
}
