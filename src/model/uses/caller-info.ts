import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, omittedParameters } from "../binding/bindings.js";
import { CALLS } from "../binding/calls/calls.js";
import type { Model } from "../model.js";
import { attributeName } from "../symbols/attributes.js";

/** The attribute lists of a parameter that only ask the compiler to fill it in. */
export function callerAttributes(model: Model, parameter: Node): Node[] {
  return parameter
    .all("attribute_list")
    .filter((list) => list.all("attribute").every((each) => attributeName(model, each).startsWith("Caller")));
}

/** What the compiler fills in for a call from where it stands: `CallerMemberName`, `CallerFilePath` and the like. */
export function callerInfoOf(model: Model, node: Node): string[] {
  if (!CALLS.has(node.kind)) return [];
  return candidatesOf(bind(model, node))
    .flatMap(omittedParameters)
    .flatMap(({ attributes }) => attributes.filter((text) => text.startsWith("Caller")));
}
