import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import { shownPath } from "../../workspace/paths.js";
import type { SourceFile } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import type { NearMiss, Outcome, Proposal, Refused, Subject, ScanRole } from "../../kit/codemod.js";
import { isIgnored } from "../ignore-comments.js";
import type { Identity } from "./plan.js";
import type { Policy } from "./policy.js";
import { SWITCHED_OFF } from "../../kit/reasons.js";
import { severityAt } from "../settings.js";
import { namesTargets, type Task, requestFor } from "../task/task.js";
import { changesNothing, vet } from "./vetting.js";

/** An outcome, and the codemod that gave it. */
export type Found<Kind extends Outcome = Outcome> = Kind & {
  readonly identity: Identity;
  readonly role?: ScanRole | undefined;
  readonly rationale?: readonly string[];
};

export interface Survey {
  readonly proposals: readonly Found<Proposal>[];
  readonly refusals: readonly Found<Refused>[];
  readonly nearMisses: readonly Found<NearMiss>[];
}

export function targetFiles(model: Model, policy: Policy): SourceFile[] {
  return model.files.filter(
    ({ path, generated }) =>
      !generated && model.workspace.isTarget(path) && policy.isTarget?.(path) !== false,
  );
}

/** Runs each codemod once over one model, and sorts out what comes back. */
export function survey(
  model: Model,
  tasks: readonly Task[],
  files: readonly SourceFile[],
  policy: Policy,
  round: number,
): Survey {
  const found = tasks.flatMap((task, index) => {
    policy.onProgress?.({ codemod: task.codemod.name, round, fraction: index / tasks.length });
    return outcomesOf(model, task, files, policy, round).flatMap((outcome) => {
      const judged = judge(model, task, outcome, policy);
      const { name, scan } = task.codemod;
      return judged ? [{ identity: identityOf(model, name, outcome.subject), role: scan, ...judged }] : [];
    });
  });
  return {
    proposals: found.filter((outcome) => outcome.kind === "proposal"),
    refusals: found.filter((outcome) => outcome.kind === "refused"),
    nearMisses: found.filter((outcome) => outcome.kind === "near-miss"),
  };
}

export function identityOf(model: Model, codemod: string, { type, member }: Subject): Identity {
  const project = type.project.kind === "loose" ? "" : shownPath(model.workspace.root, type.project.path);
  const name = type.arity > 0 ? `${type.qualifiedName}\`${type.arity}` : type.qualifiedName;
  return { codemod, project, symbol: member ? `${name}.${member}` : name };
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
    return [...task.codemod.run(model, request)].filter(({ subject }) => !isStray(task, subject));
  } catch (error) {
    // The options made sense for the code as it was. That they no longer do means that the work is done.
    if (error instanceof UserError && round > 1) return [];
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
  const found = vet(model, outcome, policy);
  return found ? { kind: "refused", subject, obstacle: found } : outcome;
}

export function whySwitchedOff(model: Model, codemod: string, { type, place }: Subject): string | undefined {
  if ([place, ...type.declarations].some((each) => isIgnored(codemod, each))) {
    return `A comment asks ${codemod} to ignore it.`;
  }
  const isOff = severityAt(model.workspace, place.file.path, codemod) === "none";
  return isOff ? `.editorconfig sets oop_mod.${codemod}.severity to none.` : undefined;
}
