import { memoize } from "../base/memoize.js";
import { codeLinesOf } from "../syntax/code-lines.js";
import { tokensOf } from "../syntax/tree/tokens.js";
import { firstFrom } from "../syntax/tree/trivia.js";
import type { Node } from "../syntax/tree/types.js";

/** How alike code must be: the same but for its spelling, or also but for constants and types. */
export type Likeness = "same" | "similar";

const SPELLING = /\b(private|readonly)\b|\bthis\.| = (null|0|false)(?=;)/g;
const VARIABLE = /(?<![\w."])[a-z_]\w*/g;
const CONSTANT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|\b\d[\w.]*|\b(?:true|false)\b/g;

/**
 * The lines of code of a member, each without what copies may differ in. They only say where copies are worth looking
 * for, and so need no body to be parsed.
 */
export function linePrintsOf(member: Node, likeness: Likeness): readonly string[] {
  return (likeness === "same" ? samePrints : similarPrints)(member);
}

/** A line that one member has twice is two different lines. */
export function numbered(prints: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return prints.map((line) => {
    const count = counts.get(line) ?? 0;
    counts.set(line, count + 1);
    return `${count} ${line}`;
  });
}

function printsOf({ file, start, end }: Node, blur: (line: string) => string): string[] {
  const all = codeLinesOf(file);
  return all.slice(firstFrom(all, start), firstFrom(all, end)).map((span) => {
    const line = blur(file.text.slice(span.start, span.end).replaceAll(SPELLING, ""));
    return line.replaceAll(VARIABLE, "x").replaceAll(/[\s(){}]/g, "");
  });
}

const samePrints = memoize((member: Node) => printsOf(member, (line) => line));

const similarPrints = memoize((member: Node) => {
  const own = headerNames(member.parent?.parent ?? member);
  return printsOf(member, (line) =>
    line.replaceAll(CONSTANT, "0").replaceAll(/\w+/g, (word) => (own.has(word) ? "T" : word)),
  );
});

/** A class's own name and those in its base list, which are the types that its copies differ in. */
const headerNames = memoize((declaration: Node): ReadonlySet<string> => {
  const parts = [declaration.get("name") ?? [], declaration.all("base_list")].flat();
  return new Set(parts.flatMap(tokensOf).flatMap((token) => (token.kind === "identifier" ? token.text : [])));
});
