import { syntaxOf } from "../syntax/parse.js";
import type { Node } from "../syntax/tree/types.js";
import { unique } from "../base/collections.js";
import { isConditionalDirective } from "./symbols/member-syntax.js";
import { contains } from "../syntax/tree/queries.js";
import type { SourceMember } from "./symbols/symbols.js";

/** The `#if` condition that a declaration is compiled under; empty outside any. */
export function conditionOf(declaration: Node): string {
  return syntaxOf(declaration.file).conditionAt(declaration.end - 1);
}

/**
 * The condition under which a declaration is compiled and a member is not. It is empty where they are never compiled
 * together, and there is none where the member is always there.
 */
export function absenceOf(member: SourceMember, declaration: Node): string | undefined {
  const { owner } = member;
  const isOtherBranch = (node: Node): boolean =>
    !owner.modifiers.has("partial") &&
    owner.declarations.includes(declaration) &&
    !contains(declaration, node);
  const variants = member.declarations.map(({ node }) => node).filter((node) => !isOtherBranch(node));
  const conditions = unique(variants.map(conditionOf));
  const isEverywhere =
    conditions.some((each) => each === "" || each === conditionOf(declaration)) ||
    (conditions.length > 1 && variants.some(followsElse));
  return isEverywhere
    ? undefined
    : conditions.map((each) => `!(${each})`.replace(/\((\w+)\)$/, "$1")).join(" && ");
}

/** Whether a node is in the `#else` branch, which completes the branches before it. */
export function followsElse({ file, start }: Node): boolean {
  const before = syntaxOf(file).directives.filter(
    (each) => each.start < start && isConditionalDirective(each),
  );
  return before.at(-1)?.keyword === "else";
}
