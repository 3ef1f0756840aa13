import * as char from "./characters.js";
import { MAX_LEXICAL_NESTING, Unreadable } from "../limits.js";
import { Preprocessor } from "../preprocessor/preprocessor.js";
import { quotingAt, skipContent, type Quoting } from "./strings.js";
import type { Directive, Span } from "../tree/types.js";
import { opensContainer } from "./layout.js";

/** What can be told of a file without parsing it, in every branch that can be compiled. */
export interface Lexed {
  readonly text: string;
  readonly comments: readonly Span[];
  readonly directives: readonly Directive[];
  readonly multilineStrings: readonly Span[];
  /** The start and end, in turn, of each run of white space, comments and directives other than a lone space. */
  readonly gaps: readonly number[];
  /** The start and end, in turn, of each literal, or of its parts between interpolations. */
  readonly literals: readonly number[];
  /** The offset of each bracket, `;` and `=` outside literals, and of the start of each unterminated token. */
  readonly marks: readonly number[];
  readonly preprocessor: Preprocessor;
}

const DIRECTIVE = /^#\s*(\w*|[!:])(?<=\S)(.*)$/s;
const FREE_TEXT = new Set(["region", "endregion", "error", "warning", "!", ":"]);
const BEFORE_COMMENT = /^(?:"[^"]*"|[^/]|\/(?!\/))*/;
const CONDITIONAL_LINE = /^[ \t]*#[ \t]*(?:if|elif|else|endif)\b/gm;
const ELLIPSIS = /(?:\.{3,}|\u2026)(?=[ \t]*(?:$|\/[/*]))/my;
const CONFLICT_MARKER = /(?:<{7}|>{7}|={7}|\|{7})(?=\s|$)/y;

/** Throws `Unreadable` if the directives do not pair up, or the file holds a merge conflict. */
export function lex(text: string): Lexed {
  try {
    return new Lexer(text, false).run();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    // A branch that is never compiled may hold prose, in which a stray `/*` or `@"` hides the `#endif`.
    return new Lexer(text, true).run();
  }
}

class Lexer {
  private readonly comments: Span[] = [];
  private readonly directives: Directive[] = [];
  private readonly multilineStrings: Span[] = [];
  private readonly gaps: number[] = [];
  private readonly literals: number[] = [];
  private readonly marks: number[] = [];
  private readonly preprocessor = new Preprocessor();
  /** No token reaches beyond this offset. */
  private limit: number;

  constructor(
    private readonly text: string,
    private readonly endsTokensWithBranch: boolean,
  ) {
    this.limit = text.length;
  }

  run(): Lexed {
    const { text, comments, directives, multilineStrings, gaps, literals, marks, preprocessor } = this;
    let offset = this.trivia(0, true);
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (isPlain(code) || (code === char.SPACE && isPlain(text.charCodeAt(offset + 1)))) {
        offset++;
      } else if (isMark(code)) {
        marks.push(offset++);
      } else {
        offset = this.literalOrTrivia(offset, 0);
      }
    }
    preprocessor.finish();
    // The gaps are kept, so without the room that their array has to grow.
    return {
      text,
      comments,
      directives,
      multilineStrings,
      gaps: gaps.slice(),
      literals,
      marks,
      preprocessor,
    };
  }

  /** Passes over at least one character. `depth` counts the interpolated strings around it. */
  private literalOrTrivia(start: number, depth: number): number {
    const code = this.text.charCodeAt(start);
    if (code !== char.QUOTE && code !== char.APOSTROPHE && code !== char.AT && code !== char.DOLLAR) {
      return Math.max(this.trivia(start, depth === 0), start + 1);
    }
    const quoting = quotingAt(this.text, start);
    if (quoting) return this.literal(start, quoting, depth);
    return start + Math.max(1, char.runLength(this.text, start, char.DOLLAR));
  }

  private trivia(start: number, allowsDirectives: boolean): number {
    const { text } = this;
    let offset = start;
    let startsLine = start === 0;
    while (offset < (allowsDirectives ? text.length : this.limit)) {
      const code = text.charCodeAt(offset);
      if (char.isBlank(code)) {
        startsLine ||= char.isLineBreak(code);
        offset++;
      } else if (code === char.HASH && startsLine && allowsDirectives) {
        offset = this.directive(offset);
      } else if (this.preprocessor.isSkipping) {
        offset = char.endOfLine(text, offset);
      } else if (code === char.SLASH && isCommentStart(text.charCodeAt(offset + 1))) {
        offset = this.comment(offset);
        startsLine = false;
      } else if (startsLine && allowsDirectives && this.elidesMembers(offset)) {
        offset = ELLIPSIS.lastIndex;
        startsLine = false;
      } else {
        if (startsLine) this.rejectConflictMarker(offset);
        break;
      }
    }
    const isLoneSpace = offset === start + 1 && text.charCodeAt(start) === char.SPACE;
    if (offset > start && !isLoneSpace) this.gaps.push(start, offset);
    return offset;
  }

  /** A line of `...` stands for members that were left out of a pasted type. In a body it stays an error. */
  private elidesMembers(offset: number): boolean {
    ELLIPSIS.lastIndex = offset;
    if (!ELLIPSIS.test(this.text)) return false;
    const marks = this.marks.filter((mark) => "{};".includes(this.text.charAt(mark)));
    let depth = 0;
    const opener = marks.findLastIndex(
      (mark) => (depth += { "{": 1, "}": -1 }[this.text.charAt(mark)] ?? 0) > 0,
    );
    return opener < 0 || opensContainer(this.text.slice((marks[opener - 1] ?? -1) + 1, marks[opener]));
  }

  private rejectConflictMarker(offset: number): void {
    if (offset > 0 && !char.isLineBreak(this.text.charCodeAt(offset - 1))) return;
    CONFLICT_MARKER.lastIndex = offset;
    if (CONFLICT_MARKER.test(this.text)) throw new Unreadable(offset, "a merge conflict is not resolved");
  }

  private comment(start: number): number {
    const isLine = this.text.charCodeAt(start + 1) === char.SLASH;
    const end = isLine ? char.endOfLine(this.text, start) : this.endOfDelimitedComment(start);
    this.comments.push({ start, end });
    return end;
  }

  private endOfDelimitedComment(start: number): number {
    const length = this.text.slice(start, this.limit).indexOf("*/", 2);
    if (length >= 0) return start + length + 2;
    this.marks.push(start);
    return this.limit;
  }

  private directive(start: number): number {
    const { text, preprocessor } = this;
    const end = char.endOfLine(text, start);
    const [, keyword = "", rest = ""] = DIRECTIVE.exec(text.slice(start, end)) ?? [];
    const argument = FREE_TEXT.has(keyword) ? rest : (BEFORE_COMMENT.exec(rest)?.[0] ?? rest);
    if (argument.length < rest.length)
      this.comments.push({ start: end - rest.length + argument.length, end });
    const directive = { start, end, keyword, argument: argument.trim() };
    this.directives.push(directive);
    preprocessor.follow(directive);
    if (this.endsTokensWithBranch && (end > this.limit || this.limit === text.length)) {
      CONDITIONAL_LINE.lastIndex = end;
      const next = preprocessor.isConditional ? CONDITIONAL_LINE.exec(text) : null;
      this.limit = next ? next.index - 1 : text.length;
    }
    return end;
  }

  private literal(start: number, quoting: Quoting, depth: number): number {
    if (depth > MAX_LEXICAL_NESTING) {
      throw new Unreadable(start, `interpolated strings are nested more than ${MAX_LEXICAL_NESTING} deep`);
    }
    let stop = skipContent(this.text, quoting.contentStart, this.limit, quoting);
    this.literals.push(start);
    while (stop.at === "interpolation") {
      this.literals.push(stop.offset);
      const resumed = this.interpolation(stop.offset, depth + 1);
      this.literals.push(resumed);
      stop = skipContent(this.text, resumed, this.limit, quoting);
    }
    const end = Math.max(stop.offset, quoting.contentStart);
    this.literals.push(end);
    if (depth > 0) return end;
    if (stop.at === "unterminated") this.unterminated(start);
    const mayHoldLineBreak = quoting.form !== "regular" || quoting.braces > 0;
    if (mayHoldLineBreak && char.endOfLine(this.text.slice(start, end), 0) < end - start) {
      this.multilineStrings.push({ start, end });
    }
    return end;
  }

  private unterminated(start: number): void {
    while ((this.marks.at(-1) ?? -1) > start) this.marks.pop();
    this.marks.push(start);
  }

  /** Passes over the expression of an interpolation, up to its format or closing brace. */
  private interpolation(start: number, depth: number): number {
    let brackets = 0;
    let offset = start;
    while (offset < this.limit) {
      const code = this.text.charCodeAt(offset);
      if (brackets <= 0 && (code === char.CLOSE_BRACE || code === char.COLON)) break;
      if (char.isOpener(code)) brackets++;
      if (char.isCloser(code)) brackets--;
      offset = isPlain(code) ? offset + 1 : this.literalOrTrivia(offset, depth);
    }
    return offset;
  }
}

const PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > char.SPACE && !isMark(code) && !`"'@$/`.includes(String.fromCharCode(code))),
);

/** Whether a character is a part of a token that the lexer has no interest in. */
function isPlain(code: number): boolean {
  return code < 128 && PLAIN[code] === 1;
}

function isMark(code: number): boolean {
  return char.isOpener(code) || char.isCloser(code) || code === char.SEMICOLON || code === char.EQUALS;
}

function isCommentStart(second: number): boolean {
  return second === char.SLASH || second === char.STAR;
}
