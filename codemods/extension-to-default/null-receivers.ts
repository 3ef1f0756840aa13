import { bind } from "../../src/model/binding/bind.js";
import { argumentNodes, bindCall, callOf } from "../../src/model/binding/calls/calls.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { Model } from "../../src/model/model.js";
import { nameOf, valueOf, wrapped } from "../../src/syntax/tree/queries.js";
import { isSourceMember, type Parameter, type SourceMember } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { parameterUses } from "../../src/edit/generate/parameters.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** The place that shows that a method expects null: it declares or tests for it, or only hands the value to one that does. */
export function nullExpectation(
  model: Model,
  member: SourceMember,
  parameter: Parameter,
  callers: readonly Parameter[] = [],
): Node | undefined {
  if (parameter.type.annotated || parameter.attributes.some((text) => /Null/.test(text)))
    return member.nameNode;
  const uses = parameterUses(model, member, parameter);
  const test = uses.find((site) => isTestedForNull(model, site, parameter));
  if (test || callers.includes(parameter)) return test;
  const isHandedOn = (site: Node): boolean => {
    const taker = takerOf(model, wrapped(site));
    return !!taker && !!nullExpectation(model, taker.member, taker.parameter, [...callers, parameter]);
  };
  return uses.every(isHandedOn) ? uses[0] : undefined;
}

/** The parameter that a value is passed to, as an argument or as the receiver of an extension. */
function takerOf(model: Model, value: Node): { member: SourceMember; parameter: Parameter } | undefined {
  const holder = value.parent ?? value;
  const call = holder.kind === "argument" ? callOf(holder) : undefined;
  const binding = call
    ? bindCall(model, call)
    : holder.kind === "member_access_expression"
      ? bind(model, holder)
      : undefined;
  if (binding?.kind !== "member" || !isSourceMember(binding.member)) return undefined;
  const { member, passed, isReduced } = binding;
  const parameter = call
    ? passed[argumentNodes(call).indexOf(holder)]?.parameter
    : isReduced
      ? member.parameters[0]
      : undefined;
  return parameter && { member, parameter };
}

function isTestedForNull(model: Model, site: Node, parameter: Parameter): boolean {
  const value = wrapped(site);
  const { parent } = value;
  const isOwnType = (written: Node | undefined): boolean =>
    !!written &&
    (written.text === "object" || symbolOf(bindType(model, written)) === symbolOf(parameter.type));
  switch (parent?.kind) {
    case "cast_expression":
      return isTestedForNull(model, parent, parameter);
    case "is_expression":
      return isOwnType(valueOf(parent));
    case "conditional_access_expression":
      return value.field === "condition";
    case "binary_expression":
      return parent.first("??")
        ? value.field === "left"
        : parent.namedChildren.some(({ kind }) => /^(null_literal|default_expression)$/.test(kind));
    case "is_pattern_expression": {
      const pattern = valueOf(parent);
      const tested = pattern.kind === "negated_pattern" ? valueOf(pattern) : pattern;
      return (
        /\bnull\b/.test(pattern.text) ||
        tested.text.startsWith("{") ||
        isOwnType(tested.get("type") ?? (tested.kind === "constant_pattern" ? valueOf(tested) : undefined))
      );
    }
    case "switch_expression":
    case "switch_statement":
      return /\bnull\s*(=>|:)/.test(parent.text);
    case "argument": {
      const call = callOf(parent);
      const name = nameOf(call?.get("function"));
      return (
        /Null/.test(name) ||
        (/Equals$/.test(name) && !!call && argumentNodes(call).some(({ text }) => text === "null"))
      );
    }
    default:
      return false;
  }
}
