import type { Change, Plan } from "../../engine/plan/plan.js";
import { diffLines } from "../../report/diff-text.js";
import { refusalLines, riskLines, type Screen } from "../../report/finding-text.js";
import { counted } from "../../report/printable.js";
import { folded, prose, spaced, wrapped, type Canvas } from "./layout.js";
import { differenceLines } from "./differences.js";
import { madeChanges, unnamedChange } from "./previews.js";

const MOST_SUMMARIES = 5;

/** "safe, 2 files, changes the public API" */
export function verdictOf(plan: Plan, { paint }: Canvas): string {
  const made = madeChanges(plan);
  if (made.length === 0) return unnamedChange(plan) ? paint.yellow("needs a name") : paint.red("no change");
  return [
    isRisky(plan) ? paint.yellow("unsafe") : paint.green("safe"),
    counted(plan.diffs.length, "file"),
    ...(made.some(({ breaksPublicApi }) => breaksPublicApi) ? ["breaks API"] : []),
    ...(plan.refusals.length > 0 ? [counted(plan.refusals.length, "refusal")] : []),
  ].join(", ");
}

export function isRisky(plan: Plan): boolean {
  return madeChanges(plan).some(({ verdict }) => verdict === "unsafe");
}

/** All there is to read of a plan: what it does, its risks, `overview`, the diff, and what stays behind. */
export function planLines(plan: Plan, overview: readonly string[], screen: Screen & Canvas): string[] {
  const { width } = screen;
  const summaries = plan.changes
    .filter(({ included, asksFor }) => included || asksFor)
    .map(({ summary }) => `${summary}.`);
  const more = summaries.length - MOST_SUMMARIES;
  const told = [...summaries.slice(0, MOST_SUMMARIES), ...(more > 0 ? [`And ${more} more.`] : [])];
  const refusals = plan.refusals.map((refusal) =>
    refusalLines(refusal, screen).flatMap((line) => wrapped(line, width)),
  );
  const leftOut = plan.changes.filter(({ included }) => !included);
  const staying = spaced(risksOf(leftOut, screen), ...refusals);
  return spaced(
    told.flatMap((sentence) => prose(sentence, width)),
    risksOf(madeChanges(plan), screen),
    overview,
    differenceLines(plan, screen),
    diffLines(plan.diffs, screen.cwd, screen.color).flatMap((line) => folded(line, width)),
    told.length > 0 && staying.length > 0 ? [screen.paint.bold("Left as it is"), ...staying] : staying,
  );
}

export function risksOf(changes: readonly Change[], screen: Screen & Canvas): string[] {
  return changes
    .flatMap((change) => riskLines(change, screen))
    .flatMap((line) => wrapped(line, screen.width));
}
