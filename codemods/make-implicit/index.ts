import type { Codemod, Outcome, Refused, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  allowsPublic,
  collide,
  rivalOf,
  slotsServedBy,
  overridesOf,
} from "../../src/model/hierarchy/slots.js";
import {
  memberLabel,
  type BoundMember,
  type SourceMember,
  type SourceType,
  accessorOf,
  isOverride,
  isSourceMember,
  isStatic,
  isVirtual,
} from "../../src/model/symbols/symbols.js";
import { typeLabel, asDeclared, instanceType, substitutionOf } from "../../src/model/symbols/types.js";
import { MEMBER_NAME_TAKEN } from "../../src/model/variables/reasons.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { type Edit, unite } from "../../src/edit/edits.js";
import { makePublic, openAccessors } from "../../src/moves/interfaces/explicit.js";
import { withoutNeedlessCasts } from "../../src/moves/defaults/needless-casts.js";
import { INTERFACE_OPTION, interfaceFilter } from "../../src/kit/interface-option.js";
import { blamedMember, unreadSupertypeRisks } from "../../src/kit/member-parts.js";
import { example } from "./example.js";
import { proposeMost, type Attempt } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";
import { isAlwaysCompiled } from "../../src/model/binding/variants.js";
import { sameShape } from "../../src/model/hierarchy/dispatch.js";
import { holdsState, isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import { keyOfBodies } from "../../src/model/sameness.js";
import { onlyForwards } from "../../src/model/hierarchy/forwarding.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";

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

/** Where an explicit member adds nothing to the member that it would clash with, it goes and that one serves. */
function mergeInto(model: Model, explicit: SourceMember, twin: BoundMember): Edit[] | undefined {
  const { member } = twin;
  if (!isSourceMember(member) || explicit.attributes.length > 0 || isWrittenTwice(explicit)) return undefined;
  const fits =
    isAlwaysCompiled(member, explicit.nameNode) &&
    sameShape(asDeclared(explicit), twin) &&
    isStatic(explicit) === isStatic(member) &&
    explicit.accessors.every(({ kind }) => accessorOf(member, kind));
  if (!fits || !(onlyForwards(model, explicit, member) || doesTheSame(model, explicit, member)))
    return undefined;
  const isOpen = [member, ...explicit.accessors.flatMap(({ kind }) => accessorOf(member, kind) ?? [])].every(
    ({ access }) => access === "public",
  );
  if (!isOpen && (isOverride(member) || member.owner !== explicit.owner)) return undefined;
  const family = [member, ...overridesOf(model, member)];
  const opened = family.flatMap((each) => [
    ...each.declarations.flatMap(({ node }) => changeModifiers(node, { access: "public" })),
    ...openAccessors(each, explicit, member.access),
  ]);
  return [...removeMembers([explicit]), ...opened, unite(explicit, ...family)];
}

/** Two members with storage of their own never do the same, and a virtual one may be overridden. */
function doesTheSame(model: Model, explicit: SourceMember, twin: SourceMember): boolean {
  if (twin.owner !== explicit.owner || isVirtual(twin) || isWrittenTwice(twin)) return false;
  if (holdsState(twin) || holdsState(explicit)) return false;
  const substitution = substitutionOf(instanceType(twin.owner));
  const meaning = (member: SourceMember): string =>
    [...member.parameters.map(({ name }) => name), keyOfBodies(model, { member, substitution })].join();
  return meaning(explicit) === meaning(twin);
}
