import type { Outcome, Request } from "../../src/engine/codemod.js";
import { propose, refused, subjectOf } from "../../src/engine/outcomes.js";
import { argumentNodes } from "../../src/model/binding/calls.js";
import { activeInitializers, isCalledOnlyByInitializers } from "../../src/model/construction.js";
import { helpersOf, leavingHelpers } from "../../src/model/defaults.js";
import { directSubtypes, isSubtype, subtypesOf } from "../../src/model/hierarchy.js";
import { usesThroughOwner } from "../../src/model/inherited-uses.js";
import { holdsState, initializerOf, isAutoProperty, isWrittenTwice } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { valueOf } from "../../src/model/nodes.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { ownWrites } from "../../src/model/value-use.js";
import { isInert } from "../../src/model/variables/initializers.js";
import { check } from "../../src/rewrite/checks/check.js";
import type { Patch } from "../../src/rewrite/code.js";
import { promiseValue, shareEdits } from "../../src/rewrite/descent/copies.js";
import { shareObstacles } from "../../src/rewrite/descent/obstacles.js";
import { overrideEdits, staysOverridable, topOverrides } from "../../src/rewrite/descent/overrides.js";
import { baseCallIn } from "../../src/rewrite/descent/primary-constructors.js";
import { USED_THROUGH_BASE } from "../../src/rewrite/descent/reasons.js";
import {
  overrideIn,
  receivedBy,
  shareOf,
  type Descent,
  type Share,
} from "../../src/rewrite/descent/shares.js";
import { unsetFieldEdits } from "../../src/rewrite/descent/unset-fields.js";
import { Draft } from "../../src/rewrite/draft.js";
import { editsOfKind } from "../../src/rewrite/edits.js";
import { storeCapturedParameters } from "../../src/rewrite/lift/captured-parameters.js";
import { isOverridable } from "../../src/rewrite/lift/overriding.js";
import { INITIALIZER_ORDER, STATIC_STATE } from "../../src/rewrite/lift/reasons.js";
import { isPlainValue, mustBeInitialized } from "../../src/rewrite/lift/routes.js";
import { removeBodies, removeInitializer, removeMembers } from "../../src/rewrite/members.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import type { Node } from "../../src/syntax/types.js";
import { isUsedBy, summaryOf, unused, useThroughBase, type Push } from "./users.js";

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
  const descent: Descent = {
    model,
    base,
    leaving: new Set(moving),
    redeclared,
    published: new Set(),
    helpers: new Set(moving),
  };
  const shares = sharesOf(push, descent);
  const takers = (member: SourceMember): SourceType[] => [
    ...shares.filter((share) => receivedBy(share).includes(member)).map(({ heir }) => heir),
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
    ...(redeclared.size ? moving.filter(mustBeInitialized).map(promiseValue) : []),
  ];
  const draft = Draft.of(model).apply([
    ...shares.flatMap((share) => shareEdits(descent, share, { documented: redeclared, patches })),
    ...moving.flatMap((member) => overrideEdits(descent, member, shares)),
    ...removeMembers(moving.filter((member) => !redeclared.has(member))),
    ...[...redeclared].flatMap(makeAbstract),
    ...stored,
  ]);
  return propose(request, subjectOf(base), {
    checked: check(
      draft.apply(
        unsetFieldEdits(
          draft,
          shares.map(({ heir }) => heir),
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

function makeAbstract(member: SourceMember): Patch[] {
  return [
    ...changeModifiers(member.node, { add: ["abstract"], drop: ["virtual", "async"] }),
    ...removeBodies(member),
    ...(member.kind === "event" ? removeInitializer(member) : []),
  ];
}

/** Every subclass needs a member that is still called through the base. */
function sharesOf({ model, base, members, targets }: Push, descent: Descent): Share[] {
  const heirs = targets.length ? targets : directSubtypes(model, base);
  // An overload that nothing uses goes with the others of its name.
  const standsFor = (member: SourceMember): SourceMember[] =>
    heirs.some((heir) => isUsedBy(model, heir, member))
      ? [member]
      : members.filter(({ name }) => name === member.name);
  return heirs.flatMap((heir) => {
    const isWanted = (member: SourceMember): boolean =>
      targets.length > 0 ||
      staysOverridable(descent, member) ||
      standsFor(member).some((each) => isUsedBy(model, heir, each));
    const isBelowAnother = targets.some((other) => other !== heir && isSubtype(heir, other));
    const wanted = isBelowAnother ? [] : members.filter(isWanted);
    return wanted.length ? shareOf(descent, heir, wanted) : [];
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
        !shares.some(({ heir }) => isSubtype(type, heir)),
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
  const heirs = shares.filter((share) => receivedBy(share).includes(member)).map(({ heir }) => heir);
  const [label, value] = [memberLabel(member), initializerOf(member)];
  const isActive = !!value && !isInert(model, value);
  if (!holdsState(member)) return undefined;
  if (!isStatic(member))
    return isActive && !keepsItsTurn(model, member, heirs)
      ? obstacle(
          INITIALIZER_ORDER,
          member.nameNode,
          `The initializer of ${label} would run at another point, or for fewer classes.`,
        )
      : undefined;

  const types = [base, ...heirs];
  // A generic class has one static field for each of its type arguments.
  if (heirs.length > 1 || types.some(({ allTypeParameters }) => allTypeParameters.length > 0))
    return obstacle(
      STATIC_STATE,
      member.nameNode,
      `${label} would no longer be one for the same classes.`,
      "Name one subclass that is not generic with --to, or leave it in the base.",
    );
  const startsOthers = (type: SourceType): boolean =>
    type.members.some((each) => {
      const other = each !== member && isStatic(each) ? initializerOf(each) : undefined;
      return each.name === ".cctor" || (isActive && !!other && !isInert(model, other));
    });
  return types.some(startsOthers)
    ? obstacle(
        INITIALIZER_ORDER,
        member.nameNode,
        `Using ${label} would start the static initializers of another class.`,
      )
    : undefined;
}

/** In a subclass, an initializer runs before the arguments for the base and before the base's other initializers. */
function keepsItsTurn(model: Model, member: SourceMember, heirs: readonly SourceType[]): boolean {
  const { owner } = member;
  const passesWork = (type: SourceType): boolean =>
    type
      .membersNamed(".ctor")
      .flatMap((each) => baseCallIn(each) ?? [])
      .flatMap(argumentNodes)
      .some((argument) => !isPlainValue(model, valueOf(argument)));
  return (
    isCalledOnlyByInitializers(model, owner) &&
    activeInitializers(model, owner)[0] === member &&
    directSubtypes(model, owner).every(
      (type) => heirs.includes(type) && activeInitializers(model, type).length === 0 && !passesWork(type),
    )
  );
}
