import { check, type Checked } from "../../check/check.js";
import { Draft } from "../../edit/draft.js";
import { editsOfKind, type Edit } from "../../edit/edits.js";
import { INITIALIZER_ORDER, STATIC_STATE } from "../pull-up/reasons.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import {
  accessorOf,
  isAbstract,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { activeInitializers, isCalledOnlyByInitializers, passesWork } from "../../model/flow/construction.js";
import { addInitializer, removeMembers } from "../../edit/generate/members.js";
import { directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { helpersOf, leavingHelpers } from "../../model/hierarchy/defaults.js";
import {
  holdsState,
  initializerOf,
  isAutoProperty,
  isWrittenTwice,
} from "../../model/symbols/member-syntax.js";
import { isInert, startsInert } from "../../model/flow/initializers.js";
import { isOverridable } from "../pull-up/overriding.js";
import { makeAbstract } from "../virtuality.js";
import { mustBeInitialized } from "../pull-up/construction/routes.js";
import { ownWrites } from "../../model/flow/value-use.js";
import { storeCapturedParameters } from "../pull-up/construction/captured-parameters.js";
import { usesThroughOwner } from "../../model/uses/inherited-uses.js";
import { receivedBy, type PushDown, type Share } from "./shares.js";
import { overrideEdits } from "./overrides.js";
import { shareEdits, unsetFieldEdits } from "./copies.js";

/** The private members that nothing else needs. State whose value or sharing could change stays, and is widened. */
export function ownHelpers(model: Model, members: readonly SourceMember[]): SourceMember[] {
  const mayGo = (helper: SourceMember): boolean => {
    const value = initializerOf(helper);
    return !(isStatic(helper) && holdsState(helper)) && (!value || isInert(model, value));
  };
  return leavingHelpers(model, members, helpersOf(model, members, mayGo)).filter(
    (helper) => usesThroughOwner(model, helper).length === 0,
  );
}

/** An abstract property has no private accessor (CS0442), and no storage for a constructor to set (CS0200). */
export function canLeaveDeclaration(model: Model, member: SourceMember): boolean {
  const needsStorage =
    member.accessors.some(({ access }) => access === "private") ||
    (isAutoProperty(member) && !accessorOf(member, "set", "init") && ownWrites(model, member).length > 0);
  return isOverridable(member) && !isAbstract(member) && !isWrittenTwice(member) && !needsStorage;
}

/** Writes the shares, takes the members out of their class, and checks that together with some more edits. */
export function checkPushDown(
  pushDown: PushDown,
  shares: readonly Share[],
  more: readonly Edit[] = [],
): Checked {
  const { model, leaving, redeclared } = pushDown;
  const moving = [...leaving];
  const stored = storeCapturedParameters(model, moving);
  // The base's constructor sets a subclass's state through the declaration (CS8618).
  const unset = redeclared.size ? moving.filter(mustBeInitialized) : [];
  const patches = [
    ...editsOfKind(stored, "patch"),
    ...unset.map((member) => addInitializer(member, "default!")),
  ];
  const draft = Draft.of(model).apply([
    ...shares.flatMap((share) => shareEdits(pushDown, share, { documented: redeclared, patches })),
    ...moving.flatMap((member) => overrideEdits(pushDown, member, shares)),
    ...removeMembers(moving.filter((member) => !redeclared.has(member))),
    ...[...redeclared].flatMap(makeAbstract),
    ...stored,
    ...more,
  ]);
  const derivedTypes = shares.map(({ derived }) => derived);
  return check(draft.apply(unsetFieldEdits(draft, derivedTypes)), { pinsOverloads: true });
}

export function stateObstacle(
  { model, base }: PushDown,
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
