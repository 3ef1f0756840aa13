import type { SourceFile } from "../workspace/types.js";
import { memoize } from "./collections.js";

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
const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*\n|#.*\n)+`;
const KEYWORD = /\b(?:class|struct|interface|enum|record|delegate|namespace|using|extension)\b|\bthis\s/g;
const NAME = new RegExp(`${GAP}@?([${LETTER}]+(?:\\s*\\.\\s*@?[${LETTER}]+)*)(\\s*=)?`, "y");
const HEADER_PART = /\/\/.*|\/\*[^]*?\*\/|@"[^"]*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|[(){;#]/g;
const LOOK_BEHIND = 400;

export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

export const factsOf = memoize((file: SourceFile): FileFacts => {
  const { text } = file;
  const facts = {
    typeNames: [],
    headerWords: [],
    extensionNames: [],
    namespaces: [],
    hasGlobalUsings: false,
  };
  for (const match of text.matchAll(KEYWORD)) {
    const before = text.slice(Math.max(0, match.index - LOOK_BEHIND), match.index);
    const isComment = before
      .slice(before.lastIndexOf("\n") + 1)
      .trimStart()
      .startsWith("//");
    if (!isComment) noteKeyword(facts, text, match[0].trim(), match.index + match[0].length, before);
  }
  return facts;
});

type OpenFacts = { -readonly [K in keyof FileFacts]: FileFacts[K] extends boolean ? boolean : string[] };

function noteKeyword(facts: OpenFacts, text: string, keyword: string, end: number, before: string): void {
  if (keyword === "this") return append(facts.extensionNames, methodNameBefore(before));
  if (keyword === "extension") {
    const opensBlock = /^\s*[(<]/.test(text.slice(end, end + 20));
    return append(facts.extensionNames, opensBlock ? wordsOf(text.slice(end)) : []);
  }
  if (keyword === "delegate") return append(facts.typeNames, wordsOf(headerFrom(text, end)));
  NAME.lastIndex = end;
  const [, name, equals] = NAME.exec(text) ?? [];
  if (name === undefined) return;
  if (keyword === "namespace") {
    facts.namespaces.push(name.replace(/[\s@]/g, ""));
  } else if (keyword === "using") {
    facts.hasGlobalUsings ||= before.trimEnd().endsWith("global");
    if (equals) append(facts.headerWords, wordsOf(headerFrom(text, end)));
  } else {
    facts.typeNames.push(name);
    append(facts.headerWords, wordsOf(headerFrom(text, NAME.lastIndex)));
  }
}

function append(list: string[], words: readonly string[]): void {
  for (const word of words) list.push(word);
}

/** The words of a method's header, if `this` opens its parameter list. */
function methodNameBefore(before: string): string[] {
  const header = before.slice(Math.max(before.lastIndexOf(";"), before.lastIndexOf("}")) + 1);
  const words = wordsOf(header);
  const modifier = words.lastIndexOf("static");
  return modifier >= 0 && header.includes("(") ? words.slice(modifier) : [];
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
