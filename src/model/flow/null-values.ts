import type { Node } from "../../syntax/tree/types.js";
import { expectedType } from "../binding/expressions/expected-type.js";
import type { Model } from "../model.js";
import { after, valueOf } from "../../syntax/tree/queries.js";
import { expressionOf, valueUseOf, recipientsOf } from "./value-use.js";
import { bindType } from "../binding/names/type-names.js";
import { symbolOf, isValueType } from "../symbols/types.js";
import type { Type } from "../symbols/symbols.js";
import { hasToken, tokenTextOf } from "../../syntax/tree/tokens.js";
import { nullStateOf } from "./null-state.js";

/** Whether the compiler takes it that an expression may be null where it stands. */
export function givesNull(model: Model, expression: Node): boolean {
  return nullStateOf(model, expression) === "maybe-null";
}

/** Whether the compiler may know after a site that the variable which it names is not null. */
export function rulesOutNull(model: Model, site: Node): boolean {
  const value = expressionOf(site);
  const { parent = value } = value;
  const assigned =
    parent.kind === "variable_declarator" && value.field === "name" ? after(parent, "=") : undefined;
  if (assigned) return !givesNull(model, assigned);
  if (valueUseOf(site) !== "read") return true;
  if (parent.kind !== "argument") return isTest(parent) || /_access_expression$/.test(parent.kind);
  return recipientsOf(model, value).some(({ parameter }) =>
    parameter.attributes.some((text) => text.startsWith("NotNull")),
  );
}

/** Whether the compiler would warn at a site if the variable that it names might be null. */
export function needsNotNull(model: Model, site: Node): boolean {
  const value = expressionOf(site);
  const { parent = value } = value;
  const isHarmless =
    (value.kind === "postfix_unary_expression" && !!value.first("!")) ||
    isTest(parent) ||
    (parent.kind === "variable_declarator" && value.field === "name") ||
    /^(expression_statement|subpattern|interpolation|parameter|(binary|as|conditional_access)_expression)$/.test(
      parent.kind,
    );
  return valueUseOf(site) === "read" && !isHarmless && !expectedType(model, value).annotated;
}

function isTest(node: Node): boolean {
  return (["==", "!=", "is", "??", "switch"] as const).some((token) => node.first(token));
}

/** Whether an operator or pattern tells null from the other values of the variable that a site names. */
export function isTestedForNull(model: Model, site: Node, declared: Type): boolean {
  const value = expressionOf(site);
  const { parent } = value;
  const isOwnType = (written: Node | undefined): boolean =>
    !!written && (written.text === "object" || symbolOf(bindType(model, written)) === symbolOf(declared));
  switch (parent?.kind) {
    case "cast_expression":
      return isTestedForNull(model, parent, declared);
    case "is_expression":
      return isOwnType(valueOf(parent));
    case "conditional_access_expression":
      return value.field === "condition";
    case "assignment_expression":
      return value.field === "left" && !!parent.first("??=");
    case "binary_expression":
      return parent.first("??")
        ? value.field === "left"
        : parent.namedChildren.some(({ kind }) => /^(null_literal|default_expression)$/.test(kind));
    case "is_pattern_expression": {
      const pattern = valueOf(parent);
      const tested = pattern.kind === "negated_pattern" ? valueOf(pattern) : pattern;
      return (
        hasToken(pattern, "null") ||
        tested.children[0]?.kind === "property_pattern_clause" ||
        isOwnType(tested.get("type") ?? (tested.kind === "constant_pattern" ? valueOf(tested) : undefined))
      );
    }
    case "switch_expression":
    case "switch_statement":
      return /\bnull(=>|:)/.test(tokenTextOf(parent));
    default:
      return false;
  }
}

/** Whether state of a type starts as a null that its declaration rules out, unless it is given a value (CS8618). */
export function needsValue(type: Type): boolean {
  return !isValueType(type) && !type.annotated;
}
