import { subjectOf, type Part } from "../src/engine/outcomes.js";
import { placeKey } from "../src/model/nodes.js";
import type { SourceMember } from "../src/model/symbols.js";
import type { Finding } from "../src/rewrite/checks/findings.js";

/** For a change whose parts are members of one type, each of which can be left behind. */
export function memberKey(member: SourceMember): string {
  return placeKey(member.nameNode);
}

/** The member that a finding names, or else one that it names a namesake of: an override, or an interface's member. */
export function blamedMember(members: readonly SourceMember[], finding: Finding): Part | undefined {
  const blamed =
    members.find((member) => finding.members.includes(member)) ??
    members.find((member) => finding.members.some(({ name }) => name === member.name));
  return blamed && { key: memberKey(blamed), subject: subjectOf(blamed) };
}
