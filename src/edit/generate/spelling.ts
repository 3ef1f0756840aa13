import { bind } from "../../model/binding/bind.js";
import { argumentNodes, callOf } from "../../model/binding/calls/calls.js";
import { codeHolder } from "../../model/binding/names/locals.js";
import type { Model } from "../../model/model.js";
import {
  contains,
  enclosing,
  isInNameof,
  nameOf,
  receiverOf,
  valueOf,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import { sitesNamed } from "../../model/uses/uses.js";
import { valueUseOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { insertAfter, insertBefore, replace, type Patch } from "../code.js";
import { identifier } from "./type-code.js";
import { omittedParameters } from "../../model/binding/bindings.js";
import { attributeArguments, isInNullPromise } from "../../model/symbols/attributes.js";

/** `nameof(field)` as the string that it is, except in an attribute that tells the compiler of the member. */
export function nameofAsLiteral(model: Model, site: Node): Patch | undefined {
  const argument = wholeNameOf(site).parent;
  const call = argument?.kind === "argument" && isInNameof(site) ? argument.parent?.parent : undefined;
  if (!call || isInNullPromise(model, site)) return undefined;
  const hole =
    call.parent?.kind === "interpolation" && valueOf(call.parent).kind === "interpolation_brace"
      ? call.parent
      : undefined;
  return hole?.namedChildren.length === 3 ? replace(hole, nameOf(site)) : replace(call, `"${nameOf(site)}"`);
}

/** Spells out the names and texts that the compiler takes from an expression. */
export function keepSpelling(model: Model, site: Node): Patch[] {
  return [...keepInferredName(model, site), ...keepCapturedText(model, site)];
}

/** `new { x }` and `(x, y)` name their parts after what they are given. */
function keepInferredName(model: Model, site: Node): Patch[] {
  const whole = wholeNameOf(site);
  const { parent } = whole;
  if (parent?.kind === "anonymous_object_creation_expression") {
    const isNamed = parent.children[parent.children.indexOf(whole) - 1]?.kind === "=";
    return isNamed ? [] : [insertBefore(whole, `${site.text} = `)];
  }
  const isTuplePart =
    parent?.kind === "argument" && parent.parent?.kind === "tuple_expression" && !parent.get("name");
  if (!isTuplePart || valueUseOf(site) !== "read") return [];
  const readsPart = (other: Node): boolean =>
    contains(codeHolder(site), other) &&
    !!receiverOf(other) &&
    ["none", "unknown"].includes(bind(model, other).kind);
  return sitesNamed(nameOf(site), [site.file]).some(readsPart) ? [insertBefore(whole, `${site.text}: `)] : [];
}

/** A `[CallerArgumentExpression]` parameter receives an argument's text, so the call is given the old text. */
function keepCapturedText(model: Model, node: Node): Patch[] {
  const argument = enclosing(node, "argument");
  if (!argument) return [];
  const call = callOf(argument);
  const binding = call && bind(model, call);
  const outer = keepCapturedText(model, argument);
  // The text of a failed assertion is for the developer, who wants the code as it now reads.
  if (!call || binding?.kind !== "member" || binding.member.owner.namespace === "System.Diagnostics")
    return outer;
  const args = argumentNodes(call);
  const captured = binding.passed[args.indexOf(argument)]?.parameter.name;
  const parameter = omittedParameters(binding).find((each) =>
    attributeArguments(each, "CallerArgumentExpression").some(([name]) => name === captured),
  );
  const text = JSON.stringify(valueOf(argument).text);
  return parameter
    ? [...outer, insertAfter(args.at(-1) ?? argument, `, ${identifier(parameter.name)}: ${text}`)]
    : outer;
}
