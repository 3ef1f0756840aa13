import type { Change, Location, Refusal } from "../engine/plan/plan.js";
import { shownPath } from "../workspace/paths.js";
import type { FileDiff } from "../workspace/types.js";
import { classDiagrams } from "./class-diagram.js";
import { commandFor } from "./command.js";
import { diffLines } from "./diff-text.js";
import { mainRisks, placeText, totals, whyLeftOut } from "./finding-text.js";
import { counted, printable } from "./printable.js";
import type { Report } from "./report.js";

/** GitHub takes a comment of up to 65,536 characters. These shares, in bytes, leave room for the rest. */
const ROOM = { changes: 18_000, diagrams: 10_000, refusals: 6_000, whole: 64_000 };

/** A pull-request comment. */
export function markdownReport(report: Report): string {
  const { changes, diffs } = report.plan;
  const refusals = report.command === "scan" ? [] : report.plan.refusals;
  if (changes.length + refusals.length === 0) return "## oop-mod\n\nNothing to change.\n";
  const refused = fitting(refusals, (refusal) => refusalItem(refusal, report), ROOM.refusals, "refusal");
  const head = [
    "## oop-mod",
    prose(totals(report)),
    fitting(changes, (change) => changeItem(change, report), ROOM.changes, "change"),
    refused && folded(counted(refusals.length, "refusal"), refused),
    diagramSection(report),
  ].filter(Boolean);
  const room = ROOM.whole - Buffer.byteLength(head.join("\n\n"));
  const tail = fitting(diffs, (diff) => `${diffSection(diff, report)}\n`, room, "diff");
  return `${[...head, tail].join("\n\n").trimEnd()}\n`;
}

/** As many whole items as there is room for, and a line that counts the rest. */
function fitting<Item>(
  items: readonly Item[],
  textOf: (item: Item) => string,
  room: number,
  noun: string,
): string {
  const texts: string[] = [];
  let left = room;
  for (const item of items) {
    const text = textOf(item);
    const size = Buffer.byteLength(text) + 1;
    if (size > left) continue;
    texts.push(text);
    left -= size;
  }
  const omitted = items.length - texts.length;
  if (omitted > 0) texts.push(`\n${counted(omitted, `more ${noun}`)} did not fit in this comment.`);
  return texts.join("\n");
}

function changeItem(change: Change, report: Report): string {
  const details = [
    ...[...change.rationale, ...whyLeftOut(change)].map(prose),
    ...mainRisks(change).map(({ id, message }) => `**Unsafe** (${code(id)}): ${prose(message)}`),
    ...(report.command === "scan" ? [code(commandFor(change, report))] : []),
  ];
  const head = `- ${code(change.target)} ${at(change.location, report)}: ${prose(change.summary)}`;
  return [head, ...details].join("\n  - ");
}

function refusalItem({ target, id, message, hint, location }: Refusal, report: Report): string {
  return `- ${code(target)} ${at(location, report)} (${code(id)}): ${prose(`${message} ${hint}`)}`;
}

function diagramSection({ plan }: Report): string {
  const diagrams = classDiagrams(plan);
  if (!diagrams) return "";
  const section = [
    "### Before",
    fenced("mermaid", diagrams.before),
    "### After",
    fenced("mermaid", diagrams.after),
    ...(diagrams.omitted > 0
      ? [`${counted(diagrams.omitted, "more changed type")} did not fit in the diagrams.`]
      : []),
  ].join("\n\n");
  return Buffer.byteLength(section) <= ROOM.diagrams ? section : "";
}

function diffSection(diff: FileDiff, { cwd }: Report): string {
  const path = printable(shownPath(cwd, (diff.after ?? diff.before)?.path ?? ""));
  const title = path.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  return folded(`<code>${title}</code>`, fenced("diff", diffLines([diff], cwd, false).join("\n")));
}

function at(location: Location, { cwd }: Report): string {
  return `at ${code(placeText(location, cwd))}`;
}

function folded(title: string, body: string): string {
  return `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;
}

function fenced(language: string, text: string): string {
  const fence = backticksFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

function code(text: string): string {
  const fence = backticksFor(text, 1);
  const padding = fence.length > 1 ? " " : "";
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

/** More backticks than the text has in a row. */
function backticksFor(text: string, fewest: number): string {
  const longest = text.match(/`+/g)?.reduce((most, run) => Math.max(most, run.length), 0) ?? 0;
  return "`".repeat(Math.max(fewest, longest + 1));
}

/** No backslash stops `@name` from notifying someone, but a word joiner does. */
function prose(text: string): string {
  return printable(text)
    .replace(/[\\`*_[\]<>&|~#$!]/g, "\\$&")
    .replaceAll("@", "@&#8288;");
}
