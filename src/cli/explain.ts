import { Help } from "commander";
import picocolors from "picocolors";
import type { Codemod } from "../kit/codemod.js";
import * as engineReasons from "../kit/reasons.js";
import { unique, uniqueBy } from "../base/collections.js";
import type { Reason } from "../model/obstacle.js";
import { shellCommand } from "../report/command.js";
import { paragraphs } from "../report/finding-text.js";
import { UserError } from "../base/user-error.js";
import { usesColor, type Io } from "./io.js";
import { flagText, optionText } from "./options.js";
import { PATTERNS_GUIDE } from "./patterns-guide.js";
import { didYouMean } from "../base/near-names.js";

const WIDEST = 100;

interface Page {
  heading(text: string): string;
  wrap(text: string, indent?: string): string[];
}

export function explanation(topic: string, codemods: readonly Codemod[], io: Io): string {
  if (topic === "patterns") return PATTERNS_GUIDE;
  const page = pageFor(io);
  const codemod = codemods.find(({ name }) => name === topic);
  if (codemod) return codemodPage(codemod, page);
  const reasons = [...Object.values(engineReasons), ...codemods.flatMap((each) => each.reasons)];
  const named = uniqueBy(
    reasons.filter(({ id }) => id === topic),
    ({ rule }) => rule,
  );
  if (named.length > 0) return named.map((reason) => reasonPage(reason, codemods, page)).join("\n");
  const topics = ["patterns", ...codemods.map(({ name }) => name), ...reasons.map(({ id }) => id)];
  throw new UserError(
    `There is no codemod or refusal id named ${topic}.`,
    didYouMean(topic, topics) ??
      "oop-mod list names the codemods, and oop-mod explain patterns compares the patterns.",
  );
}

function pageFor(io: Io): Page {
  const width = Math.min(io.stdout.columns || 80, WIDEST);
  return {
    heading: picocolors.createColors(usesColor(io, io.stdout)).bold,
    wrap: (text, indent = "") => indented(new Help().boxWrap(text, width - indent.length), indent),
  };
}

function codemodPage(codemod: Codemod, { heading, wrap }: Page): string {
  const { name, summary, description, finds, options, example, reasons } = codemod;
  const ids = (kind: Reason["kind"]): string =>
    unique(reasons.filter((each) => each.kind === kind).map(({ id }) => id))
      .sort()
      .join(", ");
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.join("") ? [heading(title), ...lines] : [];
  return paragraphs([
    [heading(name), ...wrap(summary)],
    wrap(description),
    wrap(finds ? `With no --type it looks for ${finds}.` : "It finds nothing by itself, and needs --type."),
    section(
      "Options",
      options.flatMap((option) => [`  ${flagText(option)}`, ...wrap(optionText(option), "      ")]),
    ),
    section("Before", indented(example.before, "  ")),
    section(`After ${shellCommand([name, ...example.args])}`, indented(example.after, "  ")),
    section("Why it may refuse (oop-mod explain <id>)", wrap(ids("refusal"), "  ")),
    section("Why a change may be unsafe", wrap(ids("risk"), "  ")),
  ]);
}

function reasonPage(
  { id, kind, rule, hint }: Reason,
  codemods: readonly Codemod[],
  { heading, wrap }: Page,
): string {
  const givers = codemods.filter(({ reasons }) =>
    reasons.some((each) => each.id === id && each.rule === rule),
  );
  const meaning =
    kind === "refusal"
      ? "a refusal: the change is not made"
      : "a risk: the change is made only with --unsafe";
  return paragraphs([
    [`${heading(id)} is ${meaning}.`],
    wrap(rule),
    wrap(hint),
    wrap(`Given by ${givers.map(({ name }) => name).join(", ") || "any codemod"}.`),
  ]);
}

function indented(text: string, indent: string): string[] {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => (line ? indent + line : line));
}
