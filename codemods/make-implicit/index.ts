import type { Codemod, Outcome, Refused, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import { allowsPublic, collide, rivalOf, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import {
  memberLabel,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { typeLabel } from "../../src/model/symbols/types.js";
import { MEMBER_NAME_TAKEN } from "../../src/model/variables/reasons.js";
import { check } from "../../src/check/check.js";
import { CHECK_REASONS, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import type { Edit } from "../../src/edit/edits.js";
import { makePublic } from "../../src/moves/interfaces/explicit.js";
import { withoutNeedlessCasts } from "../../src/moves/defaults/needless-casts.js";
import { INTERFACE_OPTION, interfaceFilter } from "../../src/kit/interface-option.js";
import { blamedMember, unreadSupertypeRisks } from "../../src/kit/member-parts.js";
import { example } from "./example.js";
import { mergeInto } from "./twins.js";
import { proposeMost, type Attempt } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";

interface Explicit {
  readonly member: SourceMember;
  readonly slot: BoundMember;
}

export const makeImplicit: Codemod = {
  name: "make-implicit",
  family: "contracts",
  summary: "Make explicit implementations public members of their class",
  description:
    "Turns explicit implementations into public members, with the constraints and default arguments of their " +
    "interface, and takes out the casts that calls no longer need.\n\n" +
    "One that only calls a member of the same signature, or does the same, gives way to that member. One that " +
    "would clash with a different member stays explicit.",
  options: [
    { name: "type", takes: "type", repeatable: true, required: true, description: "the class or struct" },
    INTERFACE_OPTION,
    { name: "member", takes: "member", repeatable: true, description: "only this member" },
  ],
  example,
  reasons: [MEMBER_NAME_TAKEN, ...CHECK_REASONS],
  appliesTo: (_, type) => type.kind !== "interface" && type.members.some((each) => each.explicitInterface),
  *run(model, request) {
    for (const type of request.types) yield* convert(model, request, type);
  },
};

function convert(model: Model, request: Request, type: SourceType): Outcome[] {
  const isWanted = interfaceFilter(model, request, type);
  const found = type.members
    .filter(
      (member) => type.kind !== "interface" && member.explicitInterface && isChosen(request, member.name),
    )
    .flatMap((member) => slotsServedBy(member).map((slot) => ({ member, slot })))
    .filter(({ slot }) => isWanted(slot.owner));
  if (found.length === 0)
    return [
      nearMiss(
        subjectOf(type),
        `${type.name} has no such explicit implementation of an interface that was read.`,
      ),
    ];

  const leftBehind: Refused[] = [];
  const changes = leaders(found).flatMap((each) => {
    const edits = editsFor(model, each);
    if ("kind" in edits) leftBehind.push(edits);
    return "kind" in edits ? [] : { member: each.member, edits };
  });
  return proposeMost(request, subjectOf(type), (excluded): Attempt | Outcome[] => {
    const chosen = changes.filter(({ member }) => !excluded.has(memberKey(member)));
    if (chosen.length === 0) return leftBehind;
    const members = chosen.map(({ member }) => member);
    const draft = Draft.of(model).apply(chosen.flatMap(({ edits }) => edits));
    const names = members.map(({ name }) => name);
    return {
      checked: withoutNeedlessCasts(check(draft, { keepsAccess: true, pinsOverloads: true })),
      findings: unreadSupertypeRisks(type),
      summary: `Make ${listed(names)} public in ${type.name}`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => blamedMember(members, finding),
    };
  });
}

/** Of those that collide, one goes first: that of the most derived interface. The next round judges the others. */
function leaders(found: readonly Explicit[]): Explicit[] {
  const isHidden = ({ slot }: Explicit): boolean =>
    found.some(
      (other) =>
        other.slot.owner.symbol !== slot.owner.symbol &&
        collide(other.slot, slot) &&
        isSubtype(other.slot.owner.symbol, slot.owner.symbol),
    );
  const isFree = ({ member, slot }: Explicit): boolean =>
    rivalOf(member.owner, slot)?.member.owner !== member.owner;
  const visible = found.filter((each) => !isFree(each) || !isHidden(each));
  return visible.filter(
    (each) => !isFree(each) || visible.find((other) => collide(other.slot, each.slot)) === each,
  );
}

function editsFor(model: Model, { member, slot }: Explicit): Edit[] | Refused {
  const { owner } = member;
  const label = `${typeLabel(slot.owner)}.${member.name}`;
  const rival = rivalOf(owner, slot);
  const merged = rival && mergeInto(model, member, rival);
  if (merged) return merged;
  if (rival?.member.owner === owner) {
    const message = `${label} differs from ${memberLabel(rival.member)}, and a class cannot have both (CS0111).`;
    return refused(subjectOf(member), obstacle(MEMBER_NAME_TAKEN, member.nameNode, message));
  }
  if (allowsPublic(owner, slot)) return makePublic(member);
  const message = `The name, types or constraints of ${label} do not allow a public member of ${owner.name}.`;
  return refused(subjectOf(member), obstacle(WOULD_NOT_COMPILE, member.nameNode, message));
}
