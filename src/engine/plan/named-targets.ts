import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import type { Subject } from "../../kit/codemod.js";
import { targetOf, type About, type ChangeEntry, type Ledger } from "./ledger.js";
import { locationAt } from "../lines.js";
import { homeOf } from "../task/member-names.js";
import type { Refusal } from "./plan.js";
import { NOT_A_CANDIDATE, SWITCHED_OFF } from "../../kit/reasons.js";
import type { Policy } from "./policy.js";
import { identityOf, whySwitchedOff } from "./round.js";
import { namedTypes, type Task } from "../task/task.js";

/** Something that the user asked for by name. A member with no type is met in any type. */
interface Target {
  readonly subject: Subject;
  readonly typeKey: string | undefined;
}

/** Whether a named target stays as it is, and a refusal for each one that has no reason yet. */
export function accountForTargets(
  model: Model,
  task: Task,
  ledger: Ledger,
  policy: Policy,
): { readonly leavesTarget: boolean; readonly refusals: readonly Refusal[] } {
  const targets = targetsOf(model, task);
  const reasons: About[] = [...ledger.standingRefusals(), ...ledger.standingLeftOut()];
  const left = targets.filter(
    (target) => !ledger.taken.some((change) => meets(change, target, task, reasons)),
  );
  const isExplained = (target: Target): boolean =>
    reasons.some((reason) => concerns(reason, target)) ||
    (reasons.length > 0 &&
      ledger.taken.length === 0 &&
      !ledger.nearMisses.some((miss) => concerns(miss, target)));
  const unexplained = left.filter((target) => !isExplained(target));
  // That a type is left alone goes without saying once each of its named members is.
  const members = left.filter(({ subject }) => subject.member !== undefined);
  const worthSaying = unexplained.filter((target) => members.length === 0 || members.includes(target));
  return {
    // A compiled type is named too, though it is among no targets.
    leavesTarget: left.length > 0 || (task.values.has("type") && ledger.taken.length === 0),
    refusals: worthSaying.map((target) => refusalOf(model, task, target, ledger, policy)),
  };
}

function targetsOf(model: Model, task: Task): Target[] {
  const types = namedTypes(task).map((type) => targetAt(type, undefined, type.key));
  const members = task.members.flatMap((member) => {
    const declarer = homeOf(model, member, [...task.types.values()].flat());
    const isOwn = declarer === member.owner && namedTypes(task).length > 1;
    return declarer ? targetAt(declarer, member.name, isOwn ? declarer.key : undefined) : [];
  });
  return [...types, ...members];
}

function targetAt(type: SourceType, member: string | undefined, typeKey: string | undefined): Target {
  const { nameNode } = type.members.find(({ name }) => name === member) ?? type;
  return { subject: { type, member, place: nameNode }, typeKey };
}

function meets(change: ChangeEntry, target: Target, task: Task, reasons: readonly About[]): boolean {
  const { member } = target.subject;
  if (target.typeKey !== undefined && namedTypes(task).length > 1) {
    if (change.typeKey !== target.typeKey && !change.coveredTypes.includes(target.typeKey)) return false;
  }
  if (member === undefined || change.member === member) return true;
  if (change.coveredMembers) return change.coveredMembers.includes(member);
  return change.member === undefined && !reasons.some((reason) => reason.member === member);
}

function concerns(about: About, { subject, typeKey }: Target): boolean {
  if (typeKey !== undefined && about.typeKey !== typeKey) return false;
  return subject.member === undefined || about.member === undefined || about.member === subject.member;
}

function refusalOf(model: Model, task: Task, target: Target, ledger: Ledger, policy: Policy): Refusal {
  const { name: codemod, finds } = task.codemod;
  const { subject } = target;
  const identity = identityOf(model, codemod, subject);
  const location = locationAt(subject.place.file, subject.place.start);
  const finding = { identity, codemod, target: targetOf(subject), location };
  const isKnown = policy.known?.some((each) => each.holds(identity));
  const off = isKnown ? "The baseline holds it." : whySwitchedOff(model, codemod, subject);
  if (off) return { ...finding, id: SWITCHED_OFF.id, message: off, hint: SWITCHED_OFF.hint };

  const misses = ledger.nearMisses.filter((miss) => concerns(miss, target) || namedTypes(task).length === 1);
  const nearest =
    misses.find((miss) => miss.member === subject.member) ?? misses.find((miss) => concerns(miss, target));
  const general = finds
    ? `${codemod} looks for ${finds}, and found none here.`
    : `${codemod} found nothing to change.`;
  return {
    ...finding,
    id: NOT_A_CANDIDATE.id,
    message: (nearest ?? misses[0])?.item.why ?? general,
    hint: `Run oop-mod explain ${codemod} to see what it changes.`,
  };
}
