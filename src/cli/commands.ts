import type { Codemod } from "../kit/codemod.js";
import { planCodemod } from "../engine/plan/planner.js";
import { planScan, scannedCodemods, type ScanChoice } from "../engine/scan/scan.js";
import { checkOptions, type OptionValues } from "../engine/task/task.js";
import { runJob, type Invocation } from "./run-job.js";

export async function runCodemod(
  codemod: Codemod,
  values: OptionValues,
  invocation: Invocation,
): Promise<number> {
  checkOptions(codemod, values);
  return runJob(invocation, {
    command: "codemod",
    name: codemod.name,
    codemods: [codemod],
    values,
    plan: (model, policy) => planCodemod(model, codemod, values, policy),
  });
}

export async function runScan(
  all: readonly Codemod[],
  choice: ScanChoice,
  invocation: Invocation,
): Promise<number> {
  const codemods = scannedCodemods(all, choice);
  return runJob(invocation, {
    command: "scan",
    name: "scan",
    codemods,
    values: {},
    plan: (model, policy) => planScan(model, codemods, policy),
  });
}
