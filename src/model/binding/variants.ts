import type { Node } from "../../syntax/tree/types.js";
import { isWrittenTwice } from "../symbols/member-syntax.js";
import {
  isSourceMember,
  isSourceType,
  type Member,
  type TypeSymbol,
  type NamedType,
  type Type,
} from "../symbols/symbols.js";
import { nearestAncestor } from "./names/ancestors.js";
import { memoize } from "../../base/memoize.js";
import { conditionAt } from "../conditions.js";
import type { Condition } from "../../syntax/preprocessor/conditions.js";
import { anyOf, excludes, implies, impliesAny } from "../../syntax/preprocessor/logic.js";
import { librarySymbol } from "../symbols/library-symbols.js";
import { libraryOf } from "../../metadata/library.js";

/** The `compilation_unit` of the view that a node is in. */
export const viewOf = nearestAncestor(() => false);

/** When any declaration of a type is compiled. */
const typeCondition = memoize((symbol: TypeSymbol): Condition | undefined =>
  anyOf(symbol.declarations.map((declaration) => conditionAt(declaration.get("name") ?? declaration))),
);

const anyVariant = memoize((member: Member): Condition | undefined => {
  const condition = anyOf(member.declarations.map(({ name }) => conditionAt(name)));
  return !member.isExtension && implies(typeCondition(member.owner), condition) ? undefined : condition;
});

/** When a member is compiled, unless that is whenever its type is. Most stand under no `#if`, which is quick to see. */
function memberCondition(member: Member | undefined): Condition | undefined {
  return member && isSourceMember(member) && conditionAt(member.nameNode) ? anyVariant(member) : undefined;
}

/** Whether every configuration that compiles a site, and a rival member, compiles a member too. */
export function isAlwaysCompiled(member: Member, site: Node | undefined, rival?: Member): boolean {
  const needed = memberCondition(member);
  if (!needed) return true;
  const owner = member.isExtension ? undefined : typeCondition(member.owner);
  return impliesAny([site && conditionAt(site), memberCondition(rival), owner], [needed]);
}

export function isTypeAlwaysCompiled(type: TypeSymbol, site: Node): boolean {
  return implies(conditionAt(site), typeCondition(type));
}

/** Whether no configuration compiles both a member and a site. */
export function isNeverCompiled(member: Member, site: Node | undefined): boolean {
  const condition = memberCondition(member);
  return !!condition && !!site && excludes(condition, conditionAt(site));
}

/** Whether one of two types is declared under `#if` to stand in for the other, on targets that lack it. */
export function isPolyfillPair(one: TypeSymbol, other: TypeSymbol): boolean {
  if (one.name !== other.name || one.arity !== other.arity) return false;
  return isSourceType(one) !== isSourceType(other) && !!typeCondition(isSourceType(one) ? one : other);
}

/** The compiled type that a site gets in the configurations which leave out the workspace's type of the same name. */
export function polyfilledAt(type: Type | undefined, site: Node): NamedType | undefined {
  if (type?.kind !== "named" || !isSourceType(type.symbol) || isTypeAlwaysCompiled(type.symbol, site))
    return undefined;
  const { qualifiedName, arity } = type.symbol;
  const symbol = librarySymbol(libraryOf(site.project), arity ? `${qualifiedName}\`${arity}` : qualifiedName);
  return symbol && { ...type, symbol };
}

/** The declarations that a site may see of a member that is written in several `#if` branches; else none. */
export function variantsSeen(member: Member, site: Node): Node[] {
  if (member.declarations.length < 2 || !isSourceMember(member) || !isWrittenTwice(member)) return [];

  return member.declarations
    .filter(({ name }) => !excludes(conditionAt(name), conditionAt(site)))
    .filter(({ node }) => node.file !== site.file || viewOf(node) === viewOf(site))
    .map(({ node }) => node);
}
