import { unique } from "../../base/collections.js";
import { listed, subjectOf } from "../../kit/outcomes.js";
import { NOT_A_CANDIDATE, SWITCHED_OFF } from "../../kit/reasons.js";
import type { Model } from "../../model/model.js";
import { locationAt } from "../lines.js";
import { copiesRemovedBy, type Copy } from "../plan/copies.js";
import { selectCopies } from "../plan/news.js";
import type { Change, Finding, Unmerged } from "../plan/plan.js";
import type { Policy } from "../plan/policy.js";
import { survey, identityOf } from "../plan/round.js";
import { narrowedTask } from "../task/selector.js";
import type { Task } from "../task/task.js";
import { repeatedSubstance } from "./advice.js";
import { repetitionsIn } from "./repetitions.js";
import { targetOf } from "../plan/ledger.js";
import { looksLikeTest } from "../../model/symbols/test-methods.js";

/** The scanned codemod that can be given any classes, and so can say why some cannot share their code. */
export function taskForAnyClasses(tasks: readonly Task[]): Task | undefined {
  return tasks.find(({ codemod, scan }) => scan && codemod.scan?.kind === "sharing" && codemod.suggests);
}

/** Whether some copies repeat enough for `scan` to list them. */
export function isWorthListing(model: Model, { scan }: Task, copies: readonly Copy[]): boolean {
  const [first] = copies;
  const fewest = Math.max(1, (first && scan?.minLinesAt(first.place)) ?? 0);
  return (
    copies.reduce((sum, { lines }) => sum + lines, 0) > fewest && repeatedSubstance(model, copies) >= fewest
  );
}

/** The copies that no change takes out and no codemod can merge, the longest first. */
export function unmergedCopies(
  model: Model,
  tasks: readonly Task[],
  changes: readonly Change[],
  policy: Policy,
): Unmerged[] {
  const task = taskForAnyClasses(tasks);
  if (!task) return [];
  const merged = new Set(
    changes
      .filter(({ standsAlone, linesSaved }) => standsAlone && linesSaved !== undefined)
      .flatMap(({ edits }) => copiesRemovedBy(model, edits).map(({ member }) => member)),
  );
  return repetitionsIn(model)
    .map((copies) => copies.filter(({ member }) => !merged.has(member) && !looksLikeTest(member.node)))
    .filter(
      (copies) =>
        isWorthListing(model, task, copies) && selectCopies(model, copies, false, policy).length > 0,
    )
    .flatMap((copies) => explained(model, task, copies, policy))
    .sort((one, other) => other.lines - one.lines);
}

function explained(model: Model, task: Task, copies: readonly Copy[], policy: Policy): Unmerged | [] {
  const { keepApi, known = [] } = policy;
  const types = unique(copies.map(({ member }) => member.owner));
  const names = unique(copies.map(({ member }) => member.name));
  const { proposals, refusals, nearMisses } = survey(
    model,
    [narrowedTask(task, types, names)],
    [],
    { keepApi },
    1,
  );
  const canMerge = proposals.length > 0 || nearMisses.some(({ isSmall }) => isSmall);
  if (canMerge || refusals.some(({ obstacle }) => obstacle.reason === SWITCHED_OFF)) return [];
  const blocker = refusals[0]?.obstacle;
  const message = blocker?.message ?? nearMisses[0]?.why;
  if (message === undefined) return [];
  const [fresh] = known.length > 0 ? selectCopies(model, copies, false, policy) : [];
  return {
    summary: `${listed(names)} in ${listed(types.map(({ name }) => name))}`,
    lines: repeatedSubstance(model, copies),
    copies: copies.map(({ place }) => locationAt(place.file, place.start)),
    id: (blocker?.reason ?? NOT_A_CANDIDATE).id,
    message,
    newCopy: fresh && findingAt(model, task.codemod.name, fresh),
  };
}

function findingAt(model: Model, codemod: string, { member, place }: Copy): Finding {
  const subject = subjectOf(member);
  const location = locationAt(place.file, place.start);
  return { identity: identityOf(model, codemod, subject), codemod, target: targetOf(subject), location };
}
