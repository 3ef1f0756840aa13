import type { Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { boundMembersNamed, sameSignature } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, constructionsOf } from "../../src/model/hierarchy/hierarchy.js";
import { isCutByDirectives, isConditional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { fingerprintOf, isSignaturePortable, type PlacedMember } from "../../src/model/sameness.js";
import {
  isFunctionMember,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType } from "../../src/model/symbols/types.js";
import { check } from "../../src/check/check.js";
import { CONDITIONAL_CODE, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit } from "../../src/edit/edits.js";
import { DEPENDS_ON_CLASS } from "../../src/moves/pull-up/reasons.js";
import { sourceUnder } from "../../src/moves/pull-up/rows.js";
import { copyMember, removeMembers } from "../../src/edit/generate/members.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { propose } from "../../src/kit/propose.js";
import { interfaceDeclaration, retargetExplicit } from "../../src/moves/interfaces/new-interface.js";

/** From a class only the declaration goes up. From an interface the member itself does, with its default. */
export function pullIntoInterface(
  model: Model,
  request: Request,
  iface: SourceType,
  from: SourceType,
): Outcome[] {
  const above = asAncestor(from, iface) ?? instanceType(iface);
  const { substitution } = sourceUnder(from, above);
  const isNew = (member: SourceMember): boolean =>
    !boundMembersNamed(above, member.name).some((each) => sameSignature(each, asDeclared(member)));
  const members = request.members.flatMap((name) => from.membersNamed(name)).filter(isNew);
  const subject = subjectOf(iface);
  if (members.length === 0)
    return [nearMiss(subject, `${from.name} declares no such member that ${iface.name} lacks.`)];
  const found = members.map((member) => obstacleTo(model, { member, substitution }, iface)).find(Boolean);
  if (found) return [refused(subject, found)];

  const moveDeclared = (member: SourceMember): Edit[] => [
    addMember(iface.node, copyMember(model, member, { substitution })),
    ...retargetExplicit(model, member, (named) => typeCode(constructionsOf(named, iface)[0] ?? above)),
  ];
  const edits =
    from.kind === "interface"
      ? [...members.flatMap(moveDeclared), ...removeMembers(members)]
      : members.map((member) => addMember(iface.node, interfaceDeclaration(member, substitution)));
  const names = members.map(({ name }) => name);
  return propose(request, subject, {
    checked: check(Draft.of(model).apply(edits), { casts: true }),
    summary:
      from.kind === "interface"
        ? `Move ${listed(names)} from ${from.name} up to ${iface.name}`
        : `Declare ${listed(names)} in ${iface.name}`,
    covers: { members: names, types: [from] },
  });
}

function obstacleTo(model: Model, placed: PlacedMember, iface: SourceType): Obstacle | undefined {
  const { member } = placed;
  const label = memberLabel(member);
  const isMoved = member.owner.kind === "interface";
  if (!isMoved && (!isFunctionMember(member) || isStatic(member) || member.access !== "public")) {
    return obstacle(
      WOULD_NOT_COMPILE,
      member.nameNode,
      `Only a public instance method, property, indexer or event can implement ${iface.name} (CS0737).`,
    );
  }
  if (isConditional(member.node) || (isMoved && isCutByDirectives(member)))
    return obstacle(CONDITIONAL_CODE, member.nameNode);
  const isPortable = isMoved ? fingerprintOf(model, placed).isPortable : isSignaturePortable(placed);
  return isPortable
    ? undefined
    : obstacle(DEPENDS_ON_CLASS, member.nameNode, `${label} uses a type parameter that ${iface.name} lacks.`);
}
