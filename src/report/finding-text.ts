import picocolors from "picocolors";
import type { Change, Location, Refusal, Risk } from "../engine/plan/plan.js";
import { groupBy } from "../base/collections.js";
import { shownPath } from "../workspace/paths.js";
import { printable, counted } from "./printable.js";
import type { Report } from "./report.js";

const LONGEST_EXCERPT = 120;

export type Screen = Pick<Report, "cwd" | "color">;

export function placeText({ path, line, column }: Location, cwd: string): string {
  return printable(`${shownPath(cwd, path)}:${line}:${column}`);
}

export function refusalLines(refusal: Refusal, screen: Screen): string[] {
  const { bold, red } = picocolors.createColors(screen.color);
  return [
    `${red("refused")}  ${bold(printable(refusal.target))}  ${refusal.id}`,
    ...obstacleLines(refusal, screen),
  ];
}

/** The first risk of each kind. One call to a reflection API can put the same risk on dozens of members. */
export function mainRisks({ risks }: Change): Risk[] {
  return [...groupBy(risks, ({ id }) => id).values()].flatMap(([first, ...others]) => {
    if (!first || others.length === 0) return first ?? [];
    return { ...first, message: `${first.message} (And ${others.length} more of this kind.)` };
  });
}

export function riskLines(change: Change, screen: Screen): string[] {
  const { bold, yellow } = picocolors.createColors(screen.color);
  return mainRisks(change).flatMap((risk) => [
    `${yellow("unsafe")}  ${bold(printable(change.target))}  ${risk.id}`,
    ...obstacleLines(risk, screen),
  ]);
}

/** Why a change is only listed, where no risk is the cause. */
export function whyLeftOut({ asksFor, role, included, verdict }: Change): string[] {
  if (asksFor !== undefined) return [`The code offers no name for it: give one with --${asksFor}.`];
  const isStub = role?.kind === "stub" && !included && verdict === "safe";
  return isStub
    ? ["The class does not compile without these members (CS0535). scan --write writes no stub."]
    : [];
}

/** Paragraphs with a blank line between them. */
export function paragraphs(all: readonly (readonly string[])[]): string {
  return all
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function obstacleLines({ location, message, hint }: Risk, { cwd, color }: Screen): string[] {
  const { cyan, dim } = picocolors.createColors(color);
  const place = `${cyan(placeText(location, cwd))}  ${dim(printable(excerptOf(location)))}`;
  return [place, printable(message), printable(hint)].map((line) => `  ${line}`);
}

function excerptOf({ lineText, column }: Location): string {
  if (lineText.trimStart().length <= LONGEST_EXCERPT) return lineText.trimStart();
  const start = Math.max(0, column - LONGEST_EXCERPT / 3);
  const end = start + LONGEST_EXCERPT;
  return `${start > 0 ? "..." : ""}${lineText.slice(start, end).trim()}${end < lineText.length ? "..." : ""}`;
}

/** "2 changes to 3 files, 1 unsafe change left out, 4 refusals." */
export function totals({ plan, applied }: Pick<Report, "plan" | "applied">): string {
  const included = plan.changes.filter((change) => change.included).length;
  const risky = plan.changes.filter((change) => !change.included && change.verdict === "unsafe").length;
  const made = `${counted(included, "change")} to ${counted(plan.diffs.length, "file")}`;
  const parts = [included === 0 ? "No changes" : applied ? `Applied ${made}` : made];
  if (risky > 0)
    parts.push(`${counted(risky, "unsafe change")} left out (--unsafe takes ${risky > 1 ? "them" : "it"})`);
  const yours = plan.changes.filter((change) => change.verdict === "safe" && whyLeftOut(change).length > 0);
  if (yours.length > 0) parts.push(`${yours.length} left to you`);
  if (plan.refusals.length > 0) parts.push(counted(plan.refusals.length, "refusal"));
  return `${parts.join(", ")}.`;
}
