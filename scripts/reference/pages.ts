import type { Codemod, Option } from "../../src/kit/codemod.js";
import * as engineReasons from "../../src/kit/reasons.js";
import type { Reason } from "../../src/model/obstacle.js";
import { shellCommand } from "../../src/report/command.js";
import { markdownTable } from "../markdown-table.js";

const NOTICE = "<!-- Generated from the codemods' metadata by `npx tsx scripts/reference.ts`. -->";

const FAMILIES: Readonly<Record<Codemod["family"], string>> = {
  patterns: "The three patterns",
  hierarchy: "Shared code in a hierarchy",
  state: "State",
  contracts: "Contracts",
};

const PLACEHOLDERS: Readonly<Record<Option["takes"], string>> = {
  nothing: "",
  type: " <type>",
  member: " <member>",
  "new-name": " <name>",
  namespace: " <name>",
  text: " <text>",
  choice: " <choice>",
};

/** The text of each page, by its file name in docs/, before formatting. */
export function referencePages(codemods: readonly Codemod[]): Record<string, string> {
  return { "codemods.md": codemodsPage(codemods), "reasons.md": reasonsPage(codemods) };
}

function codemodsPage(codemods: readonly Codemod[]): string {
  const index = codemods.map(({ name, summary }) => [link(name, ""), prose(summary)]);
  const sections = Object.entries(FAMILIES).flatMap(([family, title]) => {
    const members = codemods.filter((codemod) => codemod.family === family);
    return members.length > 0 ? [`## ${title}`, ...members.flatMap(codemodSection)] : [];
  });
  return page("Codemods", [
    "`oop-mod explain <codemod>` prints the same. The options that all codemods share are in [command-line.md](command-line.md).",
    markdownTable(["codemod", "what it does"], index),
    ...sections,
  ]);
}

function codemodSection({ name, description, finds, options, example, reasons }: Codemod): string[] {
  const ids = reasons.map(({ id }) => link(id, "reasons.md")).sort();
  return [
    `### ${name}`,
    prose(description),
    finds ? `With no \`--type\` it looks for ${prose(finds)}.` : "It needs `--type`.",
    ...(options.length > 0 ? [markdownTable(["option", "meaning"], options.map(optionRow))] : []),
    `\`${shellCommand([name, ...example.args], "linux")}\` turns`,
    code(example.before),
    "into",
    code(example.after),
    ...(ids.length > 0 ? [`Refusals and risks: ${ids.toSorted().join(", ")}.`] : []),
  ];
}

function optionRow({ name, description, takes, choices, repeatable, required }: Option): string[] {
  const notes = [...(required ? ["required"] : []), ...(repeatable ? ["repeatable"] : [])];
  const value = choices ? ` ${choices.join("|")}` : PLACEHOLDERS[takes];
  return [`\`--${name}${value}\`${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`, prose(description)];
}

function reasonsPage(codemods: readonly Codemod[]): string {
  const all = [...Object.values(engineReasons), ...codemods.flatMap((codemod) => codemod.reasons)];
  const reasons = [...new Map(all.map((reason) => [reason.id, reason])).values()];
  reasons.sort((one, other) => (one.id < other.id ? -1 : 1));
  const sections = (kind: Reason["kind"]): string[] =>
    reasons.filter((reason) => reason.kind === kind).flatMap((reason) => reasonSection(reason, codemods));
  return page("Refusals and risks", [
    "Reports give these ids, and `oop-mod explain <id>` takes them.",
    "## Refusals",
    "A refused change is never made.",
    ...sections("refusal"),
    "## Risks",
    "A risk hangs on something that the source cannot settle. The change is made only with `--unsafe`.",
    ...sections("risk"),
  ]);
}

function reasonSection({ id, rule, hint }: Reason, codemods: readonly Codemod[]): string[] {
  const hasId = (reasons: readonly Reason[]): boolean => reasons.some((reason) => reason.id === id);
  const givers = codemods
    .filter((codemod) => hasId(codemod.reasons))
    .map(({ name }) => link(name, "codemods.md"));
  return [
    `### ${id}`,
    `${prose(rule)} ${prose(hint)}`,
    `From ${hasId(Object.values(engineReasons)) ? "any codemod" : givers.join(", ")}.`,
  ];
}

function page(title: string, blocks: readonly string[]): string {
  return `${[NOTICE, `# ${title}`, ...blocks].join("\n\n")}\n`;
}

function link(heading: string, file: string): string {
  return `[\`${heading}\`](${file}#${heading})`;
}

function code(source: string): string {
  return ["```csharp", source.trim(), "```"].join("\n");
}

/** Outside code spans, Markdown would read `List<T>` as a tag. */
function prose(text: string): string {
  return text.trim().replace(/`[^`]*`|[<*]/g, (found) => (found.length === 1 ? `\\${found}` : found));
}
