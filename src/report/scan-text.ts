import picocolors from "picocolors";
import { groupBy, uniqueBy } from "../base/collections.js";
import type { Change } from "../engine/plan/plan.js";
import { diffsOf } from "../engine/plan/prerequisites.js";
import { listed } from "../kit/outcomes.js";
import { lineCounts, lineCountsText } from "./changed-lines.js";
import { commandFor, commandForMembers } from "./command.js";
import { mainRisks, paragraphs, placeText, totals, whyLeftOut } from "./finding-text.js";
import { counted, printable } from "./printable.js";
import type { Report } from "./report.js";
import { unparsedLines } from "./unparsed.js";

/** So that the public fields of a hundred types do not push the rest off the screen. */
const MOST_TYPES = 15;
const MOST_UNMERGED = 10;
const MOST_PLACES = 4;

export function scanText(report: Report): string {
  const { changes, refusals } = report.plan;
  const isCleanup = ({ role }: Change): boolean => role?.kind === "cleanup";
  const findings = changes.filter((change) => !isCleanup(change));
  const unparsed = unparsedLines(report);
  return paragraphs([
    ...findings.map((change, index) => findingLines(change, index + 1, report)),
    cleanupLines(changes.filter(isCleanup), report),
    unmergedLines(report),
    summaryLines(report),
    [
      ...(changes.length > 0 ? [totals(report)] : unparsed.length > 0 ? [] : ["Nothing to improve."]),
      ...smallerLines(report),
      ...(refusals.length > 0 ? ["Run a codemod by its name to see what it refuses, and why."] : []),
      ...unparsed,
    ],
  ]);
}

function findingLines(change: Change, rank: number, report: Report): string[] {
  const { bold, cyan, dim, yellow } = picocolors.createColors(report.color);
  const { linesSaved, standsAlone } = change;
  const counts = (): string =>
    standsAlone ? `: ${lineCountsText(lineCounts(diffsOf(report.plan, change)))}` : "";
  const notes = [
    linesSaved === undefined ? [] : `saves ${counted(linesSaved, "line")}${counts()}`,
    counted(change.files.length, "file"),
    change.breaksPublicApi ? "changes the public API" : [],
    change.severity === "warning" ? [] : change.severity,
    standsAlone ? [] : "builds on other findings",
  ].flat();
  const details = [
    `${printable(change.summary)} ${dim(`(${notes.join(", ")})`)}`,
    ...[...change.rationale, ...whyLeftOut(change)].map(printable),
    ...mainRisks(change).map(({ id, message }) => `${yellow("unsafe")}  ${id}: ${printable(message)}`),
    ...(report.applied && change.included ? [] : [cyan(printable(commandFor(change, report)))]),
  ];
  const number = `${rank}.`.padEnd(4);
  return [
    `${number}${bold(printable(change.target))}  ${change.codemod}  ${dim(placeText(change.location, report.cwd))}`,
    ...details.map((line) => `    ${line}`),
  ];
}

/** A line for each type, which is the command that makes its changes. */
function cleanupLines(changes: readonly Change[], report: Report): string[] {
  const { bold, cyan, dim } = picocolors.createColors(report.color);
  const keyOf = ({ codemod, selector, verdict, standsAlone }: Change): string =>
    [codemod, selector.type, verdict, standsAlone].join(" ");
  const groups = [...groupBy(changes, keyOf).values()];
  const lines = groups.slice(0, MOST_TYPES).flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const targets = printable(listed(group.map(({ target }) => target)));
    const note = `${targets} at ${placeText(first.location, report.cwd)}`;
    if (report.applied && first.included) return `    ${first.codemod}  ${note}`;
    return `    ${cyan(printable(commandForMembers(group, report)))}  ${dim(`# ${note}`)}`;
  });
  const hidden = groups.slice(MOST_TYPES).flat();
  const more = `    and ${counted(hidden.length, "more change")}, which --format json lists`;
  return lines.length === 0
    ? []
    : [bold("Fields and properties"), ...lines, ...(hidden.length > 0 ? [more] : [])];
}

function unmergedLines({ plan: { unmerged = [] }, cwd, color }: Report): string[] {
  const { bold, dim } = picocolors.createColors(color);
  const lines = unmerged.slice(0, MOST_UNMERGED).flatMap(({ summary, lines, copies, id, message }) => {
    const inEachFile = uniqueBy(copies, ({ path }) => path);
    const places = inEachFile.length > 1 ? inEachFile : copies;
    return [
      `${printable(summary)} ${dim(`(${counted(lines, "repeated line")})`)}`,
      `  ${id}: ${printable(message)}`,
      ...places.slice(0, MOST_PLACES).map((place) => `  ${dim(placeText(place, cwd))}`),
      ...(places.length > MOST_PLACES ? [`  and ${places.length - MOST_PLACES} more`] : []),
    ];
  });
  const more = unmerged.length - MOST_UNMERGED;
  if (more > 0) lines.push(`and ${more} more, which --format json lists`);
  return lines.length === 0
    ? []
    : [bold("Copies that no codemod can merge"), ...lines.map((line) => `    ${line}`)];
}

function smallerLines({ plan }: Report): string[] {
  const small = plan.nearMisses.filter(({ isSmall }) => isSmall);
  const { length } = uniqueBy(small, ({ identity }) => `${identity.project} ${identity.symbol}`);
  return length === 0
    ? []
    : [`${counted(length, "smaller repetition")} not listed (--min-lines sets the limit).`];
}

function summaryLines(report: Report): string[] {
  const { plan, codemods } = report;
  const width = Math.max(...codemods.map(({ name }) => name.length));
  const row = (name: string, ...cells: (string | number)[]): string =>
    name.padEnd(width) + cells.map((cell) => String(cell).padStart(9)).join("");
  const rows = codemods.flatMap(({ name }) => {
    const changes = plan.changes.filter(({ codemod }) => codemod === name);
    const refused = plan.refusals.filter(({ codemod }) => codemod === name).length;
    const safe = changes.filter(({ verdict }) => verdict === "safe").length;
    return changes.length + refused > 0 ? row(name, safe, changes.length - safe, refused) : [];
  });
  const heading = picocolors.createColors(report.color).bold(row("codemod", "safe", "unsafe", "refused"));
  return rows.length === 0 ? [] : [heading, ...rows];
}
