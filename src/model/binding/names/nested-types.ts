import type { Node } from "../../../syntax/tree/types.js";
import { admits } from "../../symbols/access.js";
import type { Model } from "../../model.js";
import type { NamedType, Type, TypeSymbol } from "../../symbols/symbols.js";
import { seenThrough, symbolOf } from "../../symbols/types.js";
import { codeHolder } from "./locals.js";
import { vantageOf } from "./simple-names.js";

/**
 * A nested type that a type declares or inherits. A class inherits none from its interfaces. It is asked for while
 * base lists are being bound, so it remembers nothing about the hierarchy.
 */
export function nestedType(
  model: Model,
  outer: Type,
  at: Node,
  name: string,
  args: readonly Type[],
): NamedType | undefined {
  if (outer.kind !== "named") return undefined;
  const holders = new Map<TypeSymbol | undefined, NamedType>().set(outer.symbol, outer);
  for (const holder of holders.values()) {
    const found = declaredNestedType(model, holder, at, name, args);
    if (found) return found;
    const { symbol } = holder;
    for (const parent of symbol.kind === "interface" ? symbol.interfaces : [symbol.base]) {
      const isNew = !holders.has(symbolOf(parent));
      const seen = parent && isNew ? seenThrough(holder, parent) : undefined;
      if (seen?.kind === "named" && seen.symbol.key !== "System.Object") holders.set(seen.symbol, seen);
    }
  }
  return undefined;
}

/** A nested type that a type itself declares. */
export function declaredNestedType(
  model: Model,
  holder: NamedType,
  at: Node,
  name: string,
  args: readonly Type[],
): NamedType | undefined {
  const symbol = holder.symbol.nestedType(name, args.length);
  if (!symbol || !isAccessible(model, symbol, holder.symbol, at)) return undefined;
  return { kind: "named", symbol, args: [...holder.args, ...args] };
}

function isAccessible(model: Model, nested: TypeSymbol, holder: TypeSymbol, at: Node): boolean {
  if (nested.access === "public") return true;
  // What a class derives from is not known until its base list is bound.
  if (nested.access.includes("protected") && codeHolder(at).kind === "base_list") return true;
  return admits(model, nested.access, holder, vantageOf(model, at));
}
