import { unique } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import { projectEdits } from "../../workspace/projects/project-edits.js";
import type { SourceFile } from "../../workspace/types.js";
import { UserError, CodemodError } from "../../base/user-error.js";
import { Agenda, type Scope } from "./agenda.js";
import type { Codemod, Proposal } from "../../kit/codemod.js";
import { History } from "./history.js";
import { Ledger } from "./ledger.js";
import { accountForTargets } from "./named-targets.js";
import type { Plan } from "./plan.js";
import { isAccepted, type Policy } from "./policy.js";
import { survey, type Found, type Survey } from "./round.js";
import { targetFiles } from "./targets.js";
import { prepareTask, type OptionValues, type Task } from "../task/task.js";
import type { Place } from "../../syntax/tree/types.js";
import { replacementsOf } from "../../edit/draft.js";
import { select, type Selection } from "./conflicts.js";

/** Rounds allowed beyond one for each proposal of the first. A codemod that needs more is going in circles. */
const SPARE_ROUNDS = 40;

/** Picks the proposals of a round that are to be made, and puts first those that should win a conflict. */
type Arbiter = (found: Survey, round: number) => readonly Found<Proposal>[];

/** Runs one codemod in memory until it has nothing left to change. */
export function planCodemod(
  model: Model,
  codemod: Codemod,
  options: OptionValues,
  policy: Policy = {},
): Plan {
  const task = prepareTask(model, codemod, options);
  const { plan, ledger } = runRounds(model, [task], policy, (found, round) =>
    round > 1 ? found.proposals : withOneCandidateForName(task, found),
  );
  const { leavesTarget, refusals } = accountForTargets(model, task, ledger, policy);
  return { ...plan, refusals: [...plan.refusals, ...refusals], leavesTarget };
}

export function runRounds(
  first: Model,
  tasks: readonly Task[],
  policy: Policy,
  arbiter: Arbiter,
): { readonly plan: Plan; readonly ledger: Ledger } {
  const history = new History();
  const ledger = new Ledger(history);
  const agenda = new Agenda(tasks, policy);
  let model = first;
  let scope: Scope | undefined = { tasks, files: targetFiles(model, policy) };
  let lastRound = SPARE_ROUNDS;
  for (let round = 1; scope; round++) {
    const { isDue } = scope;
    const found = survey(model, scope.tasks, scope.files, { ...policy, isDue }, round);
    if (round === 1) lastRound += found.proposals.length;
    // A remedy that is not due may have lost to one that was not drafted.
    const isInTurn = ({ role, identity, subject }: Found): boolean =>
      role?.kind !== "sharing" || isDue?.(identity.codemod, subject) !== false;
    const proposals = found.proposals.filter(
      (each) => isInTurn(each) && policy.only?.has(ledger.idOf(each)) !== false,
    );
    const { taken, waiting, revisions } = decide(
      model,
      { ...found, proposals: arbiter({ ...found, proposals }, round) },
      policy,
      ledger,
      round,
    );
    if (round > lastRound && taken[0]) {
      throw new CodemodError(
        taken[0].identity.codemod,
        `It still makes changes after ${round} rounds, but must find nothing to do in its own result.`,
      );
    }
    const handled = new Set([...taken, ...waiting].map(({ files }) => files));
    agenda.noteOutcomes(
      [...found.proposals.filter(({ files }) => !handled.has(files)), ...found.refusals],
      taken,
      waiting,
    );
    agenda.noteRevisions(model, revisions);
    history.record(revisions, causesOf(taken));
    if (revisions.length > 0) model = model.with(replacementsOf(revisions));
    scope = agenda.next(model);
  }
  const diffs = history.netDiffs();
  const plan = {
    changes: [...ledger.taken, ...ledger.standingLeftOut()].map(({ item }) => item),
    refusals: ledger.standingRefusals().map(({ item }) => item),
    nearMisses: ledger.nearMisses.map(({ item }) => item),
    diffs: [...diffs, ...projectEdits(first.workspace, diffs)],
    models: { before: first, after: model },
    leavesTarget: false,
  };
  return { plan, ledger };
}

/** Selects among the proposals that the policy allows, and notes what became of every outcome. */
function decide(model: Model, found: Survey, policy: Policy, ledger: Ledger, round: number): Selection {
  const { proposals, refusals, nearMisses } = found;
  const selection = select(proposals.filter((proposal) => isAccepted(proposal, policy)));
  if (round === 1) ledger.noteFirstRound(proposals, nearMisses);
  ledger.noteRefused([...refusals, ...selection.dropped], round);
  ledger.noteLeftOut(
    model,
    proposals.filter((proposal) => !isAccepted(proposal, policy)),
    round,
  );
  ledger.noteTaken(model, selection.taken, round);
  return selection;
}

function causesOf(proposals: readonly Proposal[]): Map<SourceFile, Place> {
  return new Map(proposals.flatMap(({ files, subject }) => files.map(({ file }) => [file, subject.place])));
}

function withOneCandidateForName(task: Task, { proposals }: Survey): readonly Found<Proposal>[] {
  if (!task.values.has("name") || task.types.size > 0) return proposals;
  const candidates = unique(proposals.map(({ subject }) => subject.type));
  if (candidates.length <= 1) return proposals;
  throw new UserError(
    `--name gives one name, but there are ${candidates.length} candidates.`,
    `Choose one with --type: ${candidates.map(({ name }) => name).join(", ")}.`,
  );
}
