import { memoize } from "../../base/memoize.js";
import { codeTextOf } from "../../syntax/code-text.js";
import { unescaped } from "../../syntax/tree/occurrences.js";
import type { SourceFile } from "../../workspace/types.js";

/**
 * What a file may declare, found by a search of its tokens, so that only files that can matter get parsed.
 * Each list may hold too much, but never too little.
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
const KEYWORD =
  /\b(?:class|struct|interface|enum|record|delegate|namespace|using|extension|this(?=[ (@]))\b/g;
const NAME = new RegExp(`[ #]*@?([${LETTER}]+(?: ?\\. ?@?[${LETTER}]+)*)( ?=)?`, "y");
const HEADER_PART = /[(){;#]/g;
const NO_WORDS: string[] = [];

export function wordsOf(text: string): string[] {
  return unescaped(text).match(WORD) ?? [];
}

export const factsOf = memoize((file: SourceFile): FileFacts => {
  const code = codeTextOf(file);
  const facts = {
    typeNames: NO_WORDS,
    headerWords: NO_WORDS,
    extensionNames: NO_WORDS,
    namespaces: NO_WORDS,
    hasGlobalUsings: false,
  };
  for (const match of code.matchAll(KEYWORD)) noteKeyword(facts, code, match[0], match.index);
  return facts;
});

type OpenFacts = { -readonly [K in keyof FileFacts]: FileFacts[K] extends boolean ? boolean : string[] };
type List = Exclude<keyof FileFacts, "hasGlobalUsings">;

function noteKeyword(facts: OpenFacts, code: string, keyword: string, start: number): void {
  const end = start + keyword.length;
  if (keyword === "this") return append(facts, "extensionNames", methodNameBefore(code, start));
  if (keyword === "extension") {
    const opensBlock = /^[ #]*[(<]/.test(code.slice(end, end + 8));
    return append(facts, "extensionNames", opensBlock ? wordsOf(code.slice(end)) : []);
  }
  if (keyword === "delegate") return append(facts, "typeNames", wordsOf(headerFrom(code, end)));
  NAME.lastIndex = end;
  const { 0: written = "", 1: name, 2: equals } = NAME.exec(code) ?? [];
  if (name === undefined) return;
  if (keyword === "namespace") {
    append(facts, "namespaces", [name.replace(/[ @]/g, "")]);
  } else if (keyword === "using") {
    facts.hasGlobalUsings ||= /\bglobal[ #]+$/.test(code.slice(Math.max(0, start - 12), start));
    if (equals || name === "unsafe") append(facts, "headerWords", wordsOf(headerFrom(code, end)));
  } else {
    const header = wordsOf(headerFrom(code, end + written.length));
    // Each `#if` branch may give the type another name.
    append(facts, "typeNames", written.includes("#") ? [name, ...header] : [name]);
    append(facts, "headerWords", header);
  }
}

/** Most lists stay empty or get one word, and an array that is pushed to makes room for many. */
function append(facts: OpenFacts, list: List, words: string[]): void {
  if (facts[list] === NO_WORDS) facts[list] = words.length > 0 ? words : NO_WORDS;
  else for (const word of words) facts[list].push(word);
}

/** The words of a method's header, if the `this` at an offset opens its parameter list. */
function methodNameBefore(code: string, offset: number): string[] {
  const header = code.slice(code.lastIndexOf(";", offset) + 1, offset);
  const modifier = header.search(/\bstatic\b/);
  return modifier >= 0 && header.includes("(") ? wordsOf(header.slice(modifier)) : [];
}

/** The text up to the `{` or `;` that ends a header. After a directive, the end may differ in each branch. */
function headerFrom(code: string, start: number): string {
  let depth = 0;
  HEADER_PART.lastIndex = start;
  for (let part = HEADER_PART.exec(code); part; part = HEADER_PART.exec(code)) {
    if (part[0] === "#") break;
    if (part[0] === "(") depth++;
    else if (part[0] === ")") depth--;
    else if (depth <= 0) return code.slice(start, part.index);
  }
  return code.slice(start);
}
