import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import type { Place } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { uniqueBy } from "../../base/collections.js";
import { once } from "../../base/memoize.js";
import { UserError, CodemodError } from "../../base/user-error.js";
import type { NearMiss, Outcome, Proposal, Refused, Subject, ScanRole } from "../../kit/codemod.js";
import { isIgnored } from "../ignore-comments.js";
import { advise, type Advised, type Rerun } from "../scan/advice.js";
import { isInMigrationFolder, isMigration } from "../scan/migrations.js";
import { copiesRemovedBy, linesSavedBy, type Copy } from "./copies.js";
import { newsAmong } from "./news.js";
import { typeIdentity, type Identity } from "./plan.js";
import { withSupertypeFiles } from "./targets.js";
import type { Policy } from "./policy.js";
import { SWITCHED_OFF } from "../../kit/reasons.js";
import { severityAt } from "../settings.js";
import { narrowedTask, plainTask } from "../task/selector.js";
import { namesTargets, requestFor, type Task } from "../task/task.js";
import { withFittingEncodings } from "./encodings.js";
import { unseenUseRisks } from "./unseen-uses.js";
import { changesNothing, vet } from "./vetting.js";

/** An outcome, and the codemod that gave it. */
export type Found<Kind extends Outcome = Outcome> = Kind & {
  readonly identity: Identity;
  readonly task: Task;
  readonly role?: ScanRole | undefined;
  /** The repeated code that it removes, and the part of that which is new and among the targets. */
  readonly copies: readonly Copy[];
  readonly selectedCopies?: readonly Copy[];
  readonly hasNewCopy?: boolean;
  /** Set when it was selected through a copy, and not through its subject. */
  readonly reportedAt?: Place | undefined;
  readonly rationale?: readonly string[];
};

export interface Survey {
  readonly proposals: readonly Found<Proposal>[];
  readonly refusals: readonly Found<Refused>[];
  readonly nearMisses: readonly Found<NearMiss>[];
  /** The proposals that are no news, or lie outside the targets. */
  readonly known: readonly Found<Proposal>[];
}

/** Runs each codemod once over one model, and sorts out what comes back. */
export function survey(
  model: Model,
  tasks: readonly Task[],
  files: readonly SourceFile[],
  policy: Policy,
  round: number,
): Survey {
  const widened = once(() => withSupertypeFiles(model, files));
  const found = tasks.flatMap((task, index) => {
    const { name, scan: role } = task.codemod;
    policy.onProgress?.({ codemod: name, round, fraction: index / tasks.length });
    const isSharing = role?.kind === "sharing";
    const searched = isSharing && !namesTargets(task) ? widened() : files;
    const outcomes: Advised[] = (task.scan ? advisedOutcomes : outcomesOf)(
      model,
      task,
      searched,
      policy,
      round,
    );
    return outcomes.map((outcome): Found => {
      const copies = isSharing && outcome.kind === "proposal" ? copiesRemovedBy(model, outcome.files) : [];
      const identity = identityOf(model, name, outcome.subject);
      return { identity, task: outcome.isPlain ? plainTask(task) : task, role, copies, ...outcome };
    });
  });
  const news = newsAmong(model, found, policy);
  const current = [...news.values()];
  return {
    proposals: current.filter((outcome) => outcome.kind === "proposal"),
    refusals: current.filter((outcome) => outcome.kind === "refused"),
    nearMisses: current.filter((outcome) => outcome.kind === "near-miss"),
    known: found.filter((outcome) => outcome.kind === "proposal").filter((outcome) => !news.has(outcome)),
  };
}

export function identityOf(model: Model, codemod: string, { type, member }: Subject): Identity {
  const { project, symbol } = typeIdentity(model, type);
  return { codemod, project, symbol: member ? `${symbol}.${member}` : symbol };
}

function advisedOutcomes(
  model: Model,
  task: Task,
  files: readonly SourceFile[],
  policy: Policy,
  round: number,
): Advised[] {
  const { scan: limits, codemod } = task;
  const searched = files.filter((file) => !isInMigrationFolder(file));
  const rerun: Rerun = (types, members, isPlain) => {
    const narrowed = narrowedTask(isPlain ? plainTask(task) : task, types, members);
    return outcomesOf(model, narrowed, searched, policy, round);
  };
  const advised = outcomesOf(model, task, searched, policy, round)
    .filter(({ subject }) => !isMigration(subject.type))
    .flatMap((outcome) =>
      limits && codemod.scan?.kind === "sharing" ? advise(model, outcome, limits, rerun) : outcome,
    );
  // The safe and the unsafe form of a change may come to the same once they are narrowed.
  return uniqueBy(advised, (each) =>
    each.kind === "proposal" && each.selects
      ? [each.subject.type.key, each.summary, each.risks.length > 0, linesSavedBy(each.files)].join()
      : each,
  );
}

function outcomesOf(
  model: Model,
  task: Task,
  files: readonly SourceFile[],
  policy: Policy,
  round: number,
): Outcome[] {
  const request = requestFor(model, task, files, policy);
  if (!request) return [];
  try {
    return [...task.codemod.run(model, request)]
      .filter(({ subject }) => !isStray(task, subject))
      .flatMap((outcome) => judge(model, task, outcome, policy) ?? []);
  } catch (error) {
    // The options made sense for the code as it was. That they no longer do means that the work is done.
    if (error instanceof UserError && !(error instanceof CodemodError) && round > 1) return [];
    throw error;
  }
}

/** A codemod gets types and members apart, so for `--member A.x --member B.y` it also finds `A.y`. */
function isStray(task: Task, { type, member }: Subject): boolean {
  const isOwner = task.members.some(({ owner }) => owner?.key === type.key);
  const namings = task.members.filter(({ name }) => name === member);
  return isOwner && namings.length > 0 && namings.every(({ owner }) => owner && owner.key !== type.key);
}

function judge(model: Model, task: Task, outcome: Outcome, policy: Policy): Outcome | undefined {
  const { subject } = outcome;
  const cause = whySwitchedOff(model, task.codemod.name, subject);
  if (cause) {
    const off = obstacle(SWITCHED_OFF, subject.place, cause);
    return namesTargets(task) ? { kind: "refused", subject, obstacle: off } : undefined;
  }
  if (outcome.kind !== "proposal") return outcome;
  if (changesNothing(outcome)) return undefined;
  const proposal = withFittingEncodings(model, outcome);
  const found = vet(model, proposal, policy);
  if (found) return { kind: "refused", subject, obstacle: found };
  const risks = unseenUseRisks(model, proposal);
  return risks.length > 0 ? { ...proposal, risks: [...proposal.risks, ...risks] } : proposal;
}

export function whySwitchedOff(model: Model, codemod: string, { type, place }: Subject): string | undefined {
  if ([place, ...type.declarations].some((each) => isIgnored(codemod, each))) {
    return `A comment asks ${codemod} to ignore it.`;
  }
  const isOff = severityAt(model.workspace, place.file.path, codemod) === "none";
  return isOff ? `.editorconfig sets oop_mod.${codemod}.severity to none.` : undefined;
}
