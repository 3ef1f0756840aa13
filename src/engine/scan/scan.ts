import { addTo, groupBy, unique } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import type { SourceFile } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import type { Codemod, Proposal, ScanRole } from "../../kit/codemod.js";
import { History } from "../plan/history.js";
import { Ledger } from "../plan/ledger.js";
import type { Change, Plan } from "../plan/plan.js";
import { runRounds } from "../plan/planner.js";
import { linesRemoved, removals } from "./removals.js";
import type { Policy } from "../plan/policy.js";
import { survey, targetFiles, type Found, type Survey } from "../plan/round.js";
import { prepareTask } from "../task/task.js";
import { didYouMean } from "../../base/near-names.js";
import { cached } from "../../base/memoize.js";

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

/** Runs codemods together until none has anything left to change. The changes come best first. */
export function planScan(model: Model, codemods: readonly Codemod[], policy: Policy = {}): Plan {
  const tasks = codemods.map((codemod) => prepareTask(model, codemod, {}));
  const { plan } = runRounds(model, tasks, policy, (found) => oneRemedyEach(found, policy));
  return { ...plan, changes: bestFirst(plan.changes) };
}

/** What could be done to the code as it stands. Each change stands alone, and two of them may overlap. */
export function firstFindings(
  model: Model,
  codemods: readonly Codemod[],
  policy: Policy,
): Pick<Plan, "changes" | "refusals"> {
  const tasks = codemods.map((codemod) => prepareTask(model, codemod, {}));
  const found = survey(model, tasks, targetFiles(model, policy), policy, 1);
  const proposals = oneRemedyEach(found, policy);
  const ledger = new Ledger(new History());
  ledger.noteFirstRound(proposals, []);
  ledger.noteRefused(found.refusals, 1);
  ledger.noteRisky(
    model,
    proposals.filter(({ risks }) => risks.length > 0),
    1,
  );
  ledger.noteTaken(
    model,
    proposals.filter(({ risks }) => risks.length === 0),
    1,
  );
  return {
    changes: bestFirst([...ledger.taken, ...ledger.standingRisky()].map(({ item }) => item)),
    refusals: ledger.standingRefusals().map(({ item }) => item),
  };
}

export function repeatedLines(change: Change): number {
  return change.role?.kind === "sharing" ? linesRemoved(change.edits) : 0;
}

export function bestFirst(changes: readonly Change[]): Change[] {
  const ranked = changes.map((change) => ({
    change,
    tier: tierOf(change.role),
    gain: repeatedLines(change) / change.files.length,
  }));
  ranked.sort(
    (a, b) =>
      Number(b.change.included) - Number(a.change.included) ||
      a.tier - b.tier ||
      Number(b.change.standsAlone) - Number(a.change.standsAlone) ||
      b.gain - a.gain,
  );
  return ranked.map(({ change }) => change);
}

/** Repairs, then all the remedies for repeated code together, then the rest by rank. */
function tierOf(role: ScanRole | undefined): number {
  return role?.kind === "repair" ? -1 : role?.kind === "sharing" ? 0 : (role?.rank ?? 0);
}

function oneRemedyEach(found: Survey, policy: Policy): Found<Proposal>[] {
  const isSharing = ({ role }: Found): boolean => role?.kind === "sharing";
  const sharing = found.proposals.filter(isSharing);
  const rivals = chooseAmong(byMerit(sharing, policy));
  const setbacks = groupBy(
    [...found.refusals, ...found.nearMisses].filter(isSharing),
    ({ subject }) => subject.type,
  );
  const chosen = [...rivals].map(([proposal, losers]) => ({
    ...proposal,
    rationale: rationaleOf(proposal, losers, setbacks.get(proposal.subject.type) ?? []),
  }));
  // A class that is about to get shared code is not purely abstract.
  const getsCode = new Set(sharing.map(({ subject }) => subject.type));
  const others = found.proposals.filter(
    (proposal) =>
      !isSharing(proposal) &&
      !(proposal.role?.kind === "needs-no-code" && getsCode.has(proposal.subject.type)),
  );
  const isRepair = ({ role }: Found): boolean => role?.kind === "repair";
  return [...others.filter(isRepair), ...chosen, ...others.filter((proposal) => !isRepair(proposal))];
}

/** All that one codemod does for one type is weighed together, for some propose a member at a time. */
function byMerit(proposals: readonly Found<Proposal>[], policy: Policy): Found<Proposal>[] {
  const isHeldBack = ({ risks }: Proposal): boolean => risks.length > 0 && !policy.unsafe;
  const groups = groupBy(
    proposals,
    (each) => `${each.identity.codemod} ${isHeldBack(each)} ${each.subject.type.key}`,
  );
  return [...groups.values()]
    .map((group) => ({
      group,
      heldBack: Number(group.some(isHeldBack)),
      lines: linesRemoved(group.flatMap(({ files }) => files)),
    }))
    .sort((a, b) => a.heldBack - b.heldBack || b.lines - a.lines)
    .flatMap(({ group }) => group);
}

/** Remedies that remove the same code are for one problem. Gives each winner, with those that lost to it. */
function chooseAmong(proposals: readonly Found<Proposal>[]): Map<Found<Proposal>, Found<Proposal>[]> {
  const winners = new Map<Found<Proposal>, Found<Proposal>[]>();
  // For each character of a file, one more than the index of the proposal that removes it.
  const removers = new Map<SourceFile, Uint32Array>();
  proposals.forEach((proposal, index) => {
    const stretches = removals(proposal.files).map(({ file, start, end }) =>
      cached(removers, file, () => new Uint32Array(file.text.length)).subarray(start, end),
    );
    const earlier = unique(stretches.flatMap((stretch) => unique(stretch))).flatMap(
      (mark) => proposals[mark - 1] ?? [],
    );
    const rival = earlier.find(({ identity }) => identity.codemod !== proposal.identity.codemod);
    if (rival) return addTo(winners, rival, proposal);
    winners.set(proposal, []);
    for (const stretch of stretches) stretch.fill(index + 1);
  });
  return winners;
}

function rationaleOf(
  winner: Found<Proposal>,
  losers: readonly Found<Proposal>[],
  setbacks: readonly Found[],
): string[] {
  const notes = new Map<string, string>();
  for (const setback of setbacks.toReversed()) {
    const { codemod } = setback.identity;
    if (codemod !== winner.role?.alternative || setback.kind === "proposal") continue;
    notes.set(
      codemod,
      `Not ${codemod}: ${setback.kind === "refused" ? setback.obstacle.message : setback.why}`,
    );
  }
  for (const { identity, risks } of losers) {
    const drawback = risks.length > winner.risks.length ? "is unsafe here" : "removes no more repeated code";
    notes.set(identity.codemod, `${identity.codemod} also fits, but ${drawback}.`);
  }
  return [...(winner.because ? [`It fits because ${winner.because}.`] : []), ...notes.values()];
}
