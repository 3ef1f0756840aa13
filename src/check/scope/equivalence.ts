import { lookupTypes } from "../../model/binding/names/member-lookup.js";
import {
  dispatch,
  implementedBy,
  resultType,
  rootOf,
  type Implementation,
} from "../../model/hierarchy/dispatch.js";
import { forwardingTarget } from "../../model/hierarchy/forwarding.js";
import { constructionsOf, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import {
  isAbstract,
  isSourceType,
  isStatic,
  isVirtual,
  type BoundMember,
  type Member,
  type Parameter,
  type SourceType,
  type Type,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { instanceType, sameType, seenThrough, symbolOf } from "../../model/symbols/types.js";
import { Draft } from "../../edit/draft.js";
import { corresponds, sameTypeAcross, typeBefore, typeNow } from "./counterparts.js";

/** A member's parameters, without the receiver of an extension. */
export function ownParameters(member: Member): readonly Parameter[] {
  return member.isExtension ? member.parameters.slice(1) : member.parameters;
}

export function sameShapeAcross(draft: Draft, old: BoundMember, now: BoundMember): boolean {
  const [olds, nows] = [ownParameters(old.member), ownParameters(now.member)];
  const sameParameter = (parameter: Parameter, index: number): boolean =>
    parameter.refKind === nows[index]?.refKind &&
    sameTypeAcross(draft, seenThrough(old.owner, parameter.type), seenThrough(now.owner, nows[index].type));
  return (
    olds.length === nows.length &&
    olds.every(sameParameter) &&
    sameTypeAcross(draft, resultType(old), resultType(now))
  );
}

/**
 * What runs on an instance of a type when a member of one of its supertypes is called: for each construction of that
 * supertype, or only for `through` if it is one of them.
 */
export function dispatchOn(type: TypeSymbol, member: Member, through?: Type): Implementation[] {
  const own = instanceType(type);
  const all = constructionsOf(own, member.owner);
  const exact = through ? all.filter((each) => sameType(each, through)) : [];
  return (exact.length > 0 ? exact : all).map((owner) => dispatch(own, { member, owner }));
}

/** The same, and also the override that runs where that is a forwarder to a virtual member. */
export function reachedOn(
  { model }: Draft,
  type: TypeSymbol,
  member: Member,
  through?: Type,
): Implementation[] {
  return dispatchOn(type, member, through).flatMap((found) => {
    const target = found.kind === "member" ? forwardingTarget(model, found) : undefined;
    return target && isVirtual(target.member) ? [found, dispatch(instanceType(type), target)] : [found];
  });
}

export function sameImplementation(draft: Draft, old: Implementation, now: Implementation): boolean {
  if (old.kind === "member" && now.kind === "member")
    return corresponds(draft, old.member, now.member) && !isAbstract(now.member);
  if (old.kind === "unknown" && now.kind === "unknown")
    return sameImplementation(draft, old.otherwise, now.otherwise);
  return old.kind === now.kind;
}

/** An abstract class has no instances of its own, so only what its subclasses run counts, if it has any. */
export function isComparedBelow(draft: Draft, old: TypeSymbol): boolean {
  if (!isAbstract(old)) return isAbstract(typeNow(draft, old) ?? old);
  return subtypesOf(draft.before, old).some((each) => !isAbstract(each));
}

/** Whether a class has any code to run for a member. */
export function hasCode(found: Implementation): boolean {
  return found.kind === "member"
    ? !isAbstract(found.member)
    : found.kind !== "missing" && found.kind !== "ambiguous";
}

/**
 * Whether a call to one member does what a call to another did: they are one member, or they run the same code on
 * every class that the receiver can be.
 */
export function runsSameCode(
  draft: Draft,
  old: BoundMember,
  now: BoundMember,
  receiver: Type | undefined,
): boolean {
  if (corresponds(draft, old.member, now.member)) return true;
  if (receiver?.kind === "parameter" && isReachedThroughParameter(draft, old.member, now.member)) return true;
  // A type parameter reaches the static member with which its argument implements an interface.
  if (isStatic(old.member) && isStatic(now.member) && isVirtual(now.member))
    return implementedBy(old.member).some(({ member }) => corresponds(draft, member, now.member));
  if (!receiver || isStatic(old.member) || isStatic(now.member) || !sameShapeAcross(draft, old, now))
    return false;
  const symbol = lookupTypes(draft.before, receiver)
    .map(symbolOf)
    .find((each) => each && constructionsOf(instanceType(each), old.member.owner).length);
  if (!symbol || !isSourceType(symbol)) return false;
  return [symbol, ...subtypesOf(draft.before, symbol)].every((type) => {
    const current = typeNow(draft, type);
    const results = current ? reachedOn(draft, current, now.member, now.owner) : [];
    const olds =
      type.kind === "interface" || isComparedBelow(draft, type)
        ? []
        : dispatchOn(type, old.member, old.owner).filter(hasCode);
    return olds.length === 0 || olds.some((was) => results.some((is) => sameImplementation(draft, was, is)));
  });
}

/** The same for a call on `this`, in code that has gone from an interface to a class: only that class's kind count. */
export function runsSameCodeBelow(draft: Draft, old: Member, now: Member, derived: SourceType): boolean {
  const verdicts = [derived, ...subtypesOf(draft.model, derived)].flatMap((type) => {
    const before = typeBefore(draft, type);
    const olds = before ? dispatchOn(before, old).filter(hasCode) : [];
    const results = reachedOn(draft, type, now);
    return olds.length ? olds.some((was) => results.some((is) => sameImplementation(draft, was, is))) : [];
  });
  return verdicts.length ? verdicts.every(Boolean) : corresponds(draft, old, now) || isAbstract(now);
}

/** With a type argument put in, a call finds the override or implementation that it was dispatched to before. */
function isReachedThroughParameter(draft: Draft, old: Member, now: Member): boolean {
  const isClosed = isStatic(now) || now.owner.kind === "struct" || now.owner.modifiers.has("sealed");
  return (
    (isVirtual(old) && corresponds(draft, rootOf(old), rootOf(now))) ||
    (isClosed && implementedBy(now).some(({ member }) => corresponds(draft, old, member)))
  );
}
