import { memoize } from "../../base/memoize.js";
import { enclosing, valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { memberBinding } from "../binding/bindings.js";
import { isSpan } from "../binding/conversions/conversions.js";
import { elementType } from "../binding/expressions/language-patterns.js";
import { lookupMembers } from "../binding/names/member-lookup.js";
import { bindType } from "../binding/names/type-names.js";
import { boundMembersNamed } from "../hierarchy/dispatch.js";
import type { Model } from "../model.js";
import { attributeArguments, attributeName, attributeTexts } from "../symbols/attributes.js";
import { declaredParameter } from "../symbols/source-signature.js";
import type { BoundMember, Type } from "../symbols/symbols.js";
import { instanceType, symbolOf } from "../symbols/types.js";
import { sitesOfWords } from "../uses/uses.js";
import { call } from "./calls.js";
import { INVALID, operationOn, type Operation } from "./operation.js";

// A declaration can tell the compiler to call members by name, wherever its type is built.

const HANDLER_MEMBERS = ["AppendLiteral", "AppendFormatted"];

const TASK_BUILDER_MEMBERS = [
  ...["Create", "Task", "Start", "SetStateMachine", "SetResult", "SetException"],
  ...["AwaitOnCompleted", "AwaitUnsafeOnCompleted"],
];

const MARKS = ["InterpolatedStringHandler", "AsyncMethodBuilder", "CollectionBuilder"];

/** The attributes of the workspace that may name a builder. */
export const builderMarks = memoize((model: Model): readonly Node[] =>
  sitesOfWords(
    model,
    MARKS.flatMap((name) => [name, `${name}Attribute`]),
  ).flatMap((site) => enclosing(site, "attribute") ?? []),
);

/** A handler's members may be inherited. Those of a task's or a collection's builder must be its own. */
export function builderOperations(model: Model, attribute: Node): Operation[] {
  const mark = attributeName(model, attribute);
  if (!MARKS.includes(mark)) return [];
  const [first, second] = attribute.first("attribute_argument_list")?.namedChildren.map(valueOf) ?? [];
  const [written, around] = [first?.get("type"), model.typeAround(attribute)];
  if (!written) {
    const handler = around && instanceType(around);
    return handler
      ? HANDLER_MEMBERS.map((name) => needs(handler, name, lookupMembers(model, handler, { name }).members))
      : [];
  }
  const builder = bindType(model, written);
  const attributes = attributeTexts(model, attribute.parent?.parent ?? attribute);
  const names = second ? attributeArguments({ attributes }, mark).flat() : TASK_BUILDER_MEMBERS;
  return names.map((name) => needs(builder, name, boundMembersNamed(builder, name)));
}

function needs(type: Type, name: string, members: readonly BoundMember[]): Operation {
  const candidates = members
    .filter(({ member }) => member.access !== "private")
    .map((each) => memberBinding(each, type));
  return operationOn(
    "call",
    name,
    { type },
    candidates.length > 0 ? { kind: "member", candidates } : INVALID,
  );
}

/** A `params` parameter of a collection class is filled by `Add`. */
export function paramsOperations(model: Model, parameter: Node): Operation[] {
  const written = parameter.get("type");
  if (!written || written.kind === "array_type" || !declaredParameter(model, parameter).isParams) return [];
  const type = bindType(model, written);
  if (type.kind !== "named" || isSpan(type) || symbolOf(type)?.kind === "interface") return [];
  return [call(model, { type }, "Add", parameter, [{ type: elementType(model, type), refKind: "" }])];
}
