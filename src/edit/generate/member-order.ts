import { groupBy } from "../../base/collections.js";
import { isConditional } from "../../model/symbols/member-syntax.js";
import { TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Span } from "../../syntax/tree/types.js";
import type { Workspace } from "../../workspace/types.js";
import {
  BLANK_LINE,
  block,
  code,
  indented,
  NEW_LINE,
  replace,
  type Code,
  type Patch,
  insertLines,
} from "../code.js";
import type { Edit, NewMember } from "../edits.js";
import {
  indentAt,
  isBlank,
  lineStart,
  nextLineStart,
  ownLines,
  skipSpaceBack,
  insideBraces,
} from "../lines.js";
import { styleOf } from "../style.js";

type Addition = Extract<Edit, { kind: "add-member" }>;

const RANKS: Readonly<Record<NewMember["kind"], number>> = {
  field: 0,
  constructor: 1,
  finalizer: 2,
  event: 3,
  property: 4,
  indexer: 5,
  operator: 6,
  method: 6,
  type: 7,
};

const RANKS_BY_NODE: Readonly<Record<string, number>> = {
  field_declaration: RANKS.field,
  constructor_declaration: RANKS.constructor,
  destructor_declaration: RANKS.finalizer,
  event_field_declaration: RANKS.event,
  event_declaration: RANKS.event,
  property_declaration: RANKS.property,
  indexer_declaration: RANKS.indexer,
};

function rankOf(declaration: Node): number {
  return TYPE_DECLARATIONS.has(declaration.kind)
    ? RANKS.type
    : (RANKS_BY_NODE[declaration.kind] ?? RANKS.method);
}

function byRank<T>(items: readonly T[], memberOf: (item: T) => NewMember): T[] {
  return items.toSorted((one, other) => RANKS[memberOf(one).kind] - RANKS[memberOf(other).kind]);
}

/** Fields of one line stand together. Every other member has a blank line on each side. */
function isTight(member: NewMember): boolean {
  return member.kind === "field" && !member.code.some((piece) => piece.kind === "break");
}

/** The body of a new type: fields, constructors, events, properties and methods, each kind in the order given. */
export function memberList(members: readonly NewMember[]): Code {
  return byRank(members, (member) => member).flatMap((member, index, all) => {
    const previous = all[index - 1];
    return [
      ...(!previous ? [] : isTight(previous) && isTight(member) ? NEW_LINE : BLANK_LINE),
      ...member.code,
    ];
  });
}

export function memberInsertions(
  workspace: Workspace,
  additions: readonly Addition[],
  others: readonly Patch[] = [],
): Patch[] {
  return [...groupBy(additions, ({ into }) => into)].flatMap(([into, own]) => {
    const body = into.get("body");
    const { text } = into.file;
    const lastLine = body && lineStart(text, body.end - 1);
    if (body && lastLine && body.start < lastLine && isBlank(text, lastLine, body.end - 1)) {
      return byRank(own, ({ member }) => member).map((addition) => insertion(workspace, body, addition));
    }
    return spreadBody(into, memberList(own.map(({ member }) => member)), others);
  });
}

/** A member goes after the last one of its kind, or of a kind that comes before; never into an `#if` branch. */
function insertion(workspace: Workspace, body: Node, { member, after }: Addition): Patch {
  const { file } = body;
  const anchors = body.namedChildren.filter(
    (node) => ownLines(file.text, extentOf(node)) && !isConditional(node),
  );
  const rank = RANKS[member.kind];
  const previous =
    after ??
    anchors.findLast((node) => rankOf(node) === rank) ??
    anchors.findLast((node) => rankOf(node) < rank);
  const sample = previous ?? anchors[0];
  const margin = sample
    ? indentAt(file.text, sample.end - 1)
    : indentAt(file.text, body.end - 1) + styleOf(workspace, file).indent;
  const start = previous
    ? afterRestores(previous, rankOf(previous) !== rank && !after)
    : nextLineStart(file.text, body.start);
  const isTightHere =
    isTight(member) && previous?.kind === "field_declaration" && extentOf(previous).start === previous.start;
  const ownMargin = sample && indentAt(file.text, extentOf(sample).start);
  return insertLines({ file, start }, member.code, isTightHere ? "tight" : "spaced", ownMargin || margin);
}

/** The line after a member, and after the directives that undo a setting made for it or end the region of its kind. */
function afterRestores(member: Node, leavesRegion: boolean): number {
  const { text } = member.file;
  let start = nextLineStart(text, extentOf(member).end);
  for (const directive of syntaxOf(member.file).directives) {
    if (directive.start < start || text.slice(start, directive.start).trim()) continue;
    const restores = lineStart(text, directive.start) === start && /\brestore\b/.test(directive.argument);
    if (restores || (leavesRegion && directive.keyword === "endregion"))
      start = nextLineStart(text, directive.end);
  }
  return start;
}

/** What stands between some braces, less the members at its end that other patches remove. */
function keptInside(body: Node, others: readonly Patch[]): Span {
  const { file } = body;
  const inner = insideBraces(body);
  const removals = others.filter((patch) => patch.file === file && patch.code.length === 0);
  let { end } = inner;
  for (const removal of removals.toSorted((one, other) => other.start - one.start)) {
    if (inner.start <= removal.start && removal.start < end && end <= removal.end)
      end = skipSpaceBack(file.text, removal.start);
  }
  return { start: inner.start, end };
}

/** Gives a type that has no body, or a body on one line, a body of several lines. */
function spreadBody(declaration: Node, members: Code, others: readonly Patch[]): Patch[] {
  const { file } = declaration;
  const body = declaration.get("body") ?? declaration.children.at(-1) ?? declaration;
  const margin = indentAt(file.text, (declaration.get("name") ?? declaration).start);
  const inner = keptInside(body, others);
  const headerEnd = skipSpaceBack(file.text, body.start);
  const endsInComment = syntaxOf(file).comments.some(
    (comment) => comment.end >= headerEnd && comment.start < headerEnd,
  );
  const opening = endsInComment ? code`\n{` : block("").slice(0, 1);
  const patch = (start: number, end: number, content: Code): Patch =>
    replace({ file, start, end }, content, margin);
  if (body.kind === ";" || inner.start >= inner.end) {
    return [patch(headerEnd, body.end, code`${opening}${indented(code`\n${members}`)}\n}`)];
  }
  return [
    patch(headerEnd, inner.start, code`${opening}${indented(NEW_LINE)}`),
    patch(inner.end, body.end - 1, code`${indented(code`\n\n${members}`)}\n`),
  ];
}
