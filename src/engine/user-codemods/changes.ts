import { basename } from "node:path";
import { didYouMean } from "../../base/near-names.js";
import { UserError } from "../../base/user-error.js";
import { check } from "../../check/check.js";
import { blaming } from "../../check/faults.js";
import { Draft, replacementsOf } from "../../edit/draft.js";
import type { Codemod, Outcome, Request, Subject } from "../../kit/codemod.js";
import { listed, nearMiss, refused } from "../../kit/outcomes.js";
import { propose } from "../../kit/propose.js";
import type { Step } from "../../kit/public.js";
import { UNCHECKED_EDIT } from "../../kit/reasons.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle, type Reason } from "../../model/obstacle.js";
import { withUsersNames } from "../../moves/user-names.js";
import type { Risk, Plan } from "../plan/plan.js";
import { planCodemod } from "../plan/planner.js";
import { revise } from "../plan/revisions.js";
import { editsFor, isCovered, type UserEdit } from "./edits.js";
import { Sequence } from "./sequence.js";

export interface UserChange {
  readonly subject: Subject;
  readonly summary: string;
  readonly edits: readonly UserEdit[];
  readonly steps: readonly Step[];
}

export function outcomeOf(
  model: Model,
  request: Request,
  change: UserChange,
  builtIn: readonly Codemod[],
): Outcome | undefined {
  const { subject, summary, edits, steps } = change;
  const edited = edits.length > 0 ? checkedEdits(model, request, change) : undefined;
  if (steps.length === 0 || (edited && edited.kind !== "proposal")) return edited;

  const sequence = new Sequence(model);
  const revisions = revise(edited?.files ?? []);
  sequence.advance(revisions, revisions.length > 0 ? model.with(replacementsOf(revisions)) : model);
  const risks = [...(edited?.risks ?? [])];
  let breaksPublicApi = edited?.breaksPublicApi ?? false;
  for (const { codemod, options } of steps) {
    const planWith = (unsafe: boolean): Plan =>
      planCodemod(sequence.model, codemodNamed(builtIn, codemod), options, {
        unsafe,
        keepApi: request.keepApi,
      });
    const first = planWith(request.unsafe);
    const plan = first.diffs.length === 0 && first.changes.length > 0 ? planWith(true) : first;
    const asObstacle = (kind: Reason["kind"], { id, message, hint }: Risk): Obstacle =>
      obstacle({ id, kind, rule: message, hint }, subject.place, `${codemod}: ${message}`);
    if (plan.diffs.length === 0) {
      const [refusal] = plan.refusals;
      return refusal
        ? refused(subject, asObstacle("refusal", refusal))
        : nearMiss(subject, `${codemod} finds nothing to do.`);
    }
    const made = plan.changes.filter(({ included }) => included);
    risks.push(...made.flatMap((each) => each.risks.map((risk) => asObstacle("risk", risk))));
    breaksPublicApi ||= made.some((each) => each.breaksPublicApi);
    sequence.advance(plan.diffs, plan.models.after);
  }
  const files = sequence.changes;
  return {
    kind: "proposal",
    subject,
    summary: edited?.summary ?? summary,
    files,
    risks,
    breaksPublicApi,
    reshapes: [WHOLE_WORKSPACE],
  };
}

/** What the steps reshape is not known, so no two changes with steps are made in one round. */
const WHOLE_WORKSPACE = "";

function checkedEdits(
  model: Model,
  request: Request,
  { subject, summary, edits }: UserChange,
): Outcome | undefined {
  const draft = Draft.of(model).apply(editsFor(model, edits));
  const checked = check(withUsersNames(draft), { keepsAccess: true });
  const repaired = checked.draft.changedFiles.filter(
    ({ path, text }) => draft.model.fileAt(path)?.text !== text,
  );
  const repairs =
    repaired.length > 0 ? `, with repairs in ${listed(repaired.map(({ path }) => basename(path)))}` : "";
  const findings = edits
    .filter((edit) => !isCovered(edit))
    .map(({ kind, original }) =>
      blaming(
        obstacle(
          UNCHECKED_EDIT,
          original.symbol?.nameNode ?? original.node,
          `The check does not cover this ${kind} edit.`,
        ),
        [],
      ),
    );
  return propose(request, subject, { checked, findings, summary: summary + repairs })[0];
}

export function codemodNamed(codemods: readonly Codemod[], name: string): Codemod {
  const codemod = codemods.find((each) => each.name === name);
  if (codemod) return codemod;
  throw new UserError(
    `There is no codemod named ${name}.`,
    didYouMean(
      name,
      codemods.map((each) => each.name),
    ),
  );
}
