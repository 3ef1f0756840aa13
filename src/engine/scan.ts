import { addTo, cached, groupBy, unique } from "../model/collections.js";
import type { Model } from "../model/model.js";
import type { SourceFile } from "../workspace/types.js";
import { UserError } from "../workspace/user-error.js";
import type { Codemod, Proposal } from "./codemod.js";
import { History } from "./history.js";
import { Ledger } from "./ledger.js";
import { didYouMean } from "./near-names.js";
import type { Change, Plan } from "./plan.js";
import { runRounds } from "./planner.js";
import { linesRemoved, removals } from "./removals.js";
import type { Policy } from "./policy.js";
import { survey, targetFiles, type Found, type Survey } from "./round.js";
import { prepareTask } from "./task.js";

const REPAIR = "fix-hierarchy";
const TO_INTERFACE = "abstract-to-interface";

/** The remedies for repeated code. Of two that remove as much, the earlier is chosen: it keeps the classes' members. */
const SHARING = ["pull-up", "interface-to-abstract", "interface-to-default", "extract-template"];

/** The codemods that only ever improve code, so that none undoes another. Findings are listed in this order. */
const SCANNED = [REPAIR, ...SHARING, TO_INTERFACE, "auto-property", "field-to-property"];

export interface ScanChoice {
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
}

export function scannedCodemods(all: readonly Codemod[], { only, skip = [] }: ScanChoice): Codemod[] {
  const stranger = [...(only ?? []), ...skip].find((name) => !SCANNED.includes(name));
  if (stranger !== undefined) {
    const isCodemod = all.some(({ name }) => name === stranger);
    const hint = isCodemod ? `Run it by itself: oop-mod ${stranger}` : didYouMean(stranger, SCANNED);
    throw new UserError(`scan does not run ${stranger}.`, hint ?? `It runs ${SCANNED.join(", ")}.`);
  }
  const chosen = SCANNED.filter((name) => (only?.includes(name) ?? true) && !skip.includes(name));
  return chosen.flatMap((name) => all.find((codemod) => codemod.name === name) ?? []);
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
  return SHARING.includes(change.codemod) ? linesRemoved(change.edits) : 0;
}

export function bestFirst(changes: readonly Change[]): Change[] {
  const ranked = changes.map((change) => ({
    change,
    tier: SCANNED.indexOf(SHARING.includes(change.codemod) ? "pull-up" : change.codemod),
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

function oneRemedyEach(found: Survey, policy: Policy): Found<Proposal>[] {
  const isSharing = ({ identity }: Found): boolean => SHARING.includes(identity.codemod);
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
      !(proposal.identity.codemod === TO_INTERFACE && getsCode.has(proposal.subject.type)),
  );
  const isRepair = ({ identity }: Found): boolean => identity.codemod === REPAIR;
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
  const otherPattern = {
    "interface-to-abstract": "interface-to-default",
    "interface-to-default": "interface-to-abstract",
  }[winner.identity.codemod];
  for (const setback of setbacks.toReversed()) {
    const { codemod } = setback.identity;
    if (codemod !== otherPattern || setback.kind === "proposal") continue;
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
