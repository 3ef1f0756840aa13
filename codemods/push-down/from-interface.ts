import type { Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { helpersOf, isDefault, leavingHelpers } from "../../src/model/hierarchy/defaults.js";
import { asAncestor, directSubtypes, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { holdsState } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { contains } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import { memberLabel, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { check } from "../../src/check/check.js";
import type { Patch } from "../../src/edit/code.js";
import { planCopies, type Copy } from "../../src/moves/defaults/implementers.js";
import { shareEdits } from "../../src/moves/push-down/copies.js";
import { shareObstacles } from "../../src/moves/push-down/obstacles.js";
import { USED_THROUGH_BASE } from "../../src/moves/push-down/reasons.js";
import { shareOf, type PushDown } from "../../src/moves/push-down/shares.js";
import { Draft } from "../../src/edit/draft.js";
import { STATIC_STATE } from "../../src/moves/pull-up/reasons.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { copyableDefaults } from "../../src/kit/default-handover.js";
import { isUsedBy, summaryOf, useThroughBase, type Push } from "./users.js";
import { propose } from "../../src/kit/propose.js";
import { retargetExplicit } from "../../src/moves/interfaces/new-interface.js";
import { handOver, foreignImplementers } from "../../src/moves/defaults/edits.js";

/** A default goes to the classes that rely on it. A member that only child interfaces are asked for goes to those. */
export function pushFromInterface(push: Push, request: Request): Outcome[] {
  const { model, base, members, targets } = push;
  const use = members.map((member) => useThroughBase(model, member, members)).find(Boolean);
  const children = targets.length
    ? targets.filter(({ kind }) => kind === "interface")
    : directSubtypes(model, base).filter(
        (type) => type.kind === "interface" && members.some((member) => isUsedBy(model, type, member)),
      );
  const isOwn = members.every((member) => !member.explicitInterface);

  if (!use && isOwn && children.length > 0 && children.length >= targets.length)
    return toInterfaces(push, children, request);
  if (members.every(isDefault)) return toImplementers(push, !use && isOwn && targets.length > 0, request);
  if (use)
    return [
      refused(
        subjectOf(base),
        obstacle(USED_THROUGH_BASE, use, `This needs the member on ${base.name} itself.`),
      ),
    ];
  return members
    .filter((member) => !isDefault(member))
    .slice(0, 1)
    .map((member) =>
      nearMiss(
        subjectOf(member),
        `${memberLabel(member)} is no default, so it can go only to an interface that inherits ${base.name}; name one with --to.`,
      ),
    );
}

function toInterfaces(push: Push, children: readonly SourceType[], request: Request): Outcome[] {
  const { model, base, members } = push;
  const state = members.find(holdsState);
  if (
    state &&
    (children.length > 1 || [base, ...children].some(({ allTypeParameters }) => allTypeParameters.length > 0))
  )
    return [
      refused(
        subjectOf(base),
        obstacle(STATIC_STATE, state.nameNode, `${memberLabel(state)} would no longer be one for all.`),
      ),
    ];

  const helpers = leavingHelpers(
    model,
    members,
    helpersOf(model, members, (helper) => !holdsState(helper)),
  );
  const moving = new Set([...members, ...helpers]);
  const pushDown: PushDown = {
    model,
    base,
    leaving: new Set(),
    redeclared: new Set(),
    published: new Set(),
    helpers: moving,
  };
  const shares = children.map((derived) => shareOf(pushDown, derived, members));
  const draft = Draft.of(model).apply([
    ...shares.flatMap((share) => shareEdits(pushDown, share)),
    ...members.flatMap((member) => retargetImplementations(model, member, children)),
    ...removeMembers([...moving]),
  ]);
  return propose(request, subjectOf(base), {
    checked: check(draft, { pinsOverloads: true }),
    findings: shares.flatMap((share) => shareObstacles(model, share)),
    summary: summaryOf(push, children),
    covers: { members: members.map(({ name }) => name) },
  });
}

/** An explicit implementation names the interface that declares the member (CS0539). */
function retargetImplementations(
  model: Model,
  member: SourceMember,
  children: readonly SourceType[],
): Patch[] {
  return subtypesOf(model, member.owner).flatMap((type) => {
    const [child] = children.flatMap((each) => (each === type ? [] : (asAncestor(type, each) ?? [])));
    const patches = child ? retargetExplicit(model, member, () => typeCode(child)) : [];
    return patches.filter((patch) => type.members.some(({ node }) => contains(node, patch)));
  });
}

/** The declarations stay, unless nothing uses them and they would ask something new of the other implementers. */
function toImplementers(push: Push, mayLeave: boolean, request: Request): Outcome[] {
  const { model, base, members: defaults, targets } = push;
  const [blocked] = copyableDefaults(model, defaults).leftBehind;
  if (blocked) return [refused(subjectOf(base), blocked.obstacle)];
  const isTarget = ({ type }: Copy): boolean =>
    targets.length === 0 || targets.some((each) => isSubtype(type, each) || isSubtype(each, type));
  const all = planCopies(model, { defaults, explicit: new Set() });
  const other = all.find((each) => !isTarget(each));
  if (!all.some(isTarget))
    return [nearMiss(subjectOf(base), `No such class relies on the default of ${base.name}.`)];
  if (other && !mayLeave) {
    const message = `${other.type.name} relies on the default ${memberLabel(other.cause)} too.`;
    return [
      refused(
        subjectOf(base),
        obstacle(
          USED_THROUGH_BASE,
          other.type.nameNode,
          message,
          "Run without --to, so that each class gets a copy.",
        ),
      ),
    ];
  }

  const { checked, copies } = handOver(model, defaults, isTarget, other ? removeMembers(defaults) : []);
  return propose(request, subjectOf(base), {
    checked,
    findings: foreignImplementers(model, base),
    summary: summaryOf(
      push,
      copies.map(({ type }) => type),
    ),
    covers: { members: defaults.map(({ name }) => name) },
  });
}
