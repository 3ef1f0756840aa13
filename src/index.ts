import { CODEMODS } from "../codemods/index.js";
import type { Codemod } from "./kit/codemod.js";
import type { Plan as EnginePlan } from "./engine/plan/plan.js";
import { planCodemod } from "./engine/plan/planner.js";
import { planScan, scannedCodemods } from "./engine/scan/scan.js";
import { writeFiles } from "./engine/writing/write.js";
import type { ReportedChange, ReportedRefusal } from "./report/json-shapes.js";
import { flagsOf } from "./report/command.js";
import { valuesOf, type OptionValues } from "./engine/task/task.js";
import { findingsOf } from "./report/json.js";
import { FORMATS, type Format } from "./report/formats.js";
import { render, type Report } from "./report/report.js";
import { UserError } from "./base/user-error.js";
import { didYouMean } from "./base/near-names.js";
import { Session } from "./engine/session.js";
import { codemodNamed } from "./engine/user-codemods/changes.js";
import { adapt } from "./engine/user-codemods/adapt.js";
import type { Codemod as KitCodemod } from "./kit/public.js";

export type { Format, ReportedChange as Change, ReportedRefusal as Refusal };
export { UserError };

export interface WorkspaceOptions {
  /** Where to look for targets, as on the command line. The default is `cwd`. */
  readonly paths?: readonly string[];
  /** What paths are relative to, in and out. The default is the process's folder. */
  readonly cwd?: string;
  readonly root?: string;
}

export interface PlanOptions {
  readonly unsafe?: boolean;
  readonly keepApi?: boolean;
}

export interface CodemodOptions extends PlanOptions {
  /** The codemod's own flags, without their dashes: `{ type: "Car", "pascal-case": true }`. */
  readonly options?: Readonly<Record<string, boolean | string | readonly string[]>>;
}

export interface ScanOptions extends PlanOptions {
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
  /** As `--min-lines`. */
  readonly minLines?: number;
}

/** The files as they were when it was opened. Open it again to see a write. */
export interface Workspace {
  readonly root: string;
  plan(codemod: string | KitCodemod, options?: CodemodOptions): Promise<Plan>;
  scan(options?: ScanOptions): Promise<Plan>;
}

export interface Plan {
  readonly changes: readonly ReportedChange[];
  readonly refusals: readonly ReportedRefusal[];
  report(format: Format): Promise<string>;
  /** Writes every file or none. `oop-mod undo` takes it back. */
  apply(): Promise<void>;
}

export async function openWorkspace({
  paths = [],
  cwd = process.cwd(),
  root,
}: WorkspaceOptions = {}): Promise<Workspace> {
  const session = new Session({ paths, cwd, root, cache: true, ownsProcess: false });
  const model = await session.read();
  const reportOf = (
    plan: EnginePlan,
    command: Report["command"],
    codemods: Codemod[],
    { unsafe, keepApi }: PlanOptions,
    options: OptionValues,
  ): Report => {
    const flags = [...(root ? ["--root", root] : []), ...(keepApi ? ["--keep-api"] : [])];
    const ownFlags = flagsOf(valuesOf({ ...options, unsafe }));
    return { plan, command, codemods, scope: { paths, flags, ownFlags }, applied: false, cwd, color: false };
  };
  return {
    root: model.workspace.root,
    async plan(name, { options = {}, unsafe, keepApi } = {}) {
      const codemod = typeof name === "string" ? codemodNamed(CODEMODS, name) : adapt(name, CODEMODS);
      const plan = planCodemod(model, codemod, options, { unsafe, keepApi });
      session.store(model);
      return publicPlan(codemod.name, reportOf(plan, "codemod", [codemod], { unsafe, keepApi }, options));
    },
    async scan({ only, skip, unsafe, keepApi, minLines } = {}) {
      const codemods = scannedCodemods(CODEMODS, { only, skip });
      const plan = planScan(model, codemods, { unsafe, keepApi, minLines });
      session.store(model);
      const options = { only, skip, "min-lines": minLines?.toString() };
      return publicPlan("scan", reportOf(plan, "scan", codemods, { unsafe, keepApi }, options));
    },
  };
}

function publicPlan(name: string, preview: Report): Plan {
  const { diffs, models } = preview.plan;
  let report = preview;
  let findings = findingsOf(report);
  return {
    get changes() {
      return findings.changes;
    },
    refusals: findings.refusals,
    async report(format) {
      if (!FORMATS.includes(format))
        throw new UserError(`There is no format named ${format}.`, didYouMean(format, FORMATS));
      return render(format, report);
    },
    async apply() {
      if (report.applied || diffs.length === 0) return;
      await writeFiles(models.before.workspace, diffs, { description: name, cwd: report.cwd });
      report = { ...preview, applied: true };
      findings = findingsOf(report);
    },
  };
}
