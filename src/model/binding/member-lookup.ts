import type { Node } from "../../syntax/types.js";
import { isMemberAccessible } from "../access.js";
import { uniqueBy } from "../collections.js";
import { boundMembersNamed, resultType, rootOf, signatureKey } from "../dispatch.js";
import { allSupertypes, baseChain, isSubtype } from "../hierarchy.js";
import type { Model } from "../model.js";
import type { BoundMember, Member, Type, TypeSymbol } from "../symbols.js";
import { isInterface, isNamed, typeKey } from "../types.js";

export interface Lookup {
  /** The last override of each member that is not hidden, those of the most derived type first. */
  readonly members: readonly BoundMember[];
  /** A member that would be found if it were accessible. */
  readonly inaccessible: Member | undefined;
  /** Whether an unread supertype may have more. */
  readonly open: boolean;
}

export interface Query {
  readonly name: string;
  /** The code that asks. With none, access is not checked. */
  readonly from?: Node;
  /** The type of the receiver, where the access of protected members hangs on it. */
  readonly through?: Type;
  readonly arity?: number;
  readonly isInvoked?: boolean;
}

/** The types whose members a type has. A class has none of its interfaces' members. */
export function lookupTypes(model: Model, type: Type): readonly Type[] {
  if (type.kind === "array") return baseChain(model.framework("System.Array"));
  if (type.kind === "named" && !isInterface(type)) return baseChain(type);
  if (type.kind !== "parameter") return allSupertypes(model, type);
  const constraints = type.parameter.constraints.filter((each) => each.kind !== "parameter");
  const inherited = allSupertypes(model, type).flatMap((each) =>
    each.kind === "parameter" ? each.parameter.constraints : [],
  );
  const all = [...constraints, ...inherited].flatMap((each) =>
    each.kind === "parameter" ? [] : lookupTypes(model, each),
  );
  const ordered = [...all.filter((each) => !isNamed(each, "System.Object")), model.framework("object")];
  return uniqueBy(ordered, typeKey);
}

/** Member lookup, as in the specification: what a name finds in a type before any overload is chosen. */
export function lookupMembers(model: Model, type: Type, query: Query): Lookup {
  const types = lookupTypes(model, type);
  const fitting = types
    .flatMap((owner) => boundMembersNamed(owner, query.name))
    .filter((each) => fits(each, query));
  const { from, through } = query;
  const accessible = from
    ? fitting.filter(({ member }) => isMemberAccessible(model, member, from, through))
    : fitting;
  const distinct = uniqueBy(accessible, (each) => (isInterface(each.owner) ? each : rootOf(each.member)));
  return {
    members:
      distinct.length > 1
        ? distinct.filter((each) => !distinct.some((other) => hides(other, each)))
        : distinct,
    inaccessible: fitting.find((each) => !accessible.includes(each))?.member,
    open: types.some((each) => each.kind === "unread" || each.kind === "unknown"),
  };
}

function fits(bound: BoundMember, { arity = 0, isInvoked }: Query): boolean {
  const { member } = bound;
  if (member.isExtension && member.kind !== "method") return false;
  if (member.kind === "method") return arity === 0 || member.typeParameters.length === arity;
  if (arity > 0) return false;
  if (!isInvoked) return true;
  const type = resultType(bound);
  return type.kind === "named"
    ? type.symbol.kind === "delegate"
    : ["unread", "unknown", "dynamic"].includes(type.kind);
}

/** The type that a member counts as declared in, which for an override is where its chain starts. */
export function levelOf(member: Member): TypeSymbol {
  return rootOf(member).owner;
}

/** Whether the members of one type take precedence over those of another. */
export function isBelow(level: TypeSymbol, other: TypeSymbol): boolean {
  if (level === other) return false;
  if (other.key === "System.Object" || isSubtype(level, other)) return true;
  // Through a type parameter, the members of its class constraint hide those of its interfaces.
  return other.kind === "interface" && level.kind === "class" && level.key !== "System.Object";
}

function hides(one: BoundMember, other: BoundMember): boolean {
  if (!isBelow(levelOf(one.member), levelOf(other.member))) return false;
  const overloads =
    one.member.kind === other.member.kind && ["method", "indexer", "operator"].includes(one.member.kind);
  return !overloads || signatureKey(one) === signatureKey(other);
}
