import { isLineBreak } from "../../syntax/lexer/characters.js";
import { memoize } from "../../base/memoize.js";
import type { SourceFile } from "../../workspace/types.js";

/**
 * What a file may declare, found by a search of its text, so that only files that can matter get parsed.
 * Each list may hold too much, for words in comments and strings count, but never too little.
 */
export interface FileFacts {
  readonly typeNames: readonly string[];
  /** The words in the headers of type declarations and in using aliases: whatever a base list can name. */
  readonly headerWords: readonly string[];
  readonly extensionNames: readonly string[];
  readonly namespaces: readonly string[];
  readonly hasGlobalUsings: boolean;
}

const LETTER = String.raw`\w\u00aa-\u1fff\u2070-\u2fff\u3005-\ufdff\uff10-\uffdc`;
const WORD = new RegExp(`[${LETTER}]+`, "g");
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*$|#.*$)+`;
/** A plain using directive that is not global declares nothing, and is passed over. */
const KEYWORD =
  /\b(?:class|struct|interface|enum|record|delegate|namespace|using(?! [\w.]+;)|using(?<=global\s+using)|extension|this(?=[\s(/@]))\b/g;
const NAME = new RegExp(`${GAP}@?([${LETTER}]+(?:\\s*\\.\\s*@?[${LETTER}]+)*)(\\s*=)?`, "ym");
const HEADER_PART = /\/\/.*|\/\*[^]*?\*\/|@"[^"]*"|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)'|[(){;#]/g;

/** How far before `this` the `static` of its method may stand. */
const LOOK_BEHIND = 2000;

const NO_WORDS: string[] = [];

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

export const factsOf = memoize((file: SourceFile) => factsIn(file.text));

function factsIn(text: string): FileFacts {
  const facts = {
    typeNames: NO_WORDS,
    headerWords: NO_WORDS,
    extensionNames: NO_WORDS,
    namespaces: NO_WORDS,
    hasGlobalUsings: false,
  };
  KEYWORD.lastIndex = 0;
  for (let match = KEYWORD.exec(text); match; match = KEYWORD.exec(text)) {
    if (!isInLineComment(text, match.index)) noteKeyword(facts, text, match[0], match.index);
  }
  return facts;
}

/** Whether the line that holds an offset starts with `//`. A very long line is taken for code. */
function isInLineComment(text: string, offset: number): boolean {
  const limit = Math.max(0, offset - LOOK_BEHIND);
  let start = offset;
  while (start > limit && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return (start > limit || start === 0) && text.slice(start, offset).trimStart().startsWith("//");
}

type OpenFacts = { -readonly [K in keyof FileFacts]: FileFacts[K] extends boolean ? boolean : string[] };
type List = Exclude<keyof FileFacts, "hasGlobalUsings">;

function noteKeyword(facts: OpenFacts, text: string, keyword: string, start: number): void {
  const end = start + keyword.length;
  const before = text.slice(Math.max(0, start - LOOK_BEHIND), start);
  if (keyword === "this") return append(facts, "extensionNames", methodNameBefore(before));
  if (keyword === "extension") {
    const opensBlock = /^\s*[(<]/.test(text.slice(end, end + 20));
    return append(facts, "extensionNames", opensBlock ? wordsOf(text.slice(end)) : []);
  }
  if (keyword === "delegate") return append(facts, "typeNames", wordsOf(headerFrom(text, end)));
  NAME.lastIndex = end;
  const { 1: name, 2: equals } = NAME.exec(text) ?? [];
  if (name === undefined) return;
  if (keyword === "namespace") {
    append(facts, "namespaces", [name.replace(/[\s@]/g, "")]);
  } else if (keyword === "using") {
    facts.hasGlobalUsings ||= before.trimEnd().endsWith("global");
    if (equals) append(facts, "headerWords", wordsOf(headerFrom(text, end)));
  } else {
    append(facts, "typeNames", [name]);
    append(facts, "headerWords", wordsOf(headerFrom(text, NAME.lastIndex)));
  }
}

/** Most lists stay empty or get one word, and an array that is pushed to makes room for many. */
function append(facts: OpenFacts, list: List, words: string[]): void {
  if (facts[list] === NO_WORDS) facts[list] = words.length > 0 ? words : NO_WORDS;
  else for (const word of words) facts[list].push(word);
}

/** The words of a method's header, if `this` opens its parameter list. */
function methodNameBefore(text: string): string[] {
  if (!text.includes("static")) return [];
  const before = text.replace(/\/\/.*/g, "");
  const header = before.slice(Math.max(before.lastIndexOf(";"), before.lastIndexOf("}")) + 1);
  const modifier = header.search(/\bstatic\b/);
  return modifier >= 0 && header.includes("(") ? wordsOf(header.slice(modifier)) : [];
}

/** The text up to the `{` or `;` that ends a header. After a directive, the end may differ in each branch. */
function headerFrom(text: string, start: number): string {
  let depth = 0;
  HEADER_PART.lastIndex = start;
  for (let part = HEADER_PART.exec(text); part; part = HEADER_PART.exec(text)) {
    if (part[0] === "#") break;
    if (part[0] === "(") depth++;
    else if (part[0] === ")") depth--;
    else if (depth <= 0 && (part[0] === "{" || part[0] === ";")) return text.slice(start, part.index);
  }
  return text.slice(start);
}
