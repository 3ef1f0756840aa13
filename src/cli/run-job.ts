import { resolve } from "node:path";
import type { Codemod } from "../kit/codemod.js";
import { hasPendingWork, type Plan } from "../engine/plan/plan.js";
import type { Policy } from "../engine/plan/policy.js";
import { namesTargets, type Task } from "../engine/task/task.js";
import { isReadOnly } from "../engine/writing/file-state.js";
import type { Model } from "../model/model.js";
import { paragraphs, refusalLines, totals } from "../report/finding-text.js";
import { counted, printableLines } from "../report/printable.js";
import { render, type Report } from "../report/report.js";
import { charactersIn } from "../syntax/parser/stored-trees.js";
import { UserError } from "../base/user-error.js";
import { EXIT, tell, usesColor, type Io } from "./io.js";
import { tellOfBadFiles, tellOfRestore } from "./notices.js";
import { workspaceFlags, type RunOptions } from "./options.js";
import { withProgress } from "./progress.js";
import { tuneCompiler } from "./tuning.js";
import { Session } from "../engine/session.js";

export interface Invocation {
  readonly paths: readonly string[];
  readonly options: RunOptions;
  readonly io: Io;
}

/** A codemod or a scan. */
export interface Job extends Pick<Report, "command"> {
  readonly name: string;
  readonly codemods: readonly Codemod[];
  /** Its own options, as they were given. */
  readonly flags: readonly string[];
  readonly minLines?: number | undefined;
  tasks(model: Model): readonly Task[];
  plan(model: Model, policy: Policy): Plan;
}

/** Opens the workspace, plans, reports, and writes if told to. Gives the exit status. */
export async function runJob(invocation: Invocation, job: Job): Promise<number> {
  const { paths, options, io } = invocation;
  const mayAsk = io.terminal !== undefined && options.format === "text" && !options.dryRun && !options.check;
  if (options.verify && !options.write && !mayAsk) throw new UserError("--verify needs --write.");
  if (options.updateBaseline && options.baseline === undefined) {
    throw new UserError("--update-baseline needs --baseline, to name the file.");
  }
  const session = new Session({ ...options, paths, cwd: io.cwd, ownsProcess: true });
  const intent = options.write ? "write" : options.check || options.updateBaseline ? "check" : "preview";
  const model = await session.read((notice) => tell(io, `note: ${notice}`), intent);
  tuneCompiler(charactersIn(model.workspace));
  const policy = {
    ...(await policyOf(model, job, invocation)),
    isReadOnly: options.write || mayAsk ? isReadOnly : undefined,
  };
  if (options.updateBaseline) return writeBaseline(session, model, job, policy, invocation);

  const planned = withProgress(io.stderr, (onProgress) => job.plan(model, { ...policy, onProgress }));
  session.store(model);
  tellOfBadFiles(session.warnings(model), io);
  const apply = async (): Promise<Plan> => {
    const { applyPlan } = await import("./apply.js");
    return applyPlan(planned, (only) => job.plan(model, { ...policy, only }), job.name, invocation);
  };
  const hasEdits = planned.diffs.length > 0;
  const writes = hasEdits && options.write === true;
  const plan = writes ? await apply() : planned;
  await print(plan, writes, job, invocation);
  tellOfRestore(plan, io);

  if (hasEdits && !writes && mayAsk && (await wantsToApply(io))) {
    const written = await apply();
    const failures = written.refusals.slice(plan.refusals.length);
    const screen = { cwd: io.cwd, color: usesColor(io, io.stdout) };
    io.stdout.write(
      paragraphs([
        ...failures.map((each) => refusalLines(each, screen)),
        [totals({ plan: written, applied: true })],
      ]),
    );
    return statusOf(written, options);
  }
  if (hasEdits && !writes && options.format === "text")
    tell(io, "Nothing was written. --write applies the changes.");
  return statusOf(plan, options);
}

function statusOf(plan: Plan, options: RunOptions): number {
  if (options.check && hasPendingWork(plan)) return EXIT.workFound;
  return plan.leavesTarget ? EXIT.targetLeft : EXIT.done;
}

async function policyOf(model: Model, job: Job, { options, io }: Invocation): Promise<Policy> {
  const { unsafe, keepApi, since, baseline, updateBaseline } = options;
  const known =
    baseline === undefined || updateBaseline
      ? []
      : [(await import("../engine/scan/baseline-file.js")).readBaseline(resolve(io.cwd, baseline))];
  const policy = { unsafe, keepApi, known, minLines: job.minLines };
  if (since === undefined) return policy;
  const { narrowToBranch } = await import("../engine/scan/since.js");
  return narrowToBranch(model, job.tasks(model), policy, since);
}

async function writeBaseline(
  session: Session,
  model: Model,
  job: Job,
  policy: Policy,
  { options, io }: Invocation,
): Promise<number> {
  const tasks = job.tasks(model);
  if (tasks.some(namesTargets))
    throw new UserError("--update-baseline takes whole files, not named types or members.");
  const { updateBaseline } = await import("../engine/scan/baseline-file.js");
  const path = resolve(io.cwd, options.baseline ?? "");
  const count = withProgress(io.stderr, (onProgress) =>
    updateBaseline(path, model, tasks, { ...policy, onProgress }),
  );
  tellOfBadFiles(session.warnings(model), io);
  tell(io, `${options.baseline} now holds ${counted(count, "finding")}.`);
  return EXIT.done;
}

async function print(
  plan: Plan,
  applied: boolean,
  job: Job,
  { paths, options, io }: Invocation,
): Promise<void> {
  const flags = workspaceFlags(options);
  const ownFlags = [
    ...job.flags,
    ...(options.unsafe ? ["--unsafe"] : []),
    ...(options.since === undefined ? [] : ["--since", options.since]),
    ...(options.baseline === undefined ? [] : ["--baseline", options.baseline]),
  ];
  const { command, codemods } = job;
  const color = usesColor(io, io.stdout);
  const text = await render(options.format, {
    plan,
    applied,
    command,
    codemods,
    scope: { paths, flags, ownFlags },
    cwd: io.cwd,
    color,
  });
  // A patch holds the files' own bytes, which is for a pipe to take and not for a terminal to obey.
  io.stdout.write(options.format === "patch" && io.stdout.isTTY ? printableLines(text) : text);
}

async function wantsToApply({ terminal }: Io): Promise<boolean> {
  const { createPromptModule } = await import("inquirer");
  const question = {
    type: "confirm",
    name: "apply",
    message: "Apply these changes?",
    default: false,
  } as const;
  const { apply } = await createPromptModule(terminal)<{ apply: boolean }>([question]);
  return apply;
}
