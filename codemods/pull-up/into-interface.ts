import type { Outcome, Request } from "../../src/engine/codemod.js";
import { listed, nearMiss, propose, refused, subjectOf } from "../../src/engine/outcomes.js";
import { boundMembersNamed, sameSignature } from "../../src/model/dispatch.js";
import { asAncestor, constructionsOf } from "../../src/model/hierarchy.js";
import { isCutByDirectives, isConditional } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { fingerprintOf, isSignaturePortable, type Seen } from "../../src/model/sameness.js";
import {
  isFunctionMember,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { asDeclared, instanceType } from "../../src/model/types.js";
import { check } from "../../src/rewrite/checks/check.js";
import { CONDITIONAL_CODE, WOULD_NOT_COMPILE } from "../../src/rewrite/checks/reasons.js";
import { Draft } from "../../src/rewrite/draft.js";
import { addMember, type Edit } from "../../src/rewrite/edits.js";
import { interfaceDeclaration, retargetExplicit } from "../../src/rewrite/interface-members.js";
import { DEPENDS_ON_CLASS } from "../../src/rewrite/lift/reasons.js";
import { sourceUnder } from "../../src/rewrite/lift/rows.js";
import { copyMember, removeMembers } from "../../src/rewrite/members.js";
import { typeCode } from "../../src/rewrite/type-code.js";

/** From a class only the declaration goes up. From an interface the member itself does, with its default. */
export function pullIntoInterface(
  model: Model,
  request: Request,
  contract: SourceType,
  from: SourceType,
): Outcome[] {
  const above = asAncestor(from, contract) ?? instanceType(contract);
  const { substitution } = sourceUnder(from, above);
  const isNew = (member: SourceMember): boolean =>
    !boundMembersNamed(above, member.name).some((each) => sameSignature(each, asDeclared(member)));
  const members = request.members.flatMap((name) => from.membersNamed(name)).filter(isNew);
  const subject = subjectOf(contract);
  if (members.length === 0)
    return [nearMiss(subject, `${from.name} declares no such member that ${contract.name} lacks.`)];
  const found = members.map((member) => obstacleTo(model, { member, substitution }, contract)).find(Boolean);
  if (found) return [refused(subject, found)];

  const moveDeclared = (member: SourceMember): Edit[] => [
    addMember(contract.node, copyMember(model, member, { substitution })),
    ...retargetExplicit(model, member, (named) => typeCode(constructionsOf(named, contract)[0] ?? above)),
  ];
  const edits =
    from.kind === "interface"
      ? [...members.flatMap(moveDeclared), ...removeMembers(members)]
      : members.map((member) => addMember(contract.node, interfaceDeclaration(member, substitution)));
  const names = members.map(({ name }) => name);
  return propose(request, subject, {
    checked: check(Draft.of(model).apply(edits), { casts: true }),
    summary:
      from.kind === "interface"
        ? `Move ${listed(names)} from ${from.name} up to ${contract.name}`
        : `Declare ${listed(names)} in ${contract.name}`,
    covers: { members: names, types: [from] },
  });
}

function obstacleTo(model: Model, seen: Seen, contract: SourceType): Obstacle | undefined {
  const { member } = seen;
  const label = memberLabel(member);
  const isMoved = member.owner.kind === "interface";
  if (!isMoved && (!isFunctionMember(member) || isStatic(member) || member.access !== "public")) {
    return obstacle(
      WOULD_NOT_COMPILE,
      member.nameNode,
      `Only a public instance method, property, indexer or event can implement ${contract.name} (CS0737).`,
    );
  }
  if (isConditional(member.node) || (isMoved && isCutByDirectives(member)))
    return obstacle(CONDITIONAL_CODE, member.nameNode);
  const isPortable = isMoved ? fingerprintOf(model, seen).isPortable : isSignaturePortable(seen);
  return isPortable
    ? undefined
    : obstacle(
        DEPENDS_ON_CLASS,
        member.nameNode,
        `${label} uses a type parameter that ${contract.name} lacks.`,
      );
}
