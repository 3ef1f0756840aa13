import { addTo } from "../base/collections.js";
import { syntaxOf } from "../syntax/parse.js";
import type { Node, Span, Place } from "../syntax/tree/types.js";
import type { SourceFile } from "../workspace/types.js";
import { memoize } from "../base/memoize.js";

const COMMENT = /^\/\/\s*oop-mod:\s*ignore(?:\s+(?<names>.*?))??\s*(?:--.*)?$/;

/** The codemods that must leave a declaration alone, by where it starts. No names stand for all codemods. */
type Marks = ReadonlyMap<number, readonly (readonly string[])[]>;

const marksOf = memoize(readMarks);

/** Whether `// oop-mod: ignore` stands above the declaration at a place, or above a type that holds it. */
export function isIgnored(codemod: string, place: Place): boolean {
  const marks = marksOf(place.file);
  if (marks.size === 0) return false;
  for (const innermost of syntaxOf(place.file).nodesAt(place.start)) {
    for (let node: Node | undefined = innermost; node; node = node.parent) {
      const lists = isDeclaration(node) ? marks.get(node.start) : undefined;
      if (lists?.some((names) => names.length === 0 || names.includes(codemod))) return true;
    }
  }
  return false;
}

function readMarks(file: SourceFile): Marks {
  const marks = new Map<number, string[][]>();
  if (!file.text.includes("oop-mod:")) return marks;
  const syntax = syntaxOf(file);
  const trivia = new Map([...syntax.comments, ...syntax.directives].map(({ start, end }) => [start, end]));
  for (const comment of syntax.comments) {
    const match = COMMENT.exec(file.text.slice(comment.start, comment.end));
    if (!match || !startsItsLine(file.text, comment)) continue;
    const names = match.groups?.names?.split(/[\s,[\]]+/).filter(Boolean) ?? [];
    for (const token of syntax.nodesAt(nextToken(file.text, comment.end, trivia))) {
      const start = declarationOpenedBy(token)?.start;
      if (start !== undefined) addTo(marks, start, names);
    }
  }
  return marks;
}

function startsItsLine(text: string, comment: Span): boolean {
  let offset = comment.start - 1;
  while (text[offset] === " " || text[offset] === "\t") offset--;
  return offset < 0 || text[offset] === "\n" || text[offset] === "\r";
}

function nextToken(text: string, from: number, trivia: ReadonlyMap<number, number>): number {
  let offset = from;
  while (/\s/.test(text.charAt(offset)) || trivia.has(offset)) offset = trivia.get(offset) ?? offset + 1;
  return offset;
}

/** The declaration that has nothing but attributes before this token. */
function declarationOpenedBy(token: Node): Node | undefined {
  for (let node = token; node.parent; node = node.parent) {
    if (isDeclaration(node.parent)) {
      const before = node.parent.children.filter((child) => child.start < node.start);
      return before.every((child) => child.kind === "attribute_list") ? node.parent : undefined;
    }
    if (node.parent.start !== token.start) return undefined;
  }
  return undefined;
}

function isDeclaration(node: Node): boolean {
  return node.kind.endsWith("_declaration") && node.kind !== "variable_declaration";
}
