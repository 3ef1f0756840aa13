import { FAULTY_EDIT } from "../../src/kit/reasons.js";
import { inRepository, runCommand, type CommandResult } from "./command.js";
import { codemodOf, type Fixture } from "./fixture.js";
import { SUPPLIED_PROJECT, withProject } from "./project-file.js";
import { changedPaths, readTree, treeDiff, type Tree } from "./tree.js";

const USAGE_ERROR = 2;

/** A refusal or a risk, as the JSON report gives it. */
export interface Reported {
  readonly id: string;
  readonly message: string;
}

interface Report {
  readonly changes: readonly { readonly risks: readonly Reported[] }[];
  readonly refusals: readonly Reported[];
}

/** What came of running a fixture's commands. */
export interface Trial {
  /** The files after each command. */
  readonly steps: readonly Tree[];
  readonly after: Tree;
  readonly refusals: readonly Reported[];
  readonly risks: readonly Reported[];
  /** Of the last command. */
  readonly exit: number;
  /** What is wrong whatever the fixture expects. */
  readonly faults: readonly string[];
}

interface Step extends CommandResult {
  readonly tree: Tree;
  readonly faults: readonly string[];
}

export async function runTrial({ name, spec, before }: Fixture): Promise<Trial> {
  const start = spec.loose ? before : withProject(before, spec.properties);
  const commands = spec.commands ?? [[codemodOf(name), ...(spec.args ?? [])]];
  const results: Step[] = [];
  await inRepository(start, async (folder) => {
    for (const command of commands) results.push(await runTwice(folder, command));
  });

  const reports = results
    .filter(({ status }) => status !== USAGE_ERROR)
    .map(({ stdout }): Report => JSON.parse(stdout));
  const refusals = reports.flatMap((report) => report.refusals);
  const dropped = refusals.filter(({ id }) => id === FAULTY_EDIT.id).map(({ message }) => message);
  const faults = results.flatMap((step, index) => [
    ...step.faults,
    ...statusFaults(step, index === results.length - 1, spec.error),
  ]);
  const steps = results.map(({ tree }) => (start === before ? tree : withoutSupplied(tree, start)));
  return {
    steps,
    after: steps.at(-1) ?? before,
    refusals,
    risks: reports.flatMap((report) => report.changes.flatMap((change) => change.risks)),
    exit: results.at(-1)?.status ?? 0,
    faults: [...faults, ...dropped],
  };
}

export function idsOf(reported: readonly Reported[]): string[] {
  return [...new Set(reported.map(({ id }) => id))].sort();
}

/** Where the trial differs from what the fixture expects. */
export function mismatches({ spec, before, after }: Fixture, trial: Trial): string[] {
  const found: string[] = [];
  const diff = treeDiff(after ?? before, trial.after);
  if (diff)
    found.push(`The files differ from ${after ? "after/" : "before/, and there is no after/"}:\n${diff}`);
  if (after && changedPaths(before, after).length === 0)
    found.push("after/ equals before/, so it should be absent.");
  for (const kind of ["refusals", "risks"] as const) {
    const [expected, actual] = [(spec[kind] ?? []).toSorted().join(", "), idsOf(trial[kind]).join(", ")];
    if (expected !== actual) found.push(`Expected the ${kind} [${expected}] and got [${actual}].`);
  }
  if (trial.exit !== (spec.exit ?? 0)) found.push(`Expected exit ${spec.exit ?? 0} and got ${trial.exit}.`);
  return found;
}

async function runTwice(folder: string, command: readonly string[]): Promise<Step> {
  const args = [...command, "--write", "--format", "json"];
  const first = await runCommand(folder, args);
  const tree = readTree(folder);
  const second = await runCommand(folder, args);
  const diff = treeDiff(tree, readTree(folder));
  const faults = diff ? [`A second run changed more:\n${diff}`] : [];
  // By now a named type may be gone, or a new name taken. Those are usage errors.
  const namesSomething = command.some((word) => /^--(type|member|name)$/.test(word));
  const excused =
    first.status === USAGE_ERROR || (namesSomething && !second.stderr.includes("internal error"));
  if (second.status === USAGE_ERROR && !excused) faults.push(`A second run failed: ${second.stderr}`);
  return { ...first, tree, faults };
}

function statusFaults({ status, stderr }: Step, isLast: boolean, error: string | undefined): string[] {
  if (isLast && error) {
    return status === USAGE_ERROR && stderr.includes(error)
      ? []
      : [`Expected the error "${error}" and got exit ${status}: ${stderr}`];
  }
  return status === USAGE_ERROR || (status !== 0 && !isLast)
    ? [`A command ended with exit ${status}: ${stderr}`]
    : [];
}

/** The project that the harness supplied is no part of a result, unless a command changed it. */
function withoutSupplied(tree: Tree, start: Tree): Tree {
  if (changedPaths(start, tree).includes(SUPPLIED_PROJECT)) return tree;
  return new Map([...tree].filter(([path]) => path !== SUPPLIED_PROJECT));
}
