import { relative, sep } from "node:path";
import type { Codemod } from "../../src/kit/codemod.js";
import type { Plan } from "../../src/engine/plan/plan.js";
import { planCodemod } from "../../src/engine/plan/planner.js";
import { FAULTY_EDIT } from "../../src/kit/reasons.js";
import type { OptionValues } from "../../src/engine/task/task.js";
import { Model } from "../../src/model/model.js";
import { UserError } from "../../src/base/user-error.js";
import { regressions, type Judgement } from "../harness/judge.js";
import { compile } from "./compile.js";
import type { Program } from "./program.js";
import { workspaceOf } from "./projects.js";

export interface Command {
  readonly codemod: Codemod;
  readonly options: OptionValues;
}

export interface Version {
  readonly program: Program;
  readonly model: Model;
}

export type StepResult =
  | { readonly kind: "unchanged" }
  | { readonly kind: "changed"; readonly after: Version }
  | { readonly kind: "failed"; readonly after: Program; readonly faults: readonly string[] };

export function versionOf(program: Program): Version {
  return { program, model: new Model(workspaceOf(program)) };
}

/** Applies a command's safe changes, and holds the result against what the program did at first. */
export async function runStep(before: Version, command: Command, expected: Judgement): Promise<StepResult> {
  let { program } = before;
  try {
    const plan = planOf(before.model, command);
    const dropped = plan?.refusals.filter(({ id }) => id === FAULTY_EDIT.id) ?? [];
    if (dropped.length > 0)
      return { kind: "failed", after: program, faults: dropped.map(({ message }) => message) };
    if (!plan?.diffs.length) return { kind: "unchanged" };

    const model = plan.models.after;
    const files = model.files.map(({ path, text }) => [
      relative(model.workspace.root, path).replaceAll(sep, "/"),
      text,
    ]);
    program = { ...program, files: Object.fromEntries(files) };
    const faults = regressions(expected, await compile(program));
    const again = faults.length > 0 ? [] : (planOf(model, command)?.changes ?? []);
    faults.push(
      ...again.filter(({ included }) => included).map(({ summary }) => `A second run: ${summary}.`),
    );
    return faults.length > 0
      ? { kind: "failed", after: program, faults }
      : { kind: "changed", after: { program, model } };
  } catch (error) {
    return {
      kind: "failed",
      after: program,
      faults: [error instanceof Error ? String(error.stack) : String(error)],
    };
  }
}

/** Arguments are chosen by chance, so a usage error is an answer like any other. */
function planOf(model: Model, { codemod, options }: Command): Plan | undefined {
  try {
    return planCodemod(model, codemod, options);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
