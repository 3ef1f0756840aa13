import type { Outcome, Refused, Request } from "../../src/kit/codemod.js";
import { listed, refused, subjectOf } from "../../src/kit/outcomes.js";
import { unique } from "../../src/base/collections.js";
import { implementersOf, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import { sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal, obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isSourceMember,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { check } from "../../src/check/check.js";
import type { Objection } from "../../src/check/faults.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { conditionObstacle } from "../../src/moves/defaults/copies.js";
import { Draft } from "../../src/edit/draft.js";
import { chooseOriginal, obstacleToMoving } from "../../src/moves/pull-up/movability.js";
import { whyNoBase } from "../../src/moves/pull-up/new-base.js";
import { withoutNeedlessCasts } from "../../src/moves/defaults/needless-casts.js";
import { promotionEdits, type Promotion } from "./default.js";
import { hasOtherNullability, obstacleToRemoving } from "./obstacles.js";
import { releaseOverrides } from "./overrides.js";
import type { Repetition } from "./repetitions.js";
import type { Attempt, Part } from "../../src/kit/propose.js";
import { contains } from "../../src/syntax/tree/queries.js";
import { screenedOut } from "../../src/kit/screening.js";

function copyKeyOf({ row }: Repetition, member: SourceMember): string {
  return `${row.key} ${member.owner.key}`;
}

export function attemptDefaults(
  model: Model,
  request: Request,
  iface: SourceType,
  candidates: readonly Repetition[],
  excluded: ReadonlySet<string>,
  risks: readonly Objection[],
): Attempt | Outcome[] {
  const judged = candidates
    .filter(({ row }) => !excluded.has(row.key))
    .flatMap((each) => judge(model, each, excluded));
  const leftBehind = judged.filter((each) => "kind" in each);
  const promotions = judged.filter((each) => "repetition" in each);
  if (promotions.length === 0) return leftBehind;

  const removed = promotions.flatMap((each) => each.removed);
  const draft = Draft.of(model).apply([
    ...promotions.flatMap((each) => promotionEdits(model, each)),
    ...releaseOverrides(model, iface, removed),
  ]);
  const names = promotions.map(({ repetition }) => repetition.row.name);
  const classes = unique(removed.map(({ owner }) => owner));
  const covers = { members: names };
  const unwanted = screenedOut(request, draft, { subject: subjectOf(iface), covers }, excluded);
  if (unwanted) return [unwanted];
  return {
    checked: withoutNeedlessCasts(check(draft, { casts: true, keepsAccess: true })),
    findings: risks,
    summary: `Move ${listed(names)} from ${listed(classes.map(({ name }) => name))} into ${iface.name}, as ${names.length > 1 ? "defaults" : "a default"}`,
    because: implementersOf(model, iface)
      .map((type) => whyNoBase(model, type))
      .find(Boolean),
    covers,
    leftBehind,
    blame: (finding) => blame(promotions, finding),
  };
}

/** Which copies of a member can go, and why the others stay. */
function judge(model: Model, repetition: Repetition, excluded: ReadonlySet<string>): (Promotion | Refused)[] {
  const { iface, slot, table, row, copies } = repetition;
  const subject = { ...subjectOf(iface), member: row.name };
  const verdicts = copies
    .filter(({ member }) => !excluded.has(copyKeyOf(repetition, member)))
    .map((seen) => ({ seen, found: obstacleToRemoving(model, repetition, seen) }));
  const sharers = verdicts.flatMap(({ seen, found }) => (found ? [] : seen));
  const destination = { kind: "existing", type: iface } as const;
  const fitting = sharers.filter((seen) => !hasOtherNullability(repetition, seen));
  const original = chooseOriginal(fitting, destination);
  const [first] = verdicts;
  if (!original) {
    const found =
      first &&
      (first.found ??
        obstacle(
          WOULD_NOT_COMPILE,
          first.seen.member.nameNode,
          `${row.name} is written under another #nullable setting than ${iface.name}.`,
        ));
    return found ? [refused(subject, found)] : [];
  }
  const found =
    (isSourceMember(slot.member) ? declarationObstacle(slot.member) : undefined) ??
    obstacleToMoving(table, { row, original, sharers, overriders: [] }, destination);
  if (found) return [refused(subject, found)];
  const kept = verdicts.flatMap((each) =>
    each.found ? refused(subjectOf(each.seen.member), each.found) : [],
  );
  return [{ repetition, original, removed: sharers.map(({ member }) => member) }, ...kept];
}

function declarationObstacle(declared: SourceMember): Obstacle | undefined {
  return sharesDeclaration(declared)
    ? obstacle(
        WOULD_NOT_COMPILE,
        declared.nameNode,
        `${memberLabel(declared)} shares its declaration with another event.`,
      )
    : conditionObstacle(declared);
}

/** A fault in the default's own code holds back the member, and any other only the class that it is about. */
function blame(promotions: readonly Promotion[], finding: Objection): Part | undefined {
  const { place, members, types } = finding;
  const holder = promotions.find(({ original }) => contains(original.member.node, place));
  const [promotion] = holder
    ? [holder]
    : members.flatMap(
        (member) =>
          promotions.find(({ removed }) => removed.some((each) => each === member)) ??
          promotions.filter(({ repetition }) => repetition.row.name === member.name),
      );
  if (!promotion) return undefined;
  const { repetition, removed } = promotion;
  // A safe change that takes only one copy away is no use beside the unsafe one that takes both.
  const isWhole = !!holder || (!isRefusal(finding) && removed.length <= 2);
  const [own] = isWhole ? [] : types.flatMap((type) => removed.filter(({ owner }) => isSubtype(type, owner)));
  return own
    ? { key: copyKeyOf(repetition, own), subject: subjectOf(own) }
    : {
        key: repetition.row.key,
        subject: { ...subjectOf(repetition.iface), member: repetition.row.name },
      };
}
