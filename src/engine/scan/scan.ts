import { didYouMean } from "../../base/near-names.js";
import { UserError } from "../../base/user-error.js";
import type { Codemod, ScanRole } from "../../kit/codemod.js";
import type { Model } from "../../model/model.js";
import { History } from "../plan/history.js";
import { Ledger } from "../plan/ledger.js";
import type { Change, Plan } from "../plan/plan.js";
import { runRounds } from "../plan/planner.js";
import { isAccepted, type Policy } from "../plan/policy.js";
import { withPrerequisites } from "../plan/prerequisites.js";
import { survey } from "../plan/round.js";
import { targetFiles } from "../plan/targets.js";
import { minLinesAt } from "../settings.js";
import { prepareTask, type Task } from "../task/task.js";
import { scanLimits } from "./advice.js";
import { oneRemedyEach } from "./remedies.js";
import { unmergedCopies } from "./unmerged.js";

export interface ScanChoice {
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
}

export function scannedCodemods(all: readonly Codemod[], { only, skip = [] }: ScanChoice): Codemod[] {
  const scanned = all.filter(({ scan }) => scan).sort((a, b) => (a.scan?.rank ?? 0) - (b.scan?.rank ?? 0));
  const names = scanned.map(({ name }) => name);
  const stranger = [...(only ?? []), ...skip].find((name) => !names.includes(name));
  if (stranger !== undefined) {
    const isCodemod = all.some(({ name }) => name === stranger);
    const hint = isCodemod ? `Run it by itself: oop-mod ${stranger}` : didYouMean(stranger, names);
    throw new UserError(`scan does not run ${stranger}.`, hint ?? `It runs ${names.join(", ")}.`);
  }
  return scanned.filter(({ name }) => (only?.includes(name) ?? true) && !skip.includes(name));
}

export function scanTasks(model: Model, codemods: readonly Codemod[], { minLines }: Policy): Task[] {
  return codemods.map((codemod) => ({
    ...prepareTask(
      model,
      codemod,
      Object.fromEntries(codemod.scan?.flags?.map((flag) => [flag, true]) ?? []),
    ),
    scan: scanLimits(({ file }) => minLines ?? minLinesAt(model.workspace, file.path)),
  }));
}

/** Runs codemods together until none has anything left to change. The changes come best first. */
export function planScan(model: Model, codemods: readonly Codemod[], policy: Policy = {}): Plan {
  const tasks = scanTasks(model, codemods, policy);
  const { plan } = runRounds(model, tasks, policy, (found) => oneRemedyEach(found, policy));
  const unmerged = policy.only ? [] : unmergedCopies(model, tasks, plan.changes, policy);
  return { ...plan, changes: bestFirst(plan.changes), unmerged };
}

/** Plans just some findings, and those that they build on. */
export function planFindings(
  model: Model,
  codemods: readonly Codemod[],
  ids: readonly string[],
  policy: Policy,
): Plan {
  const planOnly = (only: readonly string[]): Plan => ({
    ...planScan(model, codemods, { ...policy, only: policy.only ?? new Set(only) }),
    refusals: [],
    nearMisses: [],
  });
  const missingFrom = ({ changes }: Plan): string | undefined =>
    ids.find((id) => !changes.some((change) => change.id === id));
  const alone = planOnly(ids);
  if (policy.only || missingFrom(alone) === undefined) return alone;

  const whole = planScan(model, codemods, policy);
  const missing = missingFrom(whole);
  if (missing !== undefined) {
    throw new UserError(
      `No finding has the id ${missing}.`,
      "Its code may have changed. Scan again, and give --id the same paths and options as that scan.",
    );
  }
  const chosen = whole.changes.filter(({ id }) => ids.includes(id));
  const near = planOnly(withPrerequisites(whole, chosen).map(({ id }) => id));
  if (missingFrom(near) === undefined) return near;
  // A change can also wait for one that edits none of its files.
  const last = Math.max(...chosen.map(({ round }) => round));
  const earlier = whole.changes.filter(({ included, round }) => included && round < last);
  return planOnly([...ids, ...earlier.map(({ id }) => id)]);
}

/** What could be done to the code as it stands. Each change stands alone, and two of them may overlap. */
export function firstFindings(
  model: Model,
  codemods: readonly Codemod[],
  policy: Policy,
): Pick<Plan, "changes" | "refusals"> {
  const found = survey(model, scanTasks(model, codemods, policy), targetFiles(model, policy), policy, 1);
  const proposals = oneRemedyEach(found, policy);
  const ledger = new Ledger(new History());
  ledger.noteFirstRound(proposals, []);
  ledger.noteRefused(found.refusals, 1);
  ledger.noteLeftOut(
    model,
    proposals.filter((proposal) => !isAccepted(proposal, policy)),
    1,
  );
  ledger.noteTaken(
    model,
    proposals.filter((proposal) => isAccepted(proposal, policy)),
    1,
  );
  return {
    changes: bestFirst([...ledger.taken, ...ledger.standingLeftOut()].map(({ item }) => item)),
    refusals: ledger.standingRefusals().map(({ item }) => item),
  };
}

export function bestFirst(changes: readonly Change[]): Change[] {
  const isSafe = ({ verdict, included }: Change): number => Number(verdict === "safe" || included);
  return changes.toSorted(
    (a, b) =>
      Number(a.role?.kind === "cleanup") - Number(b.role?.kind === "cleanup") ||
      isSafe(b) - isSafe(a) ||
      tierOf(a.role) - tierOf(b.role) ||
      Number(b.standsAlone) - Number(a.standsAlone) ||
      (b.linesSaved ?? 0) - (a.linesSaved ?? 0),
  );
}

/** What does not compile, then all the remedies for repeated code together, then the rest by rank. */
function tierOf(role: ScanRole | undefined): number {
  const first: Partial<Record<ScanRole["kind"], number>> = { repair: -2, stub: -1, sharing: 0 };
  return role ? (first[role.kind] ?? role.rank) : 0;
}
