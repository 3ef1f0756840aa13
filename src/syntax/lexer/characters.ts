const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const APOSTROPHE = 39;
const OPEN_PARENTHESIS = 40;
const CLOSE_PARENTHESIS = 41;
export const STAR = 42;
export const SLASH = 47;
export const COLON = 58;
export const SEMICOLON = 59;
export const EQUALS = 61;
export const AT = 64;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;

const LINE_BREAK = /[\n\r\u0085\u2028\u2029]/g;
const RARE_SPACE = /[\p{Zs}\ufeff]/u;
const CONTROL_Z = 26;
const WORD_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

/** An ASCII letter, a digit or an underscore. */
export function isWordCharacter(code: number): boolean {
  return code < 128 && WORD_CHARACTERS[code] === 1;
}

export function isWordCharacterAt(text: string, offset: number): boolean {
  return offset >= 0 && offset < text.length && isWordCharacter(text.charCodeAt(offset));
}

export function isLineBreak(code: number): boolean {
  return (
    code === LINE_FEED || code === CARRIAGE_RETURN || code === 0x85 || code === 0x2028 || code === 0x2029
  );
}

/** White space or a line break. */
export function isBlank(code: number): boolean {
  if (code <= SPACE) return code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN) || code === CONTROL_Z;
  return code > 127 && (isLineBreak(code) || RARE_SPACE.test(String.fromCharCode(code)));
}

export function isOpener(code: number): boolean {
  return code === OPEN_BRACE || code === OPEN_PARENTHESIS || code === OPEN_BRACKET;
}

export function isCloser(code: number): boolean {
  return code === CLOSE_BRACE || code === CLOSE_PARENTHESIS || code === CLOSE_BRACKET;
}

export function endOfLine(text: string, offset: number): number {
  LINE_BREAK.lastIndex = offset;
  return LINE_BREAK.test(text) ? LINE_BREAK.lastIndex - 1 : text.length;
}

/** How many times a character repeats from an offset on. */
export function runLength(text: string, offset: number, code: number): number {
  let end = offset;
  while (text.charCodeAt(end) === code) end++;
  return end - offset;
}
