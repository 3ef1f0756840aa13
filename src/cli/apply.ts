import type { Change, Plan, Refusal } from "../engine/plan/plan.js";
import { FAILED_VERIFICATION } from "../kit/reasons.js";
import { buildFilesFor } from "../engine/writing/build-files.js";
import { verifyChanges } from "../engine/writing/verify.js";
import { writeFiles } from "../engine/writing/write.js";
import { UserError } from "../base/user-error.js";
import { tell } from "./io.js";
import type { Invocation } from "./run-job.js";

/** Plans again with just some changes, so that each is judged without the ones that are left out. */
type Replan = (only: ReadonlySet<string>) => Plan;

/** Writes a plan, and gives what is left of it once `--verify` has had its say. */
export async function applyPlan(
  plan: Plan,
  replan: Replan,
  name: string,
  { options, io }: Invocation,
): Promise<Plan> {
  const { workspace } = plan.models.before;
  const purpose = { description: name, cwd: io.cwd };
  if (!options.verify) {
    await writeFiles(workspace, plan.diffs, purpose);
    return plan;
  }
  const changes = plan.changes.filter(({ included }) => included);
  const planOf = (some: readonly Change[]): Plan =>
    some.length === changes.length ? plan : replan(new Set(some.map(({ id }) => id)));
  const result = await verifyChanges({
    ...purpose,
    workspace,
    command: options.verify === true ? buildFilesFor(workspace, plan.diffs) : options.verify,
    changes,
    diffsOf: (some) => planOf(some).diffs,
    progress: (message) => tell(io, message),
  });
  if (result.kind === "already-broken") {
    throw new UserError(
      "The build fails before any change, so nothing was written.",
      result.output.trimEnd(),
    );
  }
  const kept = planOf(result.kept);
  const keptIds = new Set(kept.changes.map(({ id }) => id));
  const outputs = new Map(result.rolledBack.map(({ change, output }) => [change, output]));
  const lost = changes.filter(({ id }) => !keptIds.has(id));
  return {
    ...plan,
    changes: plan.changes.map((change) => ({
      ...change,
      included: change.included && keptIds.has(change.id),
    })),
    refusals: [...plan.refusals, ...lost.map((change) => failureOf(change, outputs.get(change)))],
    diffs: kept.diffs,
    models: kept.models,
    leavesTarget: plan.leavesTarget || lost.length > 0,
  };
}

function failureOf({ identity, codemod, target, location }: Change, output: string | undefined): Refusal {
  const lines = output?.trim().split(/\r?\n/) ?? [];
  const telling = lines.find((line) => /\berror\b/i.test(line)) ?? lines.at(-1);
  const failed = telling ? `The build failed with this change: ${telling.trim()}` : FAILED_VERIFICATION.rule;
  const message = output === undefined ? "It builds on a change that was rolled back." : failed;
  return {
    identity,
    codemod,
    target,
    location,
    id: FAILED_VERIFICATION.id,
    message,
    hint: FAILED_VERIFICATION.hint,
  };
}
