import { groupBy } from "../../../base/collections.js";
import { allSupertypes, supertypesOf } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { isRecord, type Type, type TypeSymbol } from "../../symbols/symbols.js";
import { instanceType, seenThrough, symbolOf } from "../../symbols/types.js";
import { memoize } from "../../../base/memoize.js";

const EQUATABLE = "System.IEquatable`1";

/** The supertypes of a type by their simple names. Those that are unread have none here. */
const supertypesByName = memoize((symbol: TypeSymbol) =>
  groupBy(supertypesOf(instanceType(symbol)), (each) => symbolOf(each)?.name),
);

/**
 * Those among a type and its supertypes that can matter to a conversion to a target: the ones with the target's
 * name, and the unread ones. `object` is left out for an interface.
 */
export function supertypesToward(model: Model, type: Type, target: Type): readonly Type[] {
  if (type.kind !== "named") return allSupertypes(model, type);
  const table = supertypesByName(type.symbol);
  const alike = target.kind === "named" ? (table.get(target.symbol.name) ?? []) : [];
  const implied = symbolOf(target)?.key === EQUATABLE ? recordInterfaces(model, type.symbol) : [];
  const found = [...alike, ...implied, ...(table.get(undefined) ?? [])];
  return type.args.length > 0 ? found.map((each) => seenThrough(type, each)) : found;
}

/** A record implements `IEquatable` of itself without listing it. */
function recordInterfaces(model: Model, symbol: TypeSymbol): Type[] {
  return supertypesOf(instanceType(symbol))
    .filter((each) => each.kind === "named" && isRecord(each.symbol))
    .map((each) => model.framework(EQUATABLE, each));
}
