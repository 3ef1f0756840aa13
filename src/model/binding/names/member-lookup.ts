import type { Node } from "../../../syntax/tree/types.js";
import { isMemberAccessible } from "../../symbols/access.js";
import { uniqueBy } from "../../../base/collections.js";
import { boundMembersNamed, resultType, rootOf, signatureKey } from "../../hierarchy/dispatch.js";
import { allSupertypes, baseChain, isSubtype } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import {
  isOverride,
  isSourceType,
  type BoundMember,
  type Member,
  type NamedType,
  type Type,
  type TypeSymbol,
  isOptional,
} from "../../symbols/symbols.js";
import { instanceType, isInterface, isNamed, seenThrough, symbolOf, typeKey } from "../../symbols/types.js";
import { vantageOf } from "./simple-names.js";
import { isAlwaysCompiled, isNeverCompiled } from "../variants.js";
import { memoize } from "../../../base/memoize.js";
import { mayHaveUnparsedMember } from "../unread.js";

export interface Lookup {
  /** The last override of each member that is not hidden, those of the most derived type first. */
  readonly members: readonly BoundMember[];
  /** A member that would be found if it were accessible. */
  readonly inaccessible: Member | undefined;
  /** Whether an unread supertype may have more. */
  readonly open: boolean;
  /** Whether a declaration that does not parse may be one of them. */
  readonly isObscured?: boolean;
}

interface Query {
  readonly name: string;
  /** The code that asks. With none, access is not checked. */
  readonly from?: Node;
  /** The type of the receiver, where the access of protected members hangs on it. */
  readonly through?: Type;
  readonly arity?: number;
  readonly isInvoked?: boolean;
}

const OVERLOADABLE = new Set(["method", "indexer", "operator"]);

/** The types whose members a type has. A class has none of its interfaces' members. */
export function lookupTypes(model: Model, type: Type): readonly Type[] {
  if (type.kind === "array") return baseChain(model.framework("System.Array"));
  if (type.kind === "named" && !isInterface(type))
    return classesOf(type.args.length > 0 ? type : instanceType(type.symbol));
  if (type.kind !== "parameter") return allSupertypes(model, type);
  const inherited = allSupertypes(model, type)
    .flatMap((each) => (each.kind === "parameter" ? each.parameter.constraints : []))
    .flatMap((each) => (each.kind === "parameter" ? [] : lookupTypes(model, each)))
    .filter((each) => !isNamed(each, "System.Object"));
  return uniqueBy([...inherited, model.framework("object")], typeKey);
}

/** A class and its bases. Under `#if` it may list several, and the others are then among its `interfaces`. */
const classesOf = memoize((type: NamedType): readonly Type[] => {
  const chain = baseChain(type);
  const others = chain.flatMap((each) => (each.kind === "named" ? otherBases(each) : []));
  return others.length > 0 ? uniqueBy([...chain, ...others.flatMap(baseChain)], typeKey) : chain;
});

function otherBases(type: NamedType): Type[] {
  if (type.symbol.declarations.length < 2) return [];
  const classes = type.symbol.interfaces.filter((each) => symbolOf(each)?.kind === "class");
  return classes.map((each) => seenThrough(type, each));
}

/** Member lookup, as in the specification: what a name finds in a type before any overload is chosen. */
export function lookupMembers(model: Model, type: Type, query: Query): Lookup {
  const { name, from, through } = query;
  const isOwn = hidesInherited(model, type, query);
  const own = isOwn ? boundMembersNamed(type, name) : undefined;
  if (own?.length === 1)
    return {
      members: own,
      inaccessible: undefined,
      open: false,
      isObscured: mayHaveUnparsedMember(type, name),
    };
  const types = isOwn ? [type] : lookupTypes(model, type);
  const open = types.some((each) => each.kind === "unread" || each.kind === "unknown");
  const isObscured = types.some((each) => mayHaveUnparsedMember(each, name));
  const fitting: BoundMember[] = [];
  for (const owner of types)
    for (const each of boundMembersNamed(owner, name)) if (fits(each, query)) fitting.push(each);
  const isAccessible = ({ member }: BoundMember): boolean =>
    !from || member.access === "public" || isMemberAccessible(model, member, vantageOf(model, from), through);
  const accessible = fitting.filter(isAccessible);
  const inaccessible =
    accessible.length < fitting.length ? fitting.find((each) => !isAccessible(each)) : undefined;
  return { members: withoutHidden(accessible, from), inaccessible: inaccessible?.member, open, isObscured };
}

/** A class's own field or property ends the search, so the files of its bases need not be parsed. */
function hidesInherited(model: Model, type: Type, query: Query): boolean {
  const { name, from, through, isInvoked, arity = 0 } = query;
  if (
    !from ||
    isInvoked ||
    arity > 0 ||
    type.kind !== "named" ||
    isInterface(type) ||
    !isSourceType(type.symbol)
  )
    return false;
  const member = type.symbol.membersNamed(name)[0];
  return (
    (member?.kind === "field" || member?.kind === "property") &&
    !member.isExtension &&
    !isOverride(member) &&
    isAlwaysCompiled(member, undefined) &&
    (member.access === "public" || isMemberAccessible(model, member, vantageOf(model, from), through))
  );
}

function fits(bound: BoundMember, { arity = 0, isInvoked, from }: Query): boolean {
  const { member } = bound;
  if (isNeverCompiled(member, from)) return false;
  if (member.kind === "method") return arity === 0 || member.typeParameters.length === arity;
  if (arity > 0 || member.isExtension) return false;
  if (!isInvoked) return true;
  const type = resultType(bound);
  return symbolOf(type)?.kind === "delegate" || ["unread", "unknown", "dynamic"].includes(type.kind);
}

function withoutHidden(members: readonly BoundMember[], from: Node | undefined): readonly BoundMember[] {
  const [first] = members;
  if (members.every(({ owner }) => owner === first?.owner)) return members;
  const distinct = uniqueBy(members, (each) => (isInterface(each.owner) ? each : rootOf(each.member)));
  const isHiddenBy = (one: BoundMember, other: BoundMember): boolean =>
    hides(other, one) && isAlwaysCompiled(other.member, from, one.member);
  return distinct.filter((each) => !distinct.some((other) => isHiddenBy(each, other)));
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
  if (one.member.kind !== other.member.kind || !OVERLOADABLE.has(one.member.kind)) return true;
  if (signatureKey(one) !== signatureKey(other)) return false;
  // A hidden method still takes the calls that the hiding one cannot.
  return other.member.parameters.every(
    (each, index) => !isOptional(each) || isOptional(one.member.parameters[index]),
  );
}
