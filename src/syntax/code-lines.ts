import { firstIndex } from "../base/collections.js";
import { memoize } from "../base/memoize.js";
import type { TextFile } from "../workspace/types.js";
import { lex } from "./lexer/lexer.js";
import { Unreadable } from "./limits.js";
import type { Place, Span } from "./tree/types.js";

const FILLED_LINE = /\S.*/g;
const ONLY_BRACKETS = /^[\s{}()[\];,]*$/;
const NAMESPACE = /^namespace\s[\w.@\s]+[;{]?\s*$/;
const CONSTRUCTOR_INITIALIZER = /^:\s*(base|this)\s*\(/;
const USING_DIRECTIVE = /^(global\s+)?using\s+(static\s+)?[\w.:@]+\s*(=[^;]*)?;/;
const NO_CODE = [ONLY_BRACKETS, USING_DIRECTIVE, NAMESPACE, CONSTRUCTOR_INITIALIZER];

/**
 * How many lines of code reach into a place. Blank lines, lone brackets, comments, directives, usings and namespace
 * declarations are none, and a constructor initializer counts with its constructor however that is wrapped.
 */
export function codeLinesIn({ file, start, end }: Place<TextFile>): number {
  const lines = codeLinesOf(file);
  const first = firstIndex(lines.length, (index) => (lines[index]?.end ?? Infinity) > start);
  return firstIndex(lines.length, (index) => (lines[index]?.start ?? Infinity) >= end) - first;
}

/** The code on each line that has some, in order. */
export const codeLinesOf = memoize(({ text }: TextFile): readonly Span[] =>
  [...withoutTrivia(text).matchAll(FILLED_LINE)]
    .filter(([line]) => !NO_CODE.some((pattern) => pattern.test(line)))
    .map(({ 0: line, index }) => ({ start: index, end: index + line.trimEnd().length })),
);

/** Offsets stay as they are. */
function withoutTrivia(text: string): string {
  const parts: string[] = [];
  let read = 0;
  for (const { start, end } of triviaOf(text)) {
    if (start < read) continue;
    parts.push(text.slice(read, start), text.slice(start, end).replace(/./g, " "));
    read = end;
  }
  return parts.join("") + text.slice(read);
}

function triviaOf(text: string): Span[] {
  try {
    const { comments, directives } = lex(text);
    return [...comments, ...directives].sort((one, other) => one.start - other.start);
  } catch (error) {
    if (error instanceof Unreadable) return [];
    throw error;
  }
}
