import type { Node } from "../../syntax/tree/types.js";
import { EMPTY } from "../../base/collections.js";
import { isWrittenTwice } from "../symbols/member-syntax.js";
import { isSourceMember, isSourceType, type Member, type TypeSymbol } from "../symbols/symbols.js";
import { nearestAncestor } from "./names/ancestors.js";
import { memoize } from "../../base/memoize.js";
import { conditionAt } from "../conditions.js";

/** The `compilation_unit` of the view that a node is in. */
export const viewOf = nearestAncestor(() => false);

/** The terms that `&&` joins in the `#if` condition of a node. */
function termsAt(node: Node | undefined): string[] {
  const condition = node && conditionAt(node);
  if (!condition) return [];
  const terms = [""];
  let depth = 0;
  for (const token of condition.split(/( && | \|\| |[()])/)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth === 0 && token === " || ") return [`(${condition})`];
    terms.push(depth === 0 && token === " && " ? "" : terms.pop() + token);
  }
  return terms;
}

function negation(term: string): string {
  return term.startsWith("!") ? term.slice(1) : `!${term}`;
}

/** The terms that hold wherever any of some declarations is compiled. */
function sharedTerms(declarations: readonly Node[]): string[] {
  const [first = [], ...others] = declarations.map(termsAt);
  return first.filter((term) => others.every((terms) => terms.includes(term)));
}

const typeTerms = memoize((symbol: TypeSymbol): readonly string[] =>
  sharedTerms(symbol.declarations.map((declaration) => declaration.get("name") ?? declaration)),
);

/** What must hold for a member to be compiled, beyond what must hold for its type. */
const memberTerms = memoize((member: Member): readonly string[] => {
  const terms = sharedTerms(member.declarations.map(({ name }) => name));
  return terms.length === 0 || member.isExtension
    ? terms
    : terms.filter((term) => !typeTerms(member.owner).includes(term));
});

/** Most members stand under no `#if`, which is quicker to see than to remember. */
function termsOf(member: Member): readonly string[] {
  const isUnderIf = isSourceMember(member) && conditionAt(member.nameNode);
  return isUnderIf ? memberTerms(member) : EMPTY;
}

/** Whether every configuration that compiles a site, and a rival member, compiles a member too. */
export function isAlwaysCompiled(member: Member, site: Node | undefined, rival?: Member): boolean {
  const needed = termsOf(member);
  if (needed.length === 0) return true;
  const given = [...termsAt(site), ...(rival ? memberTerms(rival) : [])];
  return needed.every((term) => given.includes(term));
}

export function isTypeAlwaysCompiled(type: TypeSymbol, site: Node): boolean {
  return typeTerms(type).every((term) => termsAt(site).includes(term));
}

/** Whether every configuration that compiles a site compiles a node too. */
export function isCompiledWith(node: Node, site: Node): boolean {
  return termsAt(node).every((term) => termsAt(site).includes(term));
}

/** Whether a member and a site are in opposite branches of `#if`. */
export function isNeverCompiled(member: Member, site: Node | undefined): boolean {
  return termsOf(member).some((term) => termsAt(site).includes(negation(term)));
}

/** Whether one of two types is declared under `#if` to stand in for the other, on targets that lack it. */
export function isPolyfillPair(one: TypeSymbol, other: TypeSymbol): boolean {
  if (one.name !== other.name || one.arity !== other.arity) return false;
  return isSourceType(one) !== isSourceType(other) && typeTerms(isSourceType(one) ? one : other).length > 0;
}

/** The declarations that a site may see of a member that is written in several `#if` branches; else none. */
export function variantsSeen(member: Member, site: Node): Node[] {
  if (member.declarations.length < 2 || !isSourceMember(member) || !isWrittenTwice(member)) return [];
  const given = termsAt(site);
  return member.declarations
    .filter(({ name }) => !termsAt(name).some((term) => given.includes(negation(term))))
    .filter(({ node }) => node.file !== site.file || viewOf(node) === viewOf(site))
    .map(({ node }) => node);
}
