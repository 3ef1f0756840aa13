import picocolors from "picocolors";
import type { Change } from "../engine/plan/plan.js";
import { repeatedLines } from "../engine/scan/scan.js";
import { groupBy } from "../base/collections.js";
import { commandFor, commandForAll } from "./command.js";
import { mainRisks, paragraphs, placeText, totals } from "./finding-text.js";
import { counted, printable } from "./printable.js";
import type { Report } from "./report.js";

/** So that hundreds of public fields do not bury three base classes. */
const MOST_OF_A_KIND = 10;

export function scanText(report: Report): string {
  const { changes, refusals } = report.plan;
  const byCodemod = groupBy(changes, ({ codemod }) => codemod);
  const shown = new Set([...byCodemod.values()].flatMap((group) => group.slice(0, MOST_OF_A_KIND)));
  const findings = changes.filter((change) => shown.has(change));
  return paragraphs([
    ...findings.map((change, index) => findingLines(change, index + 1, report)),
    summaryLines(report),
    [
      changes.length === 0 ? "Nothing to improve." : totals(report),
      ...(refusals.length > 0 ? ["Run a codemod by its name to see what it refuses, and why."] : []),
    ],
  ]);
}

function findingLines(change: Change, rank: number, report: Report): string[] {
  const { bold, cyan, dim, yellow } = picocolors.createColors(report.color);
  const lines = repeatedLines(change);
  const notes = [
    lines > 0 ? counted(lines, "repeated line") : [],
    counted(change.files.length, "file"),
    change.breaksPublicApi ? "changes the public API" : [],
    change.severity === "warning" ? [] : change.severity,
    change.standsAlone ? [] : "once other findings are applied",
  ].flat();
  const details = [
    `${printable(change.summary)} ${dim(`(${notes.join(", ")})`)}`,
    ...change.rationale.map(printable),
    ...mainRisks(change).map(({ id, message }) => `${yellow("unsafe")}  ${id}: ${printable(message)}`),
    ...(report.applied && change.included ? [] : [cyan(printable(commandFor(change, report)))]),
  ];
  const number = `${rank}.`.padEnd(4);
  return [
    `${number}${bold(printable(change.target))}  ${change.codemod}  ${dim(placeText(change.location, report.cwd))}`,
    ...details.map((line) => `    ${line}`),
  ];
}

function summaryLines(report: Report): string[] {
  const { plan, codemods } = report;
  const width = Math.max(...codemods.map(({ name }) => name.length));
  const row = (name: string, ...cells: (string | number)[]): string =>
    name.padEnd(width) + cells.map((cell) => String(cell).padStart(9)).join("");
  const rows: string[] = [];
  const overflow: string[] = [];
  for (const { name } of codemods) {
    const changes = plan.changes.filter(({ codemod }) => codemod === name);
    const refused = plan.refusals.filter(({ codemod }) => codemod === name).length;
    const safe = changes.filter(({ verdict }) => verdict === "safe").length;
    if (changes.length + refused > 0) rows.push(row(name, safe, changes.length - safe, refused));
    if (changes.length > MOST_OF_A_KIND && !report.applied) {
      overflow.push(printable(`${changes.length - MOST_OF_A_KIND} more: ${commandForAll(name, report)}`));
    }
  }
  if (rows.length === 0) return [];
  const heading = picocolors.createColors(report.color).bold(row("codemod", "safe", "unsafe", "refused"));
  return [...overflow, ...(overflow.length > 0 ? [""] : []), heading, ...rows];
}
