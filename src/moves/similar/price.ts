import { uniqueBy } from "../../base/collections.js";
import { hasFeature } from "../../model/features.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { codeLinesIn } from "../../syntax/code-lines.js";
import { tokensOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { PullUpPlan } from "../pull-up/plan.js";
import { isMergePlan } from "./edits.js";
import { addedParameters, stepKeys, type Merge, type SharedStep } from "./merges.js";
import { memoize } from "../../base/memoize.js";

/** Lines of code that something adds, however many members need it. */
export interface Cost {
  readonly key: unknown;
  readonly lines: number;
}

/** What moving a member takes out, and what it needs. */
export interface Account {
  readonly gain: number;
  readonly costs: readonly Cost[];
}

/** A type parameter adds no line. It is worth having only where it saves more than these. */
const TYPE_PARAMETER_LINES = 2;

/** Shared code has at least this many lines for each of its steps, if it has several. */
const LINES_TO_A_STEP = 3;

/** And it is at least this share of the tokens of one copy. */
const LEAST_SHARE = 0.4;

/** With more runs of statements of their own, the copies do different things in much the same order. */
const MOST_RUNS = 2;

/** A step that takes more is a sign that the code was cut in the wrong place. */
const MOST_INPUTS = 5;

function linesOf(nodes: readonly Node[]): number {
  const [first, last] = [nodes[0], nodes.at(-1)];
  return first && last ? codeLinesIn({ file: first.file, start: first.start, end: last.end }) : 0;
}

function sizeOf(nodes: readonly Node[]): number {
  return nodes.reduce((sum, node) => sum + tokensOf(node).length, 0);
}

/** The lines of the member that goes up, with its calls to steps. */
export function sharedLines({ row, original, steps }: Merge): number {
  const index = row.entries.indexOf(original);
  return steps.reduce(
    (lines, { hole }) => lines - linesOf(hole.runs[index] ?? []) + 1,
    codeLinesIn(original.member.node),
  );
}

export function copiedLines(copies: readonly { readonly member: SourceMember }[]): number {
  return copies.reduce((lines, { member }) => lines + codeLinesIn(member.node), 0);
}

function stepCost({ hole, answer, key }: SharedStep): Cost {
  const returns = ["local", "go-on", "early-result"].includes(answer.kind) ? 1 : 0;
  const overrides = hole.runs.map((run) => {
    const [first] = run;
    if (!first) return 0;
    const isInline = hole.kind === "expression" && hasFeature(first, "expression-bodied-members");
    return linesOf(run) + (isInline ? 0 : 1 + returns + Number(answer.kind === "early-result"));
  });
  return { key, lines: overrides.reduce((sum, lines) => sum + lines, 1) };
}

export function parameterCosts(merge: Pick<Merge, "alignment" | "signature">): Cost[] {
  return addedParameters(merge).map((key) => ({ key, lines: TYPE_PARAMETER_LINES }));
}

export function accountOf(merge: Merge): Account {
  const { row, steps, passed } = merge;
  // Each class passes the value in a constructor, which it may not have yet, and the base's stores it.
  const passing =
    passed.length === 0
      ? []
      : row.entries.map(({ member: { owner } }) => ({
          key: owner,
          lines: owner.membersNamed(".ctor").length ? 1 : 2,
        }));
  return {
    gain: copiedLines(row.entries) - sharedLines(merge) - Math.min(1, passed.length),
    costs: uniqueBy([...steps.map(stepCost), ...parameterCosts(merge), ...passing], ({ key }) => key),
  };
}

export function totalOf(accounts: readonly Account[]): number {
  const costs = uniqueBy(
    accounts.flatMap((account) => account.costs),
    ({ key }) => key,
  );
  return accounts.reduce((sum, { gain }) => sum + gain, 0) - costs.reduce((sum, { lines }) => sum + lines, 0);
}

/** What a merge saves by itself. Of two that save as much, the one with fewer and plainer steps is better. */
export function netSaving(merge: Merge): number {
  const burden = merge.steps.reduce((sum, { inputs }) => sum + 1 + inputs.length / 4, 0);
  return totalOf([accountOf(merge)]) - burden / 2;
}

/** Whether the shared code would still read as one piece, and not as a row of calls. */
export const isWorthReading = memoize((merge: Merge): boolean => {
  const { row, steps } = merge;
  const [lines, count] = [sharedLines(merge), stepKeys(merge).length];
  const shares = row.entries.map(({ member }, index) => {
    const differing = steps.flatMap(({ hole }) => hole.runs[index] ?? []);
    return 1 - sizeOf(differing) / (sizeOf(bodiesOf(member.node)) || 1);
  });
  // Only a lone step may hand variables back and forth.
  const isPlain = ({ inputs, answer }: SharedStep): boolean =>
    inputs.length <= MOST_INPUTS &&
    inputs.filter(({ refKind }) => refKind).length + Number(answer.kind === "early-result") <=
      (count > 1 ? 0 : 1);
  const runs = uniqueBy(steps, ({ key }) => key).filter(({ hole }) => hole.kind === "statements");
  return (
    steps.every(isPlain) &&
    runs.length <= MOST_RUNS &&
    (count <= 1 || lines >= count * LINES_TO_A_STEP) &&
    Math.max(...shares) >= LEAST_SHARE
  );
});

/**
 * Those of some members that lower no count of lines: each by itself, or else together with the others that share
 * one of its costs.
 */
export function unpaid<T>(accounts: ReadonlyMap<T, Account>, mayStay: (member: T) => boolean): T[] {
  const all = totalOf([...accounts.values()]);
  const pays = (group: readonly T[]): boolean =>
    totalOf([...accounts].flatMap(([member, account]) => (group.includes(member) ? [] : account))) < all;
  const members = [...accounts.keys()];
  const alone = members.filter(
    (member) => mayStay(member) && accounts.get(member)?.costs.length && !pays([member]),
  );
  if (alone.length > 0) return alone;
  const groups = [...accounts.values()]
    .flatMap(({ costs }) => costs)
    .map(({ key }) =>
      members.filter((member) => accounts.get(member)?.costs.some((cost) => cost.key === key)),
    );
  return groups.find((group) => group.some(mayStay) && !pays(group))?.filter(mayStay) ?? [];
}

/** What a class adds before it holds anything: its namespace, its header, and a constructor with its call. */
export const LINES_OF_A_CLASS = 4;

/** Whether near-copies save enough to spend their classes' one base on: the lines of a class, and some for each step. */
export function paysForAClass(plan: PullUpPlan): boolean {
  if (!isMergePlan(plan)) return true;
  const count = plan.steps.length + plan.declarations.length;
  return count === 0 || plan.saving > LINES_OF_A_CLASS + count * LINES_TO_A_STEP;
}
