import type { Codemod } from "../kit/codemod.js";
import { planCodemod } from "../engine/plan/planner.js";
import { planFindings, planScan, scanTasks, scannedCodemods, type ScanChoice } from "../engine/scan/scan.js";
import { checkOptions, prepareTask, type OptionValues } from "../engine/task/task.js";
import { flagsOf } from "../report/command.js";
import { runJob, type Invocation } from "./run-job.js";
import { withNextSteps } from "./next-steps.js";
import { workspaceFlags } from "./options.js";

export interface ScanOptions extends ScanChoice {
  readonly minLines?: number;
  readonly id?: readonly string[];
}

export async function runCodemod(
  all: readonly Codemod[],
  codemod: Codemod,
  values: OptionValues,
  invocation: Invocation,
): Promise<number> {
  const checked = checkOptions(codemod, values);
  const scope = { paths: invocation.paths, flags: workspaceFlags(invocation.options) };
  return runJob(invocation, {
    command: "codemod",
    name: codemod.name,
    codemods: [codemod],
    flags: flagsOf(checked),
    tasks: (model) => [prepareTask(model, codemod, values)],
    plan: (model, policy) =>
      withNextSteps(planCodemod(model, codemod, values, policy), all, checked, policy, scope),
  });
}

export async function runScan(
  all: readonly Codemod[],
  choice: ScanOptions,
  invocation: Invocation,
): Promise<number> {
  const { only, skip, minLines, id } = choice;
  const codemods = scannedCodemods(all, choice);
  return runJob(invocation, {
    command: "scan",
    name: "scan",
    codemods,
    flags: [
      ...(only ? ["--only", only.join()] : []),
      ...(skip ? ["--skip", skip.join()] : []),
      ...(minLines === undefined ? [] : ["--min-lines", String(minLines)]),
    ],
    minLines,
    tasks: (model) => scanTasks(model, codemods, { minLines }),
    plan: (model, policy) =>
      id ? planFindings(model, codemods, id, policy) : planScan(model, codemods, policy),
  });
}
