import { not, allOf, impliesAny } from "../syntax/preprocessor/logic.js";
import { syntaxOf } from "../syntax/parse.js";
import type { Node, Place } from "../syntax/tree/types.js";
import { contains } from "../syntax/tree/queries.js";
import type { SourceMember, TypeSymbol } from "./symbols/symbols.js";
import { ALWAYS, type Condition } from "../syntax/preprocessor/conditions.js";

/** The `#if` condition at the start of a place; none outside any. */
export function conditionAt({ file, start }: Place): Condition | undefined {
  return syntaxOf(file).conditionAt(start);
}

/** The `#if` condition that a declaration is compiled under; none outside any. */
export function conditionOf(declaration: Node): Condition | undefined {
  return syntaxOf(declaration.file).conditionAt(declaration.end - 1);
}

/**
 * The condition under which a declaration is compiled and a member is not. It is `ALWAYS` where they are never compiled
 * together, and there is none where the member is always there.
 */
export function absenceOf(member: SourceMember, declaration: Node): Condition | undefined {
  const isBranch = branchDeclarations(member.owner).includes(declaration);
  const variants = member.declarations
    .map(({ node }) => node)
    .filter((node) => !isBranch || contains(declaration, node));
  if (coversDeclaration(variants, declaration)) return undefined;
  return allOf(variants.flatMap((variant) => conditionOf(variant) ?? []).map(not)) ?? ALWAYS;
}

/** A type that is not partial has one declaration for each `#if` branch. The parts of a partial one are no branches. */
export function branchDeclarations({ modifiers, declarations }: TypeSymbol): readonly Node[] {
  return modifiers.has("partial") ? [] : declarations;
}

/** Whether one of some nodes is compiled whenever a declaration is. */
export function coversDeclaration(nodes: readonly Node[], declaration: Node): boolean {
  return impliesAny([conditionOf(declaration)], nodes.map(conditionOf));
}
