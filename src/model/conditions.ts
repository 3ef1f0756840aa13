import { syntaxOf } from "../syntax/parse.js";
import type { Node, Place } from "../syntax/tree/types.js";
import { unique } from "../base/collections.js";
import { isConditionalDirective } from "./symbols/member-syntax.js";
import { contains } from "../syntax/tree/queries.js";
import type { SourceMember, TypeSymbol } from "./symbols/symbols.js";

/** The `#if` condition at the start of a place; empty outside any. */
export function conditionAt({ file, start }: Place): string {
  return syntaxOf(file).conditionAt(start);
}

/** The `#if` condition that a declaration is compiled under; empty outside any. */
export function conditionOf(declaration: Node): string {
  return syntaxOf(declaration.file).conditionAt(declaration.end - 1);
}

/**
 * The condition under which a declaration is compiled and a member is not. It is empty where they are never compiled
 * together, and there is none where the member is always there.
 */
export function absenceOf(member: SourceMember, declaration: Node): string | undefined {
  const isBranch = branchDeclarations(member.owner).includes(declaration);
  const variants = member.declarations
    .map(({ node }) => node)
    .filter((node) => !isBranch || contains(declaration, node));
  const conditions = unique(variants.map(conditionOf));
  const isEverywhere = conditions.includes("") || coversDeclaration(variants, declaration);
  return isEverywhere
    ? undefined
    : conditions.map((each) => `!(${each})`.replace(/\((\w+)\)$/, "$1")).join(" && ");
}

/** A type that is not partial has one declaration for each `#if` branch. The parts of a partial one are no branches. */
export function branchDeclarations({ modifiers, declarations }: TypeSymbol): readonly Node[] {
  return modifiers.has("partial") ? [] : declarations;
}

/** Whether one of some nodes is compiled whenever a declaration is. */
export function coversDeclaration(nodes: readonly Node[], declaration: Node): boolean {
  return nodes.map(conditionOf).includes(conditionOf(declaration)) || fillsAllBranches(nodes);
}

export function fillsAllBranches(nodes: readonly Node[]): boolean {
  return unique(nodes.map(conditionOf)).length > 1 && nodes.some(followsElse);
}

/** Whether a node is in the `#else` branch, which completes the branches before it. */
function followsElse({ file, start }: Node): boolean {
  const before = syntaxOf(file).directives.filter(
    (each) => each.start < start && isConditionalDirective(each),
  );
  return before.at(-1)?.keyword === "else";
}
