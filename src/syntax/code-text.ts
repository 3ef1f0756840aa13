import { memoize } from "../base/memoize.js";
import type { SourceFile } from "../workspace/types.js";
import { lex, type Lexed } from "./lexer/lexer.js";
import { Unreadable } from "./limits.js";
import { unescaped } from "./tree/occurrences.js";

const CONDITIONAL_KEYWORDS = new Set(["if", "elif", "else", "endif"]);

/**
 * The tokens of a file, in every branch that can be compiled, for a search that no comment or literal can mislead.
 * One space stands for white space and comments, `#` for a conditional directive, and `"` for the text of a literal.
 * Escapes in names are decoded. A file that cannot be lexed is given as it is.
 */
export const codeTextOf = memoize(({ text }: SourceFile): string => {
  try {
    return unescaped(tokensIn(lex(text)));
  } catch (error) {
    if (error instanceof Unreadable) return text;
    throw error;
  }
});

function tokensIn({ text, gaps, literals, directives }: Lexed): string {
  const branches = directives.filter(({ keyword }) => CONDITIONAL_KEYWORDS.has(keyword));
  const parts: string[] = [];
  let [read, gap, literal, branch] = [0, 0, 0, 0];
  while (gap < gaps.length || literal < literals.length) {
    const isGap = (gaps[gap] ?? Infinity) < (literals[literal] ?? Infinity);
    const start = (isGap ? gaps[gap++] : literals[literal++]) ?? read;
    const end = (isGap ? gaps[gap++] : literals[literal++]) ?? read;
    const passed = branch;
    while ((branches[branch]?.start ?? Infinity) < end) branch++;
    parts.push(text.slice(read, start), !isGap ? '"' : branch > passed ? " # " : " ");
    read = end;
  }
  parts.push(text.slice(read));
  return parts.join("");
}

/** The files whose `codeTextOf` matches a pattern, which is neither global nor sticky. */
export function filesWithCode(files: readonly SourceFile[], pattern: RegExp): SourceFile[] {
  return files.filter((file) => pattern.test(codeTextOf(file)));
}
