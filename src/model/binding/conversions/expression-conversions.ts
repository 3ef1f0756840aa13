import type { Node } from "../../../syntax/tree/types.js";
import { allSupertypes } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { LAMBDAS, unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import {
  isNamed,
  keywordOf,
  symbolOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import { every, truthOf, some, type Truth } from "../bindings.js";
import { isTypeless } from "./common-type.js";
import { constantConverts } from "../expressions/constants.js";
import { converts, isNullable, isReference, isSpan, spanConverts, standardConverts } from "./conversions.js";
import { userConverts } from "./user-defined.js";
import { branchesOf, typeOf } from "../expressions/expression-type.js";
import { lambdaConverts } from "../expressions/lambdas.js";
import { elementType } from "../expressions/language-patterns.js";
import { groupConverts, methodGroupOf } from "../calls/method-groups.js";
import { hasFeature } from "../../features.js";

/** Whether an expression converts implicitly to a type. Some expressions convert where their type alone would not. */
export function expressionConverts(model: Model, expression: Node, to: Type): Truth {
  const node = unwrap(expression);
  if (to.kind === "unknown") return "maybe";
  if (LAMBDAS.has(node.kind)) return lambdaConverts(model, node, to);
  const group = methodGroupOf(model, node);
  if (group) return groupConverts(model, group, to);
  const from = typeOf(model, node);
  const direct = builtInConverts(model, node, from, to);
  if (direct === "yes" || (from.kind === "typeless" && node.kind !== "null_literal")) return direct;
  return some([direct, userConverts(model, from, to, (takes) => builtInConverts(model, node, from, takes))]);
}

/** An implicit conversion of an expression that runs no operator. */
export function builtInConverts(model: Model, node: Node, from: Type, to: Type): Truth {
  const byForm = (): Truth => formConverts(model, node, from, to);
  if (from.kind === "typeless" || (node.kind === "tuple_expression" && isTypeless(from))) return byForm();
  const standard = standardConverts(model, from, to);
  if (standard === "yes") return standard;
  return some([standard, byForm(), hasSpanConversions(node) ? spanConverts(model, from, to) : "no"]);
}

export function hasSpanConversions(node: Node | undefined): boolean {
  return !!node && hasFeature(node.project, "span-conversions");
}

/** The conversions that hang on what kind of expression it is. */
function formConverts(model: Model, node: Node, from: Type, to: Type): Truth {
  switch (node.kind) {
    case "null_literal":
      return isNullable(to) || to.kind === "pointer" ? "yes" : isReference(to);
    case "throw_expression":
    case "implicit_object_creation_expression":
      return "yes";
    case "conditional_expression":
    case "switch_expression":
      return every(outcomesOf(model, node).map((branch) => expressionConverts(model, branch, to)));
    case "collection_expression":
      return collectionConverts(model, node, withoutNullable(to));
    case "tuple_expression":
      return tupleConverts(model, node, to);
    case "stackalloc_expression":
    case "implicit_stackalloc_expression":
      return truthOf(to.kind === "pointer");
    default:
      if (from.kind === "typeless") return node.kind === "default_expression" ? "yes" : "maybe";
      if (takesInterpolation(node, to)) return "yes";
      return constantConverts(model, node, from, withoutNullable(to));
  }
}

/** The branches of a choice, with those of the choices inside it that have no type of their own. */
function outcomesOf(model: Model, choice: Node): Node[] {
  const outcomes: Node[] = [];
  const pending = branchesOf(choice);
  for (let branch = pending.pop(); branch; branch = pending.pop()) {
    const inner = typeOf(model, branch).kind === "typeless" ? branchesOf(unwrap(branch)) : [];
    if (inner.length === 0) outcomes.push(branch);
    for (const each of inner) pending.push(each);
  }
  return outcomes;
}

function takesInterpolation(node: Node, to: Type): boolean {
  const isFormattable = isNamed(to, "System.IFormattable") || isNamed(to, "System.FormattableString");
  return isFormattable ? node.kind === "interpolated_string_expression" : fillsHandler(node, to);
}

/** Whether an expression is an interpolated string, or a sum of them, and a type is a handler that builds one. */
export function fillsHandler(expression: Node, type: Type): boolean {
  const { kind } = unwrap(expression);
  if (kind !== "interpolated_string_expression" && kind !== "binary_expression") return false;
  if (!symbolOf(type)?.membersNamed("AppendLiteral").length) return false;
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const part = unwrap(node);
    if (part.kind === "binary_expression" && part.first("+")) pending.push(...part.namedChildren);
    else if (part.kind !== "interpolated_string_expression") return false;
  }
  return true;
}

function tupleConverts(model: Model, tuple: Node, to: Type): Truth {
  const targets = tupleElements(withoutNullable(to));
  const parts = tuple.all("argument").map(valueOf);
  if (targets?.length !== parts.length) return "no";
  return every(parts.map((part, index) => expressionConverts(model, part, targets[index] ?? UNKNOWN)));
}

/** The `expression_element` and `spread_element` nodes of a collection expression. */
export function collectionItems(collection: Node): Node[] {
  return collection.namedChildren.map(valueOf);
}

function collectionConverts(model: Model, collection: Node, to: Type): Truth {
  const target = isCollectionTarget(model, to);
  if (target === "no") return target;
  const element = elementType(model, to);
  const itemConverts = (item: Node): Truth =>
    item.kind === "spread_element"
      ? converts(model, elementType(model, typeOf(model, valueOf(item))), element)
      : expressionConverts(model, valueOf(item), element);
  return every([target, ...collectionItems(collection).map(itemConverts)]);
}

/** Whether a collection expression can make a type. One with a builder method may, which is not looked for. */
function isCollectionTarget(model: Model, type: Type): Truth {
  if (type.kind === "array") return truthOf(type.rank === 1);
  if (isSpan(type) || isArrayInterface(type)) return "yes";
  const supertypes = allSupertypes(model, type);
  if (supertypes.some(({ kind }) => kind === "unread")) return "maybe";
  const symbol = symbolOf(type);
  if (!supertypes.some((each) => isNamed(each, "System.Collections.IEnumerable"))) {
    return symbol?.membersNamed("GetEnumerator").length ? "maybe" : "no";
  }
  if (keywordOf(type) === "string" || isNamed(type, "System.Array")) return "no";
  if (symbol?.kind === "interface")
    return /^System\.Collections(\.Generic)?$/.test(symbol.namespace) ? "no" : "maybe";
  return symbol?.membersNamed("Add").length ? "yes" : "maybe";
}

/** The generic interfaces that an array implements. */
export function isArrayInterface(type: Type): boolean {
  const key = symbolOf(type)?.key ?? "";
  return /^System\.Collections\.Generic\.I(Enumerable|(ReadOnly)?(Collection|List))`1$/.test(key);
}
