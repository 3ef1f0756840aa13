import { subjectOf, type Part } from "./outcomes.js";
import { ownInterfaces } from "../model/hierarchy/hierarchy.js";
import { placeKey } from "../syntax/tree/queries.js";
import { obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import { instanceType, typeLabel } from "../model/symbols/types.js";
import { blaming, type Objection } from "../check/faults.js";
import {
  PRINTED_FORM_CHANGES,
  SEEN_BY_REFLECTION,
  SERIALIZED_FORM_CHANGES,
  UNREAD_CODE,
} from "../check/reasons.js";

const OF_OBSERVERS = [PRINTED_FORM_CHANGES, SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES];

/** For a change whose parts are members of one type, each of which can be left behind. */
export function memberKey(member: SourceMember): string {
  return placeKey(member.nameNode);
}

/** The member that a finding names, or else one that it names a namesake of: an override, or an interface's member. */
export function blamedMember(members: readonly SourceMember[], finding: Objection): Part | undefined {
  const blamed =
    members.find((member) => finding.members.includes(member)) ??
    members.find((member) => finding.members.some(({ name }) => name === member.name)) ??
    // Serializers and records see only properties.
    members.find(({ kind }) => kind === "property" && OF_OBSERVERS.includes(finding.reason));
  return blamed && { key: memberKey(blamed), subject: subjectOf(blamed) };
}

/** A member that becomes or stops being public may matter to an unread interface that its type lists. */
export function unreadSupertypeRisks(type: SourceType): Objection[] {
  const unread = [type.base, ...ownInterfaces(instanceType(type))].find((each) => each?.kind === "unread");
  if (!unread) return [];
  const message = `${typeLabel(unread)} was not read, and may have members of the same names.`;
  return [blaming(obstacle(UNREAD_CODE, type.nameNode, message), [])];
}
