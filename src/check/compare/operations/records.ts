import type { Draft } from "../../../edit/draft.js";
import { classChain } from "../../../model/hierarchy/hierarchy.js";
import { obstacle } from "../../../model/obstacle.js";
import {
  isStored,
  printsMembers,
  recordSteps,
  type RecordMember,
} from "../../../model/operations/records.js";
import {
  isOverride,
  isRecord,
  isSourceType,
  memberLabel,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../../model/symbols/symbols.js";
import { blaming, type Objection } from "../../faults.js";
import { PRINTED_FORM_CHANGES, RECORD_MEMBERS_CHANGE } from "../../reasons.js";
import { corresponds, memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { isComparedBelow } from "../../scope/equivalence.js";

const USES_OF_STATE: readonly (readonly [RecordMember, string])[] = [
  ["Equals", "compare"],
  ["GetHashCode", "hash"],
  [".ctor", "copy"],
];

/** Do the members that the compiler writes for a record still compare, copy and print what they did? */
export function recordFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).affected.flatMap(({ old, now }) => {
    // An abstract record has no instances of its own.
    if (!old || !now || !isRecord(old) || !isRecord(now) || isComparedBelow(draft, old)) return [];
    return [...printedChange(draft, old, now), ...stateChanges(draft, old, now)];
  });
}

function stateChanges(draft: Draft, old: SourceType, now: SourceType): Objection[] {
  const nows = storedMembers(now);
  return storedMembers(old).flatMap((was) => {
    const is =
      nows.find((each) => corresponds<Member>(draft, was, each)) ??
      nows.find(({ name }) => name === was.name);
    if (!is) return [];
    return USES_OF_STATE.flatMap(([name, verb]) => {
      const [before, after] = [routeTo(old, name, was), routeTo(now, name, is)];
      if (before === after) return [];
      const change = before === undefined ? "start to" : after === undefined ? "no longer" : "by other code";
      const message = `${old.name} would ${change} ${verb} ${was.name}: only a member that the compiler writes follows the fields of its record.`;
      return [blaming(obstacle(RECORD_MEMBERS_CHANGE, was.nameNode, message), [was], [old])];
    }).slice(0, 1);
  });
}

function storedMembers(record: SourceType): SourceMember[] {
  return classChain(record)
    .filter(isSourceType)
    .flatMap(({ members }) => members.filter(isStored));
}

/** The written methods that a call goes through before the compiler's code takes a field in; nothing if none does. */
function routeTo(record: SourceType, name: RecordMember, field: SourceMember): string | undefined {
  const steps = recordSteps(record, name).flat();
  const index = steps.indexOf(field);
  const written = steps.slice(0, index).filter(({ kind }) => kind === "method");
  return index < 0 ? undefined : written.map(memberLabel).join();
}

/** An override is printed once, where its base declares it. A member that hides another is printed as well. */
function isPrintedAnew(member: SourceMember, index: number, all: readonly SourceMember[]): boolean {
  return (
    member.kind === "method" ||
    !isOverride(member) ||
    all.findIndex(({ name }) => name === member.name) === index
  );
}

function printedChange(draft: Draft, old: SourceType, now: SourceType): Objection[] {
  const printed = (record: SourceType): SourceMember[] =>
    recordSteps(record, "PrintMembers").toReversed().flat();
  const label = (member: SourceMember): string =>
    member.kind === "method" ? `what ${memberLabel(member)} writes` : member.name;
  const [olds, nows] = [printed(old), printed(now)];
  const [before, after] = [olds, nows].map(
    (members) => members.filter(isPrintedAnew).map(label).join(", ") || "nothing",
  );
  if (before === after || !printsMembers(old)) return [];
  const isIn = (members: readonly SourceMember[], member: SourceMember): boolean =>
    members.some((each) => each.owner.key === member.owner.key && each.name === member.name);
  const culprits = [
    ...olds.filter((member) => !isIn(nows, member)).toReversed(),
    ...nows.filter((member) => !isIn(olds, member)).map((member) => memberBefore(draft, member)),
  ];
  const message = `${old.name} prints ${before}, and would print ${after}.`;
  return [blaming(obstacle(PRINTED_FORM_CHANGES, old.nameNode, message), culprits, [old])];
}
