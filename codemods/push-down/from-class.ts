import type { Outcome, Request } from "../../src/kit/codemod.js";
import { refused, subjectOf } from "../../src/kit/outcomes.js";
import {
  activeInitializers,
  isCalledOnlyByInitializers,
  passesWork,
} from "../../src/model/flow/construction.js";
import { helpersOf, leavingHelpers } from "../../src/model/hierarchy/defaults.js";
import { directSubtypes, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { usesThroughOwner } from "../../src/model/uses/inherited-uses.js";
import {
  holdsState,
  initializerOf,
  isAutoProperty,
  isWrittenTwice,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { ownWrites } from "../../src/model/flow/value-use.js";
import { isInert, startsInert } from "../../src/model/flow/initializers.js";
import { check } from "../../src/check/check.js";
import { shareEdits, unsetFieldEdits } from "../../src/moves/push-down/copies.js";
import { shareObstacles } from "../../src/moves/push-down/obstacles.js";
import { overrideEdits, staysOverridable, topOverrides } from "../../src/moves/push-down/overrides.js";
import { USED_THROUGH_BASE } from "../../src/moves/push-down/reasons.js";
import {
  overrideIn,
  receivedBy,
  shareOf,
  type PushDown,
  type Share,
} from "../../src/moves/push-down/shares.js";
import { Draft } from "../../src/edit/draft.js";
import { editsOfKind } from "../../src/edit/edits.js";
import { storeCapturedParameters } from "../../src/moves/pull-up/captured-parameters.js";
import { isOverridable } from "../../src/moves/pull-up/overriding.js";
import { INITIALIZER_ORDER, STATIC_STATE } from "../../src/moves/pull-up/reasons.js";
import { mustBeInitialized } from "../../src/moves/pull-up/routes.js";
import { removeMembers, addInitializer } from "../../src/edit/generate/members.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { isUsedBy, summaryOf, unused, useThroughBase, type Push } from "./users.js";
import { makeAbstract } from "../../src/moves/virtuality.js";
import { propose } from "../../src/kit/propose.js";

export function pushFromClass(push: Push, request: Request): Outcome[] {
  const { model, base, members } = push;
  const helpers = ownHelpers(push);
  const moving = [...members, ...helpers];
  const held = members.flatMap((member) => {
    const use = isOverride(member) ? undefined : useThroughBase(model, member, moving);
    return use ? { member, use } : [];
  });
  const stuck = held.find(({ member }) => !canLeaveDeclaration(model, member));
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
    moving.map((member) => stateObstacle(push, member, shares)).find(Boolean);
  if (found) return refuseAll(push, found);

  const stored = storeCapturedParameters(model, moving);
  // The base's constructor sets a subclass's state through the declaration (CS8618).
  const patches = [
    ...editsOfKind(stored, "patch"),
    ...(redeclared.size
      ? moving.filter(mustBeInitialized).map((member) => addInitializer(member, "default!"))
      : []),
  ];
  const draft = Draft.of(model).apply([
    ...shares.flatMap((share) => shareEdits(pushDown, share, { documented: redeclared, patches })),
    ...moving.flatMap((member) => overrideEdits(pushDown, member, shares)),
    ...removeMembers(moving.filter((member) => !redeclared.has(member))),
    ...[...redeclared].flatMap(makeAbstract),
    ...stored,
  ]);
  return propose(request, subjectOf(base), {
    checked: check(
      draft.apply(
        unsetFieldEdits(
          draft,
          shares.map(({ derived }) => derived),
        ),
      ),
      { pinsOverloads: true },
    ),
    findings: shares.flatMap((share) => shareObstacles(model, share)),
    summary: summaryOf(push, members.flatMap(takers)),
    covers: { members: members.map(({ name }) => name) },
  });
}

function refuseAll({ base }: Push, found: Obstacle): Outcome[] {
  return [refused(subjectOf(base), found)];
}

/** The private members that nothing else needs. State whose value or sharing could change stays, and is widened. */
function ownHelpers({ model, members }: Push): SourceMember[] {
  const mayGo = (helper: SourceMember): boolean => {
    const value = initializerOf(helper);
    return !(isStatic(helper) && holdsState(helper)) && (!value || isInert(model, value));
  };
  return leavingHelpers(model, members, helpersOf(model, members, mayGo)).filter(
    (helper) => usesThroughOwner(model, helper).length === 0,
  );
}

/** An abstract property has no private accessor (CS0442), and no storage for a constructor to set (CS0200). */
function canLeaveDeclaration(model: Model, member: SourceMember): boolean {
  const needsStorage =
    member.accessors.some(({ access }) => access === "private") ||
    (isAutoProperty(member) && !accessorOf(member, "set", "init") && ownWrites(model, member).length > 0);
  return (
    isAbstract(member.owner) &&
    isOverridable(member) &&
    !isAbstract(member) &&
    !isWrittenTwice(member) &&
    !needsStorage
  );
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

function stateObstacle(
  { model, base }: Push,
  member: SourceMember,
  shares: readonly Share[],
): Obstacle | undefined {
  const derivedTypes = shares
    .filter((share) => receivedBy(share).includes(member))
    .map(({ derived }) => derived);
  const label = memberLabel(member);
  const isActive = !startsInert(model, member);
  if (!holdsState(member)) return undefined;
  if (!isStatic(member))
    return isActive && !keepsItsTurn(model, member, derivedTypes)
      ? obstacle(
          INITIALIZER_ORDER,
          member.nameNode,
          `The initializer of ${label} would run at another point, or for fewer classes.`,
        )
      : undefined;

  const types = [base, ...derivedTypes];
  // A generic class has one static field for each of its type arguments.
  if (derivedTypes.length > 1 || types.some(({ allTypeParameters }) => allTypeParameters.length > 0))
    return obstacle(
      STATIC_STATE,
      member.nameNode,
      `${label} would no longer be one for the same classes.`,
      "Name one subclass that is not generic with --to, or leave it in the base.",
    );
  const startsOthers = (type: SourceType): boolean =>
    type.membersNamed(".cctor").length > 0 ||
    (isActive && type.members.some((each) => each !== member && isStatic(each) && !startsInert(model, each)));
  return types.some(startsOthers)
    ? obstacle(
        INITIALIZER_ORDER,
        member.nameNode,
        `Using ${label} would start the static initializers of another class.`,
      )
    : undefined;
}

/** In a subclass, an initializer runs before the arguments for the base and before the base's other initializers. */
function keepsItsTurn(model: Model, member: SourceMember, derivedTypes: readonly SourceType[]): boolean {
  const { owner } = member;
  return (
    isCalledOnlyByInitializers(model, owner) &&
    activeInitializers(model, owner)[0] === member &&
    directSubtypes(model, owner).every(
      (type) =>
        derivedTypes.includes(type) &&
        activeInitializers(model, type).length === 0 &&
        !passesWork(model, type),
    )
  );
}
