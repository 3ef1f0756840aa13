import picocolors from "picocolors";
import type { Change } from "../engine/plan/plan.js";
import { diffLines } from "./diff-text.js";
import { paragraphs, placeText, refusalLines, riskLines, totals, whyLeftOut } from "./finding-text.js";
import { counted, printable } from "./printable.js";
import type { Report } from "./report.js";
import { scanText } from "./scan-text.js";
import { unparsedLines } from "./unparsed.js";

const MOST_NEAR_MISSES = 5;

export function textReport(report: Report): string {
  if (report.command === "scan") return scanText(report);
  const { changes, refusals, diffs } = report.plan;
  if (changes.length === 0 && refusals.length === 0) return nothingFound(report);
  return paragraphs([
    diffLines(diffs, report.cwd, report.color),
    changes.filter(({ included }) => included).map((change) => changeLine(change, report)),
    ...changes.filter(({ asksFor }) => asksFor).map((change) => unnamedLines(change, report)),
    ...changes.map((change) => riskLines(change, report)),
    ...refusals.map((refusal) => refusalLines(refusal, report)),
    [totals(report), ...unparsedLines(report)],
  ]);
}

function changeLine(change: Change, { color }: Report): string {
  const { bold, dim, green, yellow } = picocolors.createColors(color);
  const verdict = change.verdict === "safe" ? green("safe") : yellow("unsafe");
  const note = change.breaksPublicApi ? dim(" (changes the public API)") : "";
  return `${verdict}  ${bold(printable(change.target))}  ${printable(change.summary)}${note}`;
}

function unnamedLines(change: Change, { color }: Report): string[] {
  const { bold, yellow } = picocolors.createColors(color);
  return [
    `${yellow("needs a name")}  ${bold(printable(change.target))}  ${printable(change.summary)}`,
    ...whyLeftOut(change).map((line) => `  ${line}`),
  ];
}

function nothingFound(report: Report): string {
  const { plan, codemods, cwd } = report;
  const { workspace, files } = plan.models.before;
  const searched = counted(files.filter(({ path }) => workspace.isTarget(path)).length, "C# file");
  const sought = codemods.flatMap(({ name, finds }) => (finds ? [`${name} looks for ${finds}.`] : []));
  const nearest = plan.nearMisses
    .slice(0, MOST_NEAR_MISSES)
    .flatMap(({ target, location, why }) => [
      `  ${printable(target)}  ${placeText(location, cwd)}`,
      `    ${printable(why)}`,
    ]);
  const more = plan.nearMisses.length - MOST_NEAR_MISSES;
  return paragraphs([
    [`Nothing to change in ${searched}.`, ...sought],
    nearest.length > 0 ? ["What came nearest:", ...nearest, ...(more > 0 ? [`  and ${more} more`] : [])] : [],
    unparsedLines(report),
  ]);
}
