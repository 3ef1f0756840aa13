import type { Draft } from "../../edit/draft.js";
import { boundMembersNamed, resultType, sameShape } from "../../model/hierarchy/dispatch.js";
import { supertypesOf } from "../../model/hierarchy/hierarchy.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isSourceType,
  memberLabel,
  type BoundMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import {
  asDeclared,
  instanceType,
  partsOf,
  seenThrough,
  symbolOf,
  typeKey,
} from "../../model/symbols/types.js";
import { blaming, type Objection } from "../faults.js";
import { UNREAD_CODE } from "../reasons.js";
import { disturbanceOf } from "../scope/disturbance.js";

/**
 * Where only one of two projects is restored, a package's type is read in one and unread in the other. A member then
 * seems not to implement or override the one that it does, so nothing can be told of a change to either.
 */
export function halfReadSignatureFindings(draft: Draft): Objection[] {
  const { affected, names } = disturbanceOf(draft);
  return affected.flatMap(({ old }) => (old ? findingsIn(old, names) : []));
}

function findingsIn(type: SourceType, names: ReadonlySet<string>): Objection[] {
  const foreign = supertypesOf(instanceType(type)).filter((each) => {
    const symbol = symbolOf(each);
    return !!symbol && isSourceType(symbol) && symbol.project !== type.project;
  });
  const members = foreign.length > 0 ? type.members.filter(({ name }) => names.has(name)) : [];
  return members.flatMap((member) => {
    const own = asDeclared(member);
    const above = foreign
      .flatMap((each) => boundMembersNamed(each, member.name))
      .find((other) => differsOnlyInReading(own, other));
    const message = `${memberLabel(member)} and the member above it name a type that was read for only one of their projects.`;
    return above ? blaming(obstacle(UNREAD_CODE, member.nameNode, message), [member], [type]) : [];
  });
}

function differsOnlyInReading(one: BoundMember, other: BoundMember): boolean {
  const typesOf = (bound: BoundMember): Type[] => [
    resultType(bound),
    ...bound.member.parameters.map(({ type }) => seenThrough(bound.owner, type)),
  ];
  const [ones, others] = [typesOf(one), typesOf(other)];
  return (
    !sameShape(one, other) &&
    mayBeSame(ones, others) &&
    ones.map(typeKey).join() !== others.map(typeKey).join()
  );
}

function mayBeSame(ones: readonly Type[], others: readonly Type[]): boolean {
  const simpleName = (type: Type): string | undefined =>
    type.kind === "unread" ? type.name.split(".").at(-1) : symbolOf(type)?.name;
  const fits = (one: Type, other: Type | undefined): boolean => {
    if (!other || typeKey(one) === typeKey(other)) return !!other;
    const isHalfRead = [one.kind, other.kind].includes("unread") && simpleName(one) === simpleName(other);
    const isAlike =
      one.kind === other.kind && partsOf(one).length > 0 && symbolOf(one)?.key === symbolOf(other)?.key;
    return (isHalfRead || isAlike) && mayBeSame(partsOf(one), partsOf(other));
  };
  return ones.length === others.length && ones.every((one, index) => fits(one, others[index]));
}
