import * as char from "./characters.js";

/** How a string or character literal is delimited. */
export interface Quoting {
  readonly form: "regular" | "verbatim" | "raw";
  readonly quote: number;
  /** How many quotes close it. */
  readonly quotes: number;
  /** How many braces open an interpolation; 0 if it is not interpolated. */
  readonly braces: number;
  readonly contentStart: number;
}

/** Where a run of literal text stops, and why. */
export interface Stop {
  readonly at: "end" | "interpolation" | "unterminated";
  /** After the closing quotes or opening braces. */
  readonly offset: number;
}

/** The literal that starts at an offset, if one does. */
export function quotingAt(text: string, start: number): Quoting | undefined {
  if (text.charCodeAt(start) === char.APOSTROPHE) {
    return { form: "regular", quote: char.APOSTROPHE, quotes: 1, braces: 0, contentStart: start + 1 };
  }
  let offset = start;
  let isVerbatim = text.charCodeAt(offset) === char.AT;
  if (isVerbatim) offset++;
  const braces = char.runLength(text, offset, char.DOLLAR);
  offset += braces;
  if (!isVerbatim && text.charCodeAt(offset) === char.AT) {
    isVerbatim = true;
    offset++;
  }
  if (text.charCodeAt(offset) !== char.QUOTE) return undefined;
  const run = isVerbatim ? 1 : char.runLength(text, offset, char.QUOTE);
  const quotes = run >= 3 ? run : 1;
  const form = run >= 3 ? "raw" : isVerbatim ? "verbatim" : "regular";
  return { form, quote: char.QUOTE, quotes, braces, contentStart: offset + quotes };
}

/** Passes over the text of a literal, up to `limit` at most. */
export function skipContent(text: string, from: number, limit: number, quoting: Quoting): Stop {
  const { form, quote, quotes, braces } = quoting;
  let offset = from;
  while (offset < limit) {
    const code = text.charCodeAt(offset);
    if (code === quote) {
      const run = form === "regular" ? 1 : char.runLength(text, offset, quote);
      offset += run;
      if (form === "verbatim" ? run % 2 === 1 : run >= quotes) return { at: "end", offset };
    } else if (code === char.OPEN_BRACE && braces > 0) {
      const run = char.runLength(text, offset, code);
      offset += run;
      if (form === "raw" ? run >= braces : run % 2 === 1) return { at: "interpolation", offset };
    } else if (form !== "regular") {
      offset++;
    } else if (char.isLineBreak(code)) {
      return { at: "unterminated", offset };
    } else {
      offset += code === char.BACKSLASH && !char.isLineBreak(text.charCodeAt(offset + 1)) ? 2 : 1;
    }
  }
  return { at: "unterminated", offset: limit };
}
