import { groupBy, unique } from "../../src/base/collections.js";
import { memoize } from "../../src/base/memoize.js";
import { isStatement, statementsOf } from "../../src/model/flow/control-flow.js";
import { linePrintsOf } from "../../src/model/line-prints.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { codeLinesIn } from "../../src/syntax/code-lines.js";
import { nameOf, receiverOf } from "../../src/syntax/tree/queries.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** Consecutive statements of one block of a member. */
export interface Run {
  readonly member: SourceMember;
  readonly statements: readonly Node[];
}

/** Runs of one length that look alike, in two or more classes. */
export type Repeat = readonly Run[];

/** A shorter run says as much as the call that would stand for it. */
const FEWEST_LINES = 3;

export function linesOf({ statements }: Run): number {
  return statements.reduce((sum, each) => sum + codeLinesIn(each), 0);
}

/** The lines of code that one helper would save: its header and each call cost one. */
export function savingOf(repeat: Repeat): number {
  const sizes = repeat.map(linesOf);
  const [own = 0, ...others] = sizes;
  return own < FEWEST_LINES ? 0 : others.reduce((sum, each) => sum + each, 0) - repeat.length - 1;
}

export function isInSeveralClasses(places: readonly { readonly member: SourceMember }[]): boolean {
  return places.some(({ member }) => member.owner !== places[0]?.member.owner);
}

/** The longest repeats in some members, those that would save most first. A statement may be in several. */
export function repeatsIn(members: readonly SourceMember[]): Repeat[] {
  const starts = withRepeatedLines(members).flatMap((member) =>
    blocksOf(member.node).flatMap((list) => list.map((_, index) => ({ member, list, index }))),
  );
  return [closePrint, loosePrint]
    .flatMap((printOf) => longestRepeats(starts, printOf))
    .map((repeat) => ({ repeat, saving: savingOf(repeat) }))
    .filter(({ saving }) => saving > 0)
    .sort((one, other) => other.saving - one.saving)
    .map(({ repeat }) => repeat);
}

/** The members that have some lines in a row which another class has too. Only these are parsed. */
function withRepeatedLines(members: readonly SourceMember[]): SourceMember[] {
  const windows = members.flatMap((member) => lineWindowsOf(member.node).map((print) => ({ member, print })));
  const repeated = [...groupBy(windows, ({ print }) => print).values()].filter(isInSeveralClasses);
  const found = new Set(repeated.flat().map(({ member }) => member));
  return members.filter((member) => found.has(member));
}

const lineWindowsOf = memoize((member: Node): readonly string[] => {
  const lines = linePrintsOf(member, "similar").slice(1);
  return lines.slice(FEWEST_LINES - 1).map((_, index) => lines.slice(index, index + FEWEST_LINES).join("\n"));
});

const blocksOf = memoize((member: Node): readonly (readonly Node[])[] =>
  bodiesOf(member)
    .flatMap((body) => [body, ...descendants(body)])
    .filter(({ kind }) => kind === "block" || kind === "switch_section")
    .map(statementsOf),
);

/** Equal for statements that differ at most in their variables and constants. */
const closePrint = memoize((statement: Node): string =>
  shapeOf(statement, (node) => {
    if (node.kind === "identifier") return receiverOf(node) ? node.text : "";
    return node.get("operator")?.text ?? "";
  }),
);

/** Equal for statements that have the same steps and calls, whatever values those are given. */
const loosePrint = memoize((statement: Node): string => shapeOf(statement, () => ""));

function shapeOf(statement: Node, detailOf: (node: Node) => string): string {
  const words = [statement, ...descendants(statement)].map((node) => {
    if (node.kind === "invocation_expression") return nameOf(node.get("function"));
    if (node.kind.endsWith("object_creation_expression")) return "new";
    if (isStatement(node)) return node.kind === "block" ? "" : node.kind;
    return node.kind === "assignment_expression" ? "=" : detailOf(node);
  });
  return words.filter(Boolean).join(" ");
}

interface Start {
  readonly member: SourceMember;
  readonly list: readonly Node[];
  readonly index: number;
}

/** Sorts the starts by the print of their first statement, each group by that of its second, and so on. */
function longestRepeats(starts: readonly Start[], printOf: (statement: Node) => string): Repeat[] {
  const printAt = ({ list, index }: Start, offset: number): string | undefined => {
    const statement = list[index + offset];
    return statement && printOf(statement);
  };
  const startsEarlier = (group: readonly Start[]): boolean => {
    const [print, ...others] = unique(group.map((start) => printAt(start, -1)));
    return print !== undefined && others.length === 0;
  };
  const repeats: Repeat[] = [];
  const pending = [{ group: starts, length: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { group, length } = next;
    const longer = [...groupBy(group, (start) => printAt(start, length))]
      .flatMap(([print, same]) => (print === undefined ? [] : [withoutOverlaps(same, length + 1)]))
      .filter((same) => isInSeveralClasses(same) && !startsEarlier(same));
    pending.push(...longer.map((same) => ({ group: same, length: length + 1 })));
    if (length > 0 && longer.every((same) => same.length < group.length))
      repeats.push(
        group.map(({ member, list, index }) => ({ member, statements: list.slice(index, index + length) })),
      );
  }
  return repeats;
}

function withoutOverlaps(starts: readonly Start[], length: number): Start[] {
  const kept: Start[] = [];
  for (const start of starts) {
    const last = kept.at(-1);
    if (last?.list !== start.list || last.index + length <= start.index) kept.push(start);
  }
  return kept;
}
