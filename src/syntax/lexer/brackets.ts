import * as char from "./characters.js";
import { MAX_NESTING, Unreadable } from "../limits.js";
import type { ParseError } from "../tree/types.js";

/** The marks of one configuration, with its braces paired. */
export interface Brackets {
  readonly marks: readonly number[];
  /** For the index of each `{`, the index of its `}`. */
  readonly partners: readonly number[];
}

/** Only braces must pair up: a stray parenthesis spoils no more than the block that it is in. */
export function pairBraces(text: string, marks: readonly number[]): Brackets | ParseError {
  const partners = new Array<number>(marks.length);
  const open: number[] = [];
  const depths: number[] = [];
  let depth = 0;
  for (let index = 0; index < marks.length; index++) {
    const offset = marks[index] ?? 0;
    const code = text.charCodeAt(offset);
    if (code === char.OPEN_BRACE) {
      open.push(index);
      depths.push(depth++);
    } else if (code === char.CLOSE_BRACE) {
      const opener = open.pop();
      if (opener === undefined) return { offset, cause: "this brace closes nothing" };
      partners[opener] = index;
      depth = depths.pop() ?? 0;
    } else if (char.isOpener(code)) {
      depth++;
    } else if (char.isCloser(code)) {
      depth = Math.max(depth - 1, 0);
    } else if (code !== char.SEMICOLON && code !== char.EQUALS) {
      return { offset, cause: `this ${code === char.SLASH ? "comment" : "literal"} is never closed` };
    }
    if (depth > MAX_NESTING)
      throw new Unreadable(offset, `brackets are nested more than ${MAX_NESTING} deep`);
  }
  const unclosed = open.at(-1);
  if (unclosed !== undefined) return { offset: marks[unclosed] ?? 0, cause: "this brace is never closed" };
  return { marks, partners };
}
