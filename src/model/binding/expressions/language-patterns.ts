import type { Node } from "../../../syntax/tree/types.js";
import { resultType } from "../../hierarchy/dispatch.js";
import { allSupertypes } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { isRecord, type BoundMember, type Type } from "../../symbols/symbols.js";
import {
  agreedType,
  isNamed,
  keywordOf,
  partsOf,
  seenThrough,
  tupleElements,
  UNKNOWN,
} from "../../symbols/types.js";
import type { Argument } from "../calls/arguments.js";
import { candidatesOf } from "../bindings.js";
import { callMember } from "../calls/calls.js";
import { valueType } from "./expression-type.js";
import { lookupMembers, lookupTypes } from "../names/member-lookup.js";
import { outsideResult } from "../unread.js";

/** The type of a property, or the result of a method with no required arguments, that the language finds by name. */
function patternMember(model: Model, type: Type | undefined, name: string): Type | undefined {
  const members = type ? lookupMembers(model, type, { name }).members : [];
  const found = members.find(
    ({ member }) => member.access === "public" && member.parameters.every((each) => each.defaultValue),
  );
  return found && resultType(found);
}

/** The result of a call that the language makes at a node, where extension methods count too. */
function callResult(
  model: Model,
  type: Type,
  name: string,
  at: Node,
  args: readonly Argument[] = [],
): Type | undefined {
  const binding = callMember(model, type, name, at, args);
  return binding.kind === "member" ? valueType(binding) : undefined;
}

/** The type of the variable of a `foreach` over a collection. */
export function elementType(model: Model, collection: Type): Type {
  return ownElementType(model, collection, false) ?? outsideResult([collection]);
}

/** The same at a loop, where the enumerator may come from an extension method. */
export function iterationType(model: Model, collection: Type, loop: Node): Type {
  const isAsync = !!loop.first("await");
  const byExtension = (): Type | undefined =>
    patternMember(model, callResult(model, collection, enumeratorMethod(isAsync), loop), "Current");
  return ownElementType(model, collection, isAsync) ?? byExtension() ?? outsideResult([collection]);
}

export function enumeratorMethod(isAsync: boolean): string {
  return isAsync ? "GetAsyncEnumerator" : "GetEnumerator";
}

function ownElementType(model: Model, collection: Type, isAsync: boolean): Type | undefined {
  if (collection.kind === "array") return collection.element;
  if (keywordOf(collection) === "string") return model.framework("char");
  const current = patternMember(
    model,
    patternMember(model, collection, enumeratorMethod(isAsync)),
    "Current",
  );
  if (current) return current;
  // An unread base class may have an enumerator of its own.
  if (lookupTypes(model, collection).some(({ kind }) => kind === "unread")) return undefined;
  const supertypes = allSupertypes(model, collection);
  const name = `System.Collections.Generic.I${isAsync ? "Async" : ""}Enumerable\`1`;
  const generic = supertypes.find((each) => isNamed(each, name));
  if (generic) return partsOf(generic)[0];
  const isPlain = supertypes.some((each) => isNamed(each, "System.Collections.IEnumerable"));
  return isPlain && supertypes.every(({ kind }) => kind !== "unread") ? model.framework("object") : undefined;
}

export function awaitedType(model: Model, awaitable: Type, at: Node): Type {
  const awaiter =
    patternMember(model, awaitable, "GetAwaiter") ?? callResult(model, awaitable, "GetAwaiter", at);
  return patternMember(model, awaiter, "GetResult") ?? outsideResult([awaitable]);
}

/** The type of one of the parts that a value is deconstructed into. */
export function deconstructedType(model: Model, type: Type, at: Node, index: number, count: number): Type {
  const elements = tupleElements(type) ?? positionalTypes(positionalRecord(model, type, count));
  if (elements) return elements[index] ?? UNKNOWN;
  const outs = Array.from({ length: count }, (): Argument => ({ type: UNKNOWN, refKind: "out" }));
  const binding = callMember(model, type, "Deconstruct", at, outs);
  if (binding.kind === "unresolved" && type.kind === "unread") return outsideResult([type]);
  return agreedType(candidatesOf(binding).map(({ passed }) => passed[index]?.type ?? UNKNOWN));
}

function positionalTypes(primary: BoundMember | undefined): Type[] | undefined {
  return primary?.member.parameters.map((part) => seenThrough(primary.owner, part.type));
}

/** The primary constructor from which the compiler writes the `Deconstruct` that a record has or inherits. */
export function positionalRecord(model: Model, type: Type, count: number): BoundMember | undefined {
  for (const owner of lookupTypes(model, type)) {
    if (owner.kind !== "named" || !isRecord(owner.symbol)) return undefined;
    if (owner.symbol.membersNamed("Deconstruct").some(({ parameters }) => parameters.length === count))
      return undefined;
    const member = owner.symbol
      .membersNamed(".ctor")
      .find(({ declarations }) => declarations[0]?.node.kind === "parameter_list");
    if (member?.parameters.length === count) return { member, owner };
  }
  return undefined;
}

/** The type of an element that a list pattern tests. */
export function listElementType(model: Model, list: Type, at: Node): Type {
  if (list.kind === "array") return list.element;
  const indexed = (name: string): Type | undefined =>
    callResult(model, list, "this[]", at, [{ type: model.framework(name), refKind: "" }]);
  return indexed("System.Index") ?? indexed("int") ?? outsideResult([list]);
}

/** The type of the part that the `..` of a list pattern tests. */
export function sliceType(model: Model, list: Type, at: Node): Type {
  if (list.kind === "array" || keywordOf(list) === "string") return list;
  const range: Argument = { type: model.framework("System.Range"), refKind: "" };
  const number: Argument = { type: model.framework("int"), refKind: "" };
  return (
    callResult(model, list, "this[]", at, [range]) ??
    callResult(model, list, "Slice", at, [number, number]) ??
    outsideResult([list])
  );
}
