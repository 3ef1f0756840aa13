import { argumentNodes, callOf } from "../../src/model/binding/calls/calls.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { Model } from "../../src/model/model.js";
import { nameOf, valueOf, wrapped } from "../../src/syntax/tree/queries.js";
import { isSourceMember, type Parameter, type SourceMember } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { recipientsOf } from "../../src/model/flow/value-use.js";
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
  const isHandedOn = (site: Node): boolean =>
    recipientsOf(model, wrapped(site)).some(
      (next) =>
        isSourceMember(next.member) &&
        nullExpectation(model, next.member, next.parameter, [...callers, parameter]),
    );
  return uses.every(isHandedOn) ? uses[0] : undefined;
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
