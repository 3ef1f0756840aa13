import type { Model } from "../model/model.js";
import type { Place } from "../model/obstacle.js";
import type { SourceFile } from "../workspace/types.js";
import { projectEdits } from "../workspace/project-edits.js";
import { UserError } from "../workspace/user-error.js";
import type { Codemod, Proposal, Refused } from "./codemod.js";
import { Claims } from "./conflicts.js";
import { History } from "./history.js";
import { Ledger } from "./ledger.js";
import { accountForTargets } from "./named-targets.js";
import type { Plan } from "./plan.js";
import { replacementsOf, revise, type Revision } from "./revisions.js";
import type { Policy } from "./policy.js";
import { survey, targetFiles, type Found, type Survey } from "./round.js";
import { prepareTask, type OptionValues, type Task } from "./task.js";
import { unparsable } from "./vetting.js";

/** Rounds allowed beyond one for each proposal of the first. A codemod that needs more is going in circles. */
const SPARE_ROUNDS = 40;

/** Picks the proposals of a round that are to be made, and puts first those that should win a conflict. */
export type Arbiter = (found: Survey) => readonly Found<Proposal>[];

interface Selection {
  readonly taken: readonly Found<Proposal>[];
  /** Those that conflict with a taken one. */
  readonly waiting: readonly Found<Proposal>[];
  readonly dropped: readonly Found<Refused>[];
  readonly revisions: readonly Revision[];
}

/** Runs one codemod in memory until it has nothing left to change. */
export function planCodemod(
  model: Model,
  codemod: Codemod,
  options: OptionValues,
  policy: Policy = {},
): Plan {
  const task = prepareTask(model, codemod, options);
  const { plan, ledger } = runRounds(model, [task], policy, (found) => withOneCandidateForName(task, found));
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
  const isNew = ({ identity }: Found): boolean => !policy.isKnown?.(identity);
  let model = first;
  let waiting: readonly Found<Proposal>[] = [];
  let lastRound = SPARE_ROUNDS;
  for (let round = 1; ; round++) {
    // Proposals that only waited their turn get it without a search of the whole workspace. The last round
    // always searches it all, so a second run finds nothing.
    const isWhole = waiting.length === 0;
    const scope = isWhole
      ? { tasks, files: targetFiles(model, policy) }
      : scopeOf(model, tasks, waiting, policy);
    const found = survey(model, scope.tasks, scope.files, policy, round);
    const proposals = arbiter(found).filter(
      (proposal) => isNew(proposal) && policy.only?.has(ledger.idOf(proposal)) !== false,
    );
    if (round === 1) {
      ledger.noteFirstRound(proposals, found.nearMisses);
      lastRound += proposals.length;
    }
    const isAccepted = (proposal: Proposal): boolean => policy.unsafe === true || proposal.risks.length === 0;
    const selection = select(proposals.filter(isAccepted));
    ledger.noteRefused([...found.refusals.filter(isNew), ...selection.dropped], round);
    ledger.noteRisky(
      model,
      proposals.filter((proposal) => !isAccepted(proposal)),
      round,
    );
    ledger.noteTaken(model, selection.taken, round);
    waiting = selection.waiting;
    if (selection.taken.length === 0 && isWhole) break;
    if (selection.taken.length === 0) continue;
    if (round > lastRound)
      throw new Error(`${selection.taken[0]?.identity.codemod} still makes changes after ${round} rounds`);
    history.record(selection.revisions, causesOf(selection.taken));
    model = model.with(replacementsOf(selection.revisions));
  }
  const diffs = history.netDiffs();
  const plan = {
    changes: [...ledger.taken, ...ledger.standingRisky()].map(({ item }) => item),
    refusals: ledger.standingRefusals().map(({ item }) => item),
    nearMisses: ledger.nearMisses.map(({ item }) => item),
    diffs: [...diffs, ...projectEdits(first.workspace, diffs)],
    models: { before: first, after: model },
    leavesTarget: false,
  };
  return { plan, ledger };
}

function scopeOf(
  model: Model,
  tasks: readonly Task[],
  waiting: readonly Found<Proposal>[],
  policy: Policy,
): { readonly tasks: readonly Task[]; readonly files: readonly SourceFile[] } {
  const codemods = new Set(waiting.map(({ identity }) => identity.codemod));
  const paths = new Set(waiting.map(({ subject }) => subject.place.file.path));
  return {
    tasks: tasks.filter(({ codemod }) => codemods.has(codemod.name)),
    files: targetFiles(model, policy).filter(({ path }) => paths.has(path)),
  };
}

/** Takes each proposal that does not conflict with an earlier one, and whose result parses. */
function select(proposals: readonly Found<Proposal>[], dropped: readonly Found<Refused>[] = []): Selection {
  const claims = new Claims();
  const taken: Found<Proposal>[] = [];
  const waiting: Found<Proposal>[] = [];
  for (const proposal of proposals) (claims.claim(proposal) ? taken : waiting).push(proposal);
  const revisions = revise(taken.flatMap(({ files }) => files));
  const blamed = unparsable(taken, revisions);
  if (blamed.size === 0) return { taken, waiting, dropped, revisions };
  const refusals = taken.flatMap((proposal): Found<Refused>[] => {
    const obstacle = blamed.get(proposal);
    return obstacle
      ? [{ kind: "refused", identity: proposal.identity, subject: proposal.subject, obstacle }]
      : [];
  });
  return select(
    proposals.filter((proposal) => !blamed.has(proposal)),
    [...dropped, ...refusals],
  );
}

function causesOf(proposals: readonly Proposal[]): Map<SourceFile, Place> {
  return new Map(proposals.flatMap(({ files, subject }) => files.map(({ file }) => [file, subject.place])));
}

function withOneCandidateForName(task: Task, { proposals }: Survey): readonly Found<Proposal>[] {
  if (!task.values.has("name") || task.types.size > 0) return proposals;
  const candidates = [...new Set(proposals.map(({ subject }) => subject.type))];
  if (candidates.length <= 1) return proposals;
  throw new UserError(
    `--name gives one name, but there are ${candidates.length} candidates.`,
    `Choose one with --type: ${candidates.map(({ name }) => name).join(", ")}.`,
  );
}
