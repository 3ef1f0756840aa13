import { analyzerWarns } from "../../../model/analyzers.js";
import { isStatement } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { memberAround } from "../../../model/symbols/source-member.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { syntaxOf } from "../../../syntax/parse.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { MEMBER_DECLARATIONS, TYPE_DECLARATIONS } from "../../../syntax/tree/queries.js";
import { commentsIn, docCommentOf, firstFrom, isDocComment } from "../../../syntax/tree/trivia.js";
import type { Node, Place } from "../../../syntax/tree/types.js";
import {
  code,
  copy,
  indented,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  type Code,
  type Patch,
} from "../../../edit/code.js";
import type { Draft } from "../../../edit/draft.js";
import {
  indentAt,
  isBlank,
  lineStart,
  nextLineStart,
  skipSpace,
  skipSpaceBack,
} from "../../../edit/lines.js";

/** Comments on consecutive lines, which read as one. */
export interface CommentBlock extends Place {
  readonly text: string;
  readonly lines: readonly Place[];
}

const COMMENTED = kinds(...MEMBER_DECLARATIONS, ...TYPE_DECLARATIONS, "accessor_declaration");

export function opensLine({ file, start }: Place): boolean {
  return isBlank(file.text, lineStart(file.text, start), start);
}

export function commentBlocksIn(place: Place): CommentBlock[] {
  const { file } = place;
  const blocks: CommentBlock[] = [];
  for (const comment of commentsIn(place)) {
    const last = blocks.at(-1);
    const continues =
      last &&
      opensLine(last) &&
      opensLine(comment) &&
      isDocComment(last) === isDocComment(comment) &&
      nextLineStart(file.text, last.end) === lineStart(file.text, comment.start);
    const { start, lines } = (continues && blocks.pop()) || { start: comment.start, lines: [] };
    const { end } = comment;
    blocks.push({ file, start, end, text: file.text.slice(start, end), lines: [...lines, comment] });
  }
  return blocks;
}

/** Where the text of a comment starts, after its slashes or stars. */
export function wordsOffset({ start, text }: CommentBlock): number {
  return start + Math.max(0, text.search(/[^\s/*]/));
}

/** Where the words of a block stand now. */
export function destinationsOfBlock(draft: Draft, block: CommentBlock): Place[] {
  const places = draft.destinationsOf({ file: block.file, start: wordsOffset(block) });
  return places.map((place) => ({ ...place, end: place.start }));
}

/** Whether a node is of a kind that a comment above it describes: a statement or a declaration. */
export function takesComments(node: Node): boolean {
  return COMMENTED.has(node.kind) || (isStatement(node) && node.kind !== "block");
}

/** The statement or declaration that a node is, or is in. */
export function holderOf(node: Node | undefined): Node | undefined {
  let at = node;
  while (at && !takesComments(at)) at = at.parent;
  return at;
}

export function memberDeclaredBy(model: Model, node: Node): SourceMember | undefined {
  return MEMBER_DECLARATIONS.has(node.kind) ? memberAround(model, node) : undefined;
}

/** What a comment is about: the code before it on its line, or else the code after it. */
export function subjectOfBlock(block: CommentBlock): Node | undefined {
  const { file } = block;
  const syntax = syntaxOf(file);
  if (!opensLine(block)) return holderOf(syntax.nodesAt(skipSpaceBack(file.text, block.start) - 1)[0]);
  for (let offset = skipSpace(file.text, block.end); ;) {
    const trivia = [syntax.comments, syntax.directives]
      .map((spans) => spans[firstFrom(spans, offset)])
      .find((span) => span?.start === offset);
    if (!trivia) return holderOf(syntax.nodesAt(offset)[0]);
    offset = skipSpace(file.text, trivia.end);
  }
}

/** A tool reads these by their first words. */
const FOR_A_TOOL = /^\W*(oop-mod:|ReSharper |NOSONAR|csharpier-|formatter:|dotcover |Stryker |lang(uage)?=)/i;

/** The names of the classes that a comment is true of, to open it with. */
export function labelFor(block: CommentBlock, names: readonly string[]): string {
  return names.length && !FOR_A_TOOL.test(block.text) ? `${names.join(", ")}: ` : "";
}

/** A block to be written somewhere else. A doc comment becomes a plain one, which may stand anywhere (CS1587). */
export function blockCode(block: CommentBlock, label: string): Code {
  const { file } = block;
  if (isDocComment(block)) {
    const lines = block.text
      .split(/\r\n|\r|\n/)
      .map(withoutTags)
      .filter(Boolean);
    return join(
      lines.map((line, index) => `// ${index ? "" : label}${line}`),
      NEW_LINE,
    );
  }
  const start = wordsOffset(block);
  return copy(block, label ? [insertBefore({ file, start, end: start }, label)] : []);
}

function withoutTags(line: string): string {
  return line
    .replace(/^\s*(\/\/\/|\/?\*+\/?)|\*\/\s*$/g, "")
    .replaceAll(/<\w+\s+\w+="([^"]*)"\s*\/>/g, "$1")
    .replaceAll(/<\w+\s+\w+="([^"]*)"\s*>/g, "$1: ")
    .replaceAll(/<\/?\w+\s*\/?>/g, "")
    .trim();
}

/** The place above a statement or declaration for comments: before its doc comment, and on a line of their own. */
export function commentsAbove(model: Model, node: Node, comments: readonly Code[]): Patch {
  let target = node;
  while (!opensLine(target) && target.parent && !MEMBER_DECLARATIONS.has(target.kind))
    target = holderOf(target.parent) ?? target.parent;
  const place = (COMMENTED.has(target.kind) && docCommentOf(target)) || target;
  const lines = code`${join(comments, NEW_LINE)}\n`;
  if (!opensLine(place)) return insertBefore(place, indented(code`\n${lines}`));
  if (!wantsBlankLine(model, place)) return insertBefore(place, lines);
  const { file, start } = place;
  const indentation = { file, start: lineStart(file.text, start), end: start };
  return replace(indentation, code`\n${lines}`, indentAt(file.text, start));
}

/** StyleCop wants a blank line between a comment and the code before it (SA1515). */
function wantsBlankLine(model: Model, { file, start }: Place): boolean {
  const end = skipSpaceBack(file.text, start);
  const followsCode = /[;}]/.test(file.text.charAt(end - 1));
  const isNextLine = nextLineStart(file.text, end) === lineStart(file.text, start);
  return followsCode && isNextLine && analyzerWarns(model, file, "SA1515");
}
