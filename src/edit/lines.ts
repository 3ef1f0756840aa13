import type { Span, Place } from "../syntax/tree/types.js";

function isBreak(character: string | undefined): boolean {
  return character === "\n" || character === "\r";
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isBreak(text[start - 1])) start--;
  return start;
}

/** Where the line's break is, or the text ends. */
export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isBreak(text[end])) end++;
  return end;
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return Math.min(text.length, end + (text.startsWith("\r\n", end) ? 2 : 1));
}

/** The white space that opens the line of an offset. */
export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}

export function isBlank(text: string, start: number, end: number): boolean {
  return text.slice(start, end).trim() === "";
}

/** The whole lines of a span, if nothing else stands on them. */
export function ownLines(text: string, { start, end }: Span): Span | undefined {
  const first = lineStart(text, start);
  const isAlone = isBlank(text, first, start) && isBlank(text, end, lineEnd(text, end));
  return isAlone ? { start: first, end: nextLineStart(text, end) } : undefined;
}

/** The first offset at or after one that is not white space. */
export function skipSpace(text: string, offset: number): number {
  let end = offset;
  while (/\s/.test(text[end] ?? "")) end++;
  return end;
}

/** Where the white space that ends at an offset starts. */
export function skipSpaceBack(text: string, offset: number): number {
  let start = offset;
  while (/\s/.test(text[start - 1] ?? "")) start--;
  return start;
}

export function lineBreakOf(text: string): string | undefined {
  const sample = text.slice(0, 4000);
  if (!sample.includes("\r") && sample.includes("\n")) return "\n";
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const [crlf, lf] = [count(/\r\n/g), count(/(?<!\r)\n/g)];
  return crlf > lf ? "\r\n" : lf > 0 ? "\n" : /\r\n|\r|\n/.exec(text)?.[0];
}

/** A place with the spaces that follow it on its line. */
export function withSpacesAfter({ file, start, end }: Place): Place {
  return { file, start, end: end + (/^[ \t]*/.exec(file.text.slice(end, end + 80))?.[0].length ?? 0) };
}

/** What a pair of braces holds, without the white space at either end. It ends before it starts if there is nothing. */
export function insideBraces({ file, start, end }: Place): Place {
  return { file, start: skipSpace(file.text, start + 1), end: skipSpaceBack(file.text, end - 1) };
}
