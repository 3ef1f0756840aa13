import type { Node } from "../../syntax/types.js";
import { resultType } from "../dispatch.js";
import { allSupertypes } from "../hierarchy.js";
import type { Model } from "../model.js";
import { isRecord, type Type } from "../symbols.js";
import { agreedType, isNamed, keywordOf, partsOf, seenThrough, tupleElements, UNKNOWN } from "../types.js";
import { candidatesOf } from "./bindings.js";
import { outsideResult, valueType } from "./expression-type.js";
import { lookupMembers } from "./member-lookup.js";
import { callMember } from "./calls.js";

/** The type of a property, or the result of a method with no required arguments, that the language finds by name. */
function patternMember(model: Model, type: Type | undefined, name: string): Type | undefined {
  const members = type ? lookupMembers(model, type, { name }).members : [];
  const found = members.find(
    ({ member }) => member.access === "public" && member.parameters.every((each) => each.defaultValue),
  );
  return found && resultType(found);
}

/** The type of the variable of a `foreach` over a collection. */
export function elementType(model: Model, collection: Type, isAsync = false): Type {
  if (collection.kind === "array") return collection.element;
  if (keywordOf(collection) === "string") return model.framework("char");
  const enumerator = patternMember(model, collection, isAsync ? "GetAsyncEnumerator" : "GetEnumerator");
  const current = patternMember(model, enumerator, "Current");
  if (current) return current;
  const supertypes = allSupertypes(model, collection);
  const generic = supertypes.find((each) =>
    isNamed(each, `System.Collections.Generic.I${isAsync ? "Async" : ""}Enumerable\`1`),
  );
  if (generic) return partsOf(generic)[0] ?? UNKNOWN;
  const isPlain = supertypes.some((each) => isNamed(each, "System.Collections.IEnumerable"));
  return isPlain && supertypes.every(({ kind }) => kind === "named")
    ? model.framework("object")
    : outsideResult([collection]);
}

export function awaitedType(model: Model, awaitable: Type): Type {
  return (
    patternMember(model, patternMember(model, awaitable, "GetAwaiter"), "GetResult") ??
    outsideResult([awaitable])
  );
}

/** The type of one of the parts that a value is deconstructed into. */
export function deconstructedType(model: Model, type: Type, at: Node, index: number, count: number): Type {
  const elements = tupleElements(type);
  if (elements) return elements[index] ?? UNKNOWN;
  const outs = Array.from({ length: count }, () => ({ type: UNKNOWN, refKind: "out" as const }));
  const candidates = candidatesOf(callMember(model, type, "Deconstruct", at, outs));
  if (candidates.length) return agreedType(candidates.map(({ passed }) => passed[index]?.type ?? UNKNOWN));
  if (type.kind !== "named" || !isRecord(type.symbol)) return UNKNOWN;
  const primary = type.symbol
    .membersNamed(".ctor")
    .find(({ declarations }) => declarations[0]?.node.kind === "parameter_list");
  return seenThrough(type, primary?.parameters[index]?.type ?? UNKNOWN);
}

/** The type of `value[^1]` or `value[1..]` where no indexer takes an `Index` or `Range`. */
export function implicitIndexType(model: Model, type: Type, at: Node, index: Type): Type | undefined {
  if (isNamed(index, "System.Range")) return keywordOf(type) === "string" ? type : patternSlice(model, type);
  if (!isNamed(index, "System.Index")) return undefined;
  const byNumber = callMember(model, type, "this[]", at, [{ type: model.framework("int"), refKind: "" }]);
  return byNumber.kind === "member" ? valueType(byNumber) : undefined;
}

function patternSlice(model: Model, type: Type): Type | undefined {
  const [slice] = lookupMembers(model, type, { name: "Slice" }).members;
  return slice && resultType(slice);
}
