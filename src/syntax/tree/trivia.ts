import { firstIndex } from "../../base/collections.js";
import { syntaxOf } from "../parse.js";
import type { Node, Span, Place } from "./types.js";
import { implies } from "../preprocessor/logic.js";

/** The index of the first of some sorted spans that starts at or after an offset. */
export function firstFrom(spans: readonly Span[], offset: number): number {
  return firstIndex(spans.length, (index) => (spans[index]?.start ?? Infinity) >= offset);
}

export function commentsIn({ file, start, end }: Place): Place[] {
  const { comments } = syntaxOf(file);
  return comments
    .slice(firstFrom(comments, start), firstFrom(comments, end))
    .map((span) => placeIn(file, span));
}

function placeIn(file: Place["file"], { start, end }: Span): Place {
  return { file, start, end };
}

export function isDocComment({ file, start }: Place): boolean {
  return /^(\/\/\/(?!\/)|\/\*\*(?![*/]))/.test(file.text.slice(start, start + 4));
}

/** The comments that belong above a declaration: its doc comment, and those that no blank line sets apart. */
export function leadingComments(declaration: Place): Place[] {
  const { file } = declaration;
  const { comments } = syntaxOf(file);
  const leading: Place[] = [];
  let start = declaration.start;
  for (let index = firstFrom(comments, start) - 1; ; index--) {
    const span = comments[index];
    if (!span) break;
    const comment = placeIn(file, span);
    const gap = file.text.slice(comment.end, start);
    if (gap.trim()) break;
    const lineBreaks = gap.match(/\r\n|\r|\n/g)?.length ?? 0;
    const opensLine = /(^|[\r\n])[ \t]*$/.test(
      file.text.slice(Math.max(0, comment.start - 200), comment.start),
    );
    if (!opensLine || (lineBreaks > 1 && !isDocComment(comment))) break;
    leading.unshift(comment);
    start = comment.start;
  }
  return leading;
}

/** The comment that follows a declaration on its last line. */
export function trailingComment(declaration: Place): Place | undefined {
  const { file } = declaration;
  const { comments } = syntaxOf(file);
  const span = comments[firstFrom(comments, declaration.end)];
  const follows =
    span && /^[ \t]*$/.test(file.text.slice(declaration.end, Math.min(span.start, declaration.end + 200)));
  return follows && /^[ \t]*([\r\n]|$)/.test(file.text.slice(span.end, span.end + 200))
    ? placeIn(file, span)
    : undefined;
}

/** A declaration with the comments that belong to it. */
export function extentOf(declaration: Place): Place {
  const start = (leadingComments(declaration)[0] ?? declaration).start;
  return { file: declaration.file, start, end: (trailingComment(declaration) ?? declaration).end };
}

/** Everything between a declaration and the token before it. */
export function triviaBefore(declaration: Node): Place {
  const siblings = declaration.parent?.children ?? [];
  const start = siblings[firstFrom(siblings, declaration.start) - 1]?.end ?? 0;
  return { file: declaration.file, start, end: declaration.start };
}

/** The code of an `#if` branch that a view leaves out lies between its declarations, and has comments of its own. */
function isOfOtherBranch({ file, start }: Place, declaration: Node): boolean {
  const syntax = syntaxOf(file);
  if (implies(syntax.conditionAt(declaration.start), syntax.conditionAt(start))) return false;
  return /^\s*[^\s/#*]/m.test(file.text.slice(start, declaration.start));
}

/** The lines of a declaration's doc comment, as one place. */
export function docCommentOf(declaration: Node): Place | undefined {
  const lines = commentsIn(triviaBefore(declaration)).filter(
    (comment) => isDocComment(comment) && !isOfOtherBranch(comment, declaration),
  );
  const first = lines[0];
  const last = lines.at(-1);
  return first && last && { file: first.file, start: first.start, end: last.end };
}

/** A declaration's doc comment, unless that only inherits another. */
export function ownDocCommentOf(declaration: Node): Place | undefined {
  const docs = docCommentOf(declaration);
  return docs?.file.text.slice(docs.start, docs.end).includes("<inheritdoc") ? undefined : docs;
}
