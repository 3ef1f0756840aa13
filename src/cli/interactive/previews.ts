import type { Codemod } from "../../kit/codemod.js";
import { type Change, type Plan } from "../../engine/plan/plan.js";
import { planCodemod } from "../../engine/plan/planner.js";
import type { Policy } from "../../engine/plan/policy.js";
import { planScan } from "../../engine/scan/scan.js";
import { resolveType, spellingOf } from "../../engine/task/type-names.js";
import { unique } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { commandForAll, flagsOf } from "../../report/command.js";
import { shownPath } from "../../workspace/paths.js";
import type { GuidedSession } from "./session.js";

/** The answers so far, by option. An option that takes nothing is there with no values. */
type Answers = ReadonlyMap<string, readonly string[]>;

/** A codemod, aimed at a type. */
export interface Order {
  readonly codemod: Codemod;
  readonly type: SourceType;
  readonly answers: Answers;
  readonly unsafe: boolean;
}

/** A plan, and the commands that would write it. */
export interface Preview {
  readonly plan: Plan;
  readonly commands: readonly string[];
}

export function orderFor(model: Model, codemod: Codemod, type: SourceType): Order {
  const answers = new Map<string, readonly string[]>();
  if (takes(codemod, "type")) answers.set("type", [spellingOf(model, type)]);
  return { codemod, type, answers, unsafe: false };
}

export function orderOfFinding(session: GuidedSession, finding: Change): Order {
  const { type, options } = finding.selector;
  const codemod = codemodOf(session, finding);
  return {
    codemod,
    type: resolveType(session.model, type),
    answers: options,
    unsafe: finding.verdict === "unsafe",
  };
}

export function planOrder(model: Model, { codemod, type, answers, unsafe }: Order, policy: Policy): Plan {
  const values = [...answers].map(([name, given]) => [name, given.length > 0 ? given : true]);
  const isTarget = takes(codemod, "type") ? undefined : (path: string) => path === type.node.file.path;
  return planCodemod(model, codemod, Object.fromEntries(values), { ...policy, unsafe, isTarget });
}

/** Where the only change to be had is unsafe, it is that change which is shown. */
export function previewOrder(session: GuidedSession, order: Order): Preview {
  const { codemod, type, answers } = order;
  const plan = session.compute((policy) => planOrder(session.model, order, policy));
  if (plan.diffs.length === 0 && hasRiskierForm(plan) && !order.unsafe)
    return previewOrder(session, { ...order, unsafe: true });
  const flags = flagsOf(answers);
  const paths = takes(codemod, "type") ? undefined : [shownPath(session.screen.cwd, type.node.file.path)];
  const risky = madeChanges(plan).some(({ verdict }) => verdict === "unsafe");
  return {
    plan,
    commands: [commandOf(session, codemod.name, [...flags, ...(risky ? ["--unsafe"] : [])], paths)],
  };
}

/** The safe findings of one codemod that were not skipped. */
export function findingsLike(session: GuidedSession, finding: Change): Change[] {
  return session.findings("open").filter((each) => each.codemod === finding.codemod && each.included);
}

/** Run by itself, a codemod also takes what was skipped, and what the scan left or gave to a better remedy. Those stay. */
export function previewAllLike(session: GuidedSession, finding: Change): Preview {
  const { model } = session;
  const codemod = codemodOf(session, finding);
  const wanted = new Set(findingsLike(session, finding).map(({ id }) => id));
  const planOnly = (only?: ReadonlySet<string>): Plan =>
    session.compute((policy) => planScan(model, [codemod], { ...policy, only }));
  const whole = planOnly();
  if (madeChanges(whole).every(({ id, standsAlone }) => wanted.has(id) || !standsAlone))
    return { plan: whole, commands: [commandOf(session, "scan", ["--only", codemod.name])] };

  const plan = planOnly(wanted);
  const commands = madeChanges(plan).map(({ selector, declaration }) => {
    const paths = takes(codemod, "type") ? undefined : [shownPath(session.screen.cwd, declaration.path)];
    return commandOf(session, codemod.name, flagsOf(selector.options), paths);
  });
  return { plan, commands: unique(commands) };
}

export function madeChanges(plan: Plan): Change[] {
  return plan.changes.filter(({ included }) => included);
}

/** A change that waits for the user to give a name. */
export function unnamedChange(plan: Plan): Change | undefined {
  return plan.changes.find(({ asksFor }) => asksFor !== undefined);
}

/** Whether accepting risks would change more. */
export function hasRiskierForm(plan: Plan): boolean {
  return plan.changes.some(({ included, verdict }) => !included && verdict === "unsafe");
}

function codemodOf({ setting }: GuidedSession, finding: Change): Codemod {
  const codemod = setting.codemods.find(({ name }) => name === finding.codemod);
  if (!codemod) throw new Error(`A finding comes from ${finding.codemod}, which is no codemod.`);
  return codemod;
}

function takes(codemod: Codemod, option: string): boolean {
  return codemod.options.some(({ name }) => name === option);
}

function commandOf(
  { setting }: GuidedSession,
  command: string,
  ownFlags: readonly string[],
  paths = setting.options.paths,
): string {
  const { root, keepApi } = setting.options;
  const flags = [
    ...ownFlags,
    ...(root ? ["--root", root] : []),
    ...(keepApi ? ["--keep-api"] : []),
    "--write",
  ];
  return commandForAll(command, { scope: { paths, flags } });
}
