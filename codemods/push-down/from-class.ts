import type { Outcome, Request } from "../../src/kit/codemod.js";
import { refused, subjectOf } from "../../src/kit/outcomes.js";
import { directSubtypes, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isOverride,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { shareObstacles } from "../../src/moves/push-down/obstacles.js";
import { staysOverridable, topOverrides } from "../../src/moves/push-down/overrides.js";
import { USED_THROUGH_BASE } from "../../src/moves/push-down/reasons.js";
import {
  overrideIn,
  receivedBy,
  shareOf,
  type PushDown,
  type Share,
} from "../../src/moves/push-down/shares.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { isUsedBy, summaryOf, unused, useThroughBase, type Push } from "./users.js";
import { propose } from "../../src/kit/propose.js";
import {
  canLeaveDeclaration,
  checkPushDown,
  ownHelpers,
  stateObstacle,
} from "../../src/moves/push-down/members.js";

export function pushFromClass(push: Push, request: Request): Outcome[] {
  const { model, base, members } = push;
  const helpers = ownHelpers(model, members);
  const moving = [...members, ...helpers];
  const held = members.flatMap((member) => {
    const use = isOverride(member) ? undefined : useThroughBase(model, member, moving);
    return use ? { member, use } : [];
  });
  const stuck = held.find(({ member }) => !isAbstract(base) || !canLeaveDeclaration(model, member));
  if (stuck)
    return refuseAll(
      push,
      obstacle(
        USED_THROUGH_BASE,
        stuck.use,
        `This needs ${memberLabel(stuck.member)} on ${base.name} itself.`,
      ),
    );

  const redeclared = new Set(held.map(({ member }) => member));
  const pushDown: PushDown = {
    model,
    base,
    leaving: new Set(moving),
    redeclared,
    published: new Set(),
    helpers: new Set(moving),
  };
  const shares = sharesOf(push, pushDown);
  const takers = (member: SourceMember): SourceType[] => [
    ...shares.filter((share) => receivedBy(share).includes(member)).map(({ derived }) => derived),
    ...topOverrides(model, member).map(({ owner }) => owner),
  ];
  const idle = members.find((member) => takers(member).length === 0);
  if (idle) return [unused(push, idle)];
  const found =
    leftWithout(push, held, shares) ??
    moving.map((member) => stateObstacle(pushDown, member, shares)).find(Boolean);
  if (found) return refuseAll(push, found);

  return propose(request, subjectOf(base), {
    checked: checkPushDown(pushDown, shares),
    findings: shares.flatMap((share) => shareObstacles(model, share)),
    summary: summaryOf(push, members.flatMap(takers)),
    covers: { members: members.map(({ name }) => name) },
  });
}

function refuseAll({ base }: Push, found: Obstacle): Outcome[] {
  return [refused(subjectOf(base), found)];
}

/** Every subclass needs a member that is still called through the base. */
function sharesOf({ model, base, members, targets }: Push, pushDown: PushDown): Share[] {
  const derivedTypes = targets.length ? targets : directSubtypes(model, base);
  // An overload that nothing uses goes with the others of its name.
  const standsFor = (member: SourceMember): SourceMember[] =>
    derivedTypes.some((derived) => isUsedBy(model, derived, member))
      ? [member]
      : members.filter(({ name }) => name === member.name);
  return derivedTypes.flatMap((derived) => {
    const isWanted = (member: SourceMember): boolean =>
      targets.length > 0 ||
      staysOverridable(pushDown, member) ||
      standsFor(member).some((each) => isUsedBy(model, derived, each));
    const isBelowAnother = targets.some((other) => other !== derived && isSubtype(derived, other));
    const wanted = isBelowAnother ? [] : members.filter(isWanted);
    return wanted.length ? shareOf(pushDown, derived, wanted) : [];
  });
}

/** With `--to`, a declaration can stay only if every other class has code of its own for it. */
function leftWithout(
  { model, base }: Push,
  held: readonly { member: SourceMember; use: Node }[],
  shares: readonly Share[],
): Obstacle | undefined {
  for (const { member, use } of held) {
    const lacking = subtypesOf(model, base).find(
      (type) =>
        !isAbstract(type) &&
        !overrideIn(model, type, member) &&
        !shares.some(({ derived }) => isSubtype(type, derived)),
    );
    if (lacking)
      return obstacle(
        USED_THROUGH_BASE,
        use,
        `This may use ${memberLabel(member)} on a ${lacking.name}, which would not have it.`,
      );
  }
  return undefined;
}
