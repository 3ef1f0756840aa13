import type { Node } from "../../syntax/types.js";
import type { Model } from "../model.js";
import { isSourceType, type NamedType, type Type } from "../symbols.js";
import { declaredNestedType } from "./nested-types.js";
import type { Using } from "./scopes.js";
import { targetOf, typeInNamespace, UNRESOLVED, type NamespaceOrType } from "./type-names.js";
import { isPolyfillPair } from "./variants.js";

/** The namespace or type that the usings of one level bring in under a name. An alias comes before the others. */
export function lookupInUsings(
  model: Model,
  usings: readonly Using[],
  at: Node,
  name: string,
  args: readonly Type[],
): NamespaceOrType {
  const alias = args.length === 0 ? usings.find((using) => using.alias === name) : undefined;
  if (alias) {
    const target = targetOf(model, alias, at);
    const unread: Type = { kind: "unread", name: alias.name, args: [] };
    return target.kind === "namespace" || target.kind === "type"
      ? { ...target, via: alias }
      : { kind: "type", type: unread, via: alias };
  }
  let found: { type: NamedType; via: Using } | undefined;
  for (const via of usings) {
    const type =
      via.kind === "alias" ? undefined : importedType(model, targetOf(model, via, at), at, name, args);
    if (!type || type.symbol === found?.type.symbol) continue;
    // A polyfill and the type that it stands in for are never compiled together.
    if (found && !isPolyfillPair(found.type.symbol, type.symbol)) return { kind: "ambiguous" };
    if (!found || isSourceType(type.symbol)) found = { type, via };
  }
  return found ? { kind: "type", ...found } : UNRESOLVED;
}

function importedType(
  model: Model,
  target: NamespaceOrType,
  at: Node,
  name: string,
  args: readonly Type[],
): NamedType | undefined {
  if (target.kind === "type" && target.type.kind === "named") {
    return declaredNestedType(model, target.type, at, name, args);
  }
  const symbol =
    target.kind === "namespace" ? typeInNamespace(model, at, target.name, name, args.length) : undefined;
  return symbol && { kind: "named", symbol, args };
}
