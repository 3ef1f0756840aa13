import { libraryOf } from "../../../metadata/library.js";
import { namespaceOf } from "../../../metadata/type-index.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { isSourceType, type NamedType, type Type } from "../../symbols/symbols.js";
import { declaredNestedType } from "./nested-types.js";
import type { Using } from "./scopes.js";
import { targetOf, typeInNamespace, UNRESOLVED, type NamespaceOrType } from "./type-names.js";
import { isPolyfillPair } from "../variants.js";

/** The namespace or type that the usings of one level bring in under a name. An alias comes before the others. */
export function lookupInUsings(
  model: Model,
  usings: readonly Using[],
  at: Node,
  name: string,
  args: readonly Type[],
): NamespaceOrType {
  if (usings.length === 0) return UNRESOLVED;
  const alias = args.length === 0 ? usings.find((using) => using.alias === name) : undefined;
  if (alias) {
    const target = targetOf(model, alias, at);
    const unread: Type = { kind: "unread", name: alias.name, args: [] };
    return target.kind === "namespace" || target.kind === "type"
      ? { ...target, via: alias }
      : { kind: "type", type: unread, via: alias };
  }
  let found: { type: NamedType; via: Using } | undefined;
  const homes = namespacesDeclaring(model, at, name);
  for (const via of usings) {
    if (via.kind === "alias" || !mayImportFrom(via, homes)) continue;
    const type = importedType(model, targetOf(model, via, at), at, name, args);
    if (!type || type.symbol === found?.type.symbol) continue;
    // A polyfill and the type that it stands in for are never compiled together.
    if (found && !isPolyfillPair(found.type.symbol, type.symbol)) return { kind: "ambiguous" };
    if (!found || isSourceType(type.symbol)) found = { type, via };
  }
  return found ? { kind: "type", ...found } : UNRESOLVED;
}

/**
 * Whether a using may bring in something from one of some namespaces. The last part of a dotted name tells without
 * binding it, which a trial edit would have to do anew for each using of each file.
 */
export function mayImportFrom({ ending }: Using, namespaces: readonly string[]): boolean {
  if (ending === undefined) return true;
  for (const namespace of namespaces) if (namespace.endsWith(ending)) return true;
  return false;
}

function namespacesDeclaring(model: Model, at: Node, name: string): string[] {
  const compiled = libraryOf(at.project).typesNamed(name).map(namespaceOf);
  return [...model.topLevelTypes(name).map(({ namespace }) => namespace), ...compiled];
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
