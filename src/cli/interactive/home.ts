import { sep } from "node:path";
import { groupBy } from "../../base/collections.js";
import type { Change } from "../../engine/plan/plan.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { placeText } from "../../report/finding-text.js";
import { counted, printable } from "../../report/printable.js";
import { cell, shortName, shortPath } from "./layout.js";
import { orderOfFinding } from "./previews.js";
import type { Item, Question, Row } from "./prompter.js";
import { review } from "./review.js";
import type { Exit, GuidedSession } from "./session.js";
import { exploreType } from "./type-menu.js";
import { typesMatching } from "./type-search.js";

/** The list is drawn again at every key. The others are found by typing. */
const MOST_LISTED = 300;
const CODEMOD_WIDTH = 21;
const NOTE_WIDTH = 16;
const MARK_WIDTH = 14;
/** The cursor, and the gaps between the columns. */
const MARGINS = 7;
const NARROWEST_TARGET = 24;
const WIDEST_TARGET = 60;

type Choice = Change | SourceType | "undo" | "quit";

/** The list of findings, to which every other screen leads back. It returns when the user quits. */
export async function guide(session: GuidedSession): Promise<void> {
  let last: Choice | undefined;
  for (;;) {
    const open = session.findings("open");
    const initial: Choice | undefined = open.find((finding) => finding === last) ?? open[0];
    last = await session.ask.search(questionOf(session), (term) => rowsFor(session, term), initial);
    if (last === "quit") return;
    if (last === "undo") await session.undo();
    else if (last && (await follow(session, last)) === "quit") return;
  }
}

function follow(session: GuidedSession, choice: Change | SourceType): Promise<Exit> {
  return "codemod" in choice ? reviewFrom(session, choice) : exploreType(session, choice);
}

/** Reviews a finding, and the one after it each time that one is skipped. */
async function reviewFrom(session: GuidedSession, first: Change): Promise<Exit> {
  const open = session.findings("open");
  const queue = open.includes(first) ? open.slice(open.indexOf(first)) : [first];
  for (const finding of queue) {
    const exit = await reviewFinding(session, finding);
    if (exit !== "next") return exit;
  }
  return "home";
}

async function reviewFinding(session: GuidedSession, finding: Change): Promise<Exit> {
  const order = orderOfFinding(session, finding);
  const exit = await review(session, order, finding);
  if (exit !== "type") return exit;
  const explored = await exploreType(session, order.type);
  return explored === "back" ? reviewFinding(session, finding) : explored;
}

function questionOf(session: GuidedSession): Question {
  const { model, screen } = session;
  const files = counted(model.files.filter(({ path }) => model.workspace.isTarget(path)).length, "C# file");
  const open = session.findings("open").length;
  const skipped = session.findings("skipped").length;
  const found = open + skipped > 0 ? counted(open, "finding") : "nothing to improve";
  const title = `${screen.paint.bold("oop-mod")}  ${found} in ${files}${skipped > 0 ? `, ${skipped} skipped` : ""}`;
  return {
    header: [title, ...session.takeNews()],
    message:
      open + skipped > 0 ? "Pick a finding, or type the name of any type:" : "Type the name of any type:",
  };
}

function rowsFor(session: GuidedSession, term: string): Row<Choice>[] {
  const words = term.toLowerCase().split(/\s+/);
  const matches = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const findings = (which: "open" | "skipped"): Row<Choice>[] => {
    const found = session
      .findings(which)
      .filter((each) => matches(`${each.target} ${each.codemod} ${each.verdict}`));
    const shown = found.slice(0, MOST_LISTED);
    const more =
      found.length > MOST_LISTED ? [`and ${found.length - MOST_LISTED} more; type to find them`] : [];
    return [...itemsOf(session, shown), ...more];
  };
  const commands = commandsOf(session).filter(({ value }) => value.startsWith(term.toLowerCase()));
  const found = [
    ...section("Findings, best first", findings("open")),
    ...section("Types", term ? typesMatching(session, term) : []),
    ...section("Skipped", findings("skipped")),
  ];
  // Half a word is more likely the start of a name.
  const isAsked = term === "" || commands.some(({ value }) => value === term);
  return isAsked ? [...commands, ...found] : [...found, ...commands];
}

function commandsOf({ steps }: GuidedSession): Item<"undo" | "quit">[] {
  const last = steps.at(-1);
  const quit = { label: "Quit", value: "quit" } as const;
  return last ? [quit, { label: `Undo: ${last.description}`, value: "undo" }] : [quit];
}

function section(heading: string, rows: readonly Row<Choice>[]): Row<Choice>[] {
  return rows.length > 0 ? [heading, ...rows] : [];
}

/** Rows that would read the same get their places. */
function itemsOf(session: GuidedSession, findings: readonly Change[]): Item<Change>[] {
  const labelOf = (finding: Change): string => itemOf(session, finding, "").label;
  const alike = groupBy(findings, labelOf);
  return findings.map((finding) => {
    const twins = alike.get(labelOf(finding)) ?? [];
    return itemOf(session, finding, twins.length > 1 ? markAmong(twins, finding) : "");
  });
}

/** The nearest folder, file or line that tells a finding from its look-alikes. */
function markAmong(twins: readonly Change[], finding: Change): string {
  const partsOf = ({ location, copies }: Change): string[] => {
    const { path, line } = copies[0] ?? location;
    return [...path.split(sep).reverse(), `line ${line}`];
  };
  const others = twins.filter((each) => each !== finding).map(partsOf);
  const own = partsOf(finding).find((part) => others.every((parts) => !parts.includes(part)));
  return own ?? finding.id.slice(0, MARK_WIDTH);
}

function itemOf({ screen }: GuidedSession, finding: Change, mark: string): Item<Change> {
  const lines = finding.linesSaved ?? 0;
  const note =
    finding.verdict === "unsafe"
      ? "unsafe"
      : finding.asksFor
        ? "needs a name"
        : lines > 0
          ? `saves ${counted(lines, "line")}`
          : "";
  const room = screen.width - CODEMOD_WIDTH - NOTE_WIDTH - MARGINS;
  const width = Math.max(NARROWEST_TARGET, Math.min(WIDEST_TARGET, room));
  const end = mark && ` (${shortName(printable(mark), MARK_WIDTH)})`;
  const name = shortName(printable(finding.target), width - end.length) + end;
  return {
    label: `${cell(name, width)}  ${cell(finding.codemod, CODEMOD_WIDTH)}  ${note}`.trimEnd(),
    value: finding,
    details: [`${finding.summary}.`, shortPath(placeText(finding.location, screen.cwd), screen.width)],
  };
}
