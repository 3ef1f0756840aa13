import { subjectOf } from "./outcomes.js";
import { ownInterfaces } from "../model/hierarchy/hierarchy.js";
import { obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType, Member } from "../model/symbols/symbols.js";
import { instanceType, typeLabel } from "../model/symbols/types.js";
import { blaming, type Objection } from "../check/faults.js";
import {
  PRINTED_FORM_CHANGES,
  SEEN_BY_FRAMEWORK,
  SEEN_BY_REFLECTION,
  SERIALIZED_FORM_CHANGES,
  UNREAD_CODE,
} from "../check/reasons.js";
import type { Part } from "./propose.js";
import { memberKey, helpersOf } from "../model/hierarchy/defaults.js";
import { Model } from "../model/model.js";

const OF_OBSERVERS = [PRINTED_FORM_CHANGES, SEEN_BY_FRAMEWORK, SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES];

/** For a change whose parts are members, each of which can be left behind. */
function partOf(member: SourceMember | undefined): Part | undefined {
  return member && { key: memberKey(member), subject: subjectOf(member) };
}

/** The member that a finding names, or else one that it names a namesake of: an override, or an interface's member. */
export function blamedMember(members: readonly SourceMember[], finding: Objection): Part | undefined {
  return partOf(
    members.find((member) => finding.members.includes(member)) ??
      members.find((member) => finding.members.some(({ name }) => name === member.name)) ??
      // Serializers and records see only properties.
      members.find(({ kind }) => kind === "property" && OF_OBSERVERS.includes(finding.reason)),
  );
}

/** The moving member that a finding is about: itself, a helper that it needs, or another of its name. */
export function blamedMover(
  model: Model,
  moving: readonly SourceMember[],
  { members }: Objection,
): Part | undefined {
  const needs = (member: SourceMember, other: Member): boolean =>
    helpersOf(model, [member], () => true).some((each) => each === other);
  const [member] = members.flatMap(
    (blamed) =>
      moving.find((each) => each === blamed) ??
      moving.find((each) => each.name === blamed.name || needs(each, blamed)) ??
      [],
  );
  return partOf(member);
}

/** A member that becomes or stops being public may matter to an unread interface that its type lists. */
export function unreadSupertypeRisks(type: SourceType): Objection[] {
  const unread = [type.base, ...ownInterfaces(instanceType(type))].find((each) => each?.kind === "unread");
  if (!unread) return [];
  const message = `${typeLabel(unread)} was not read, and may have members of the same names.`;
  return [blaming(obstacle(UNREAD_CODE, type.nameNode, message))];
}
