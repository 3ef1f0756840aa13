import type { Node } from "../../../syntax/tree/types.js";
import { typeNodeOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import {
  enclosing,
  LAMBDAS,
  MEMBER_DECLARATIONS,
  NESTED_FUNCTIONS,
  valueOf,
  wrapped,
} from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import {
  agreedType,
  isNamed,
  partsOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import type { Argument } from "../calls/arguments.js";
import { candidatesOf } from "../bindings.js";
import {
  argumentNodes,
  bindCall,
  callMember,
  callOf,
  constructedType,
  ELEMENT_ACCESSES,
} from "../calls/calls.js";
import { delegateSignature } from "../conversions/delegates.js";
import { expressionConverts } from "../conversions/expression-conversions.js";
import { typeOf } from "./expression-type.js";
import { returnedType } from "./lambdas.js";
import { elementType } from "./language-patterns.js";
import { isObjectInitializer } from "../names/name-roles.js";
import { memoizeByNode } from "../speculation.js";
import { bindType } from "../names/type-names.js";
import { kinds } from "../../../syntax/tree/kinds.js";

const FUNCTIONS = kinds(...NESTED_FUNCTIONS, ...MEMBER_DECLARATIONS);

/** The type that an expression's place converts it to; unknown where the place has none, as after `var x =`. */
export function expectedType(model: Model, expression: Node): Type {
  return agreedType(expectedTypes(model, expression));
}

/** The same, with one type for each overload that the call around it may reach. */
export function expectedTypes(model: Model, expression: Node): readonly Type[] {
  const node = wrapped(expression);
  const parent = node.parent ?? node;
  switch (parent.kind) {
    case "argument":
      return argumentTargets(model, parent);
    case "variable_declarator":
      return [writtenType(model, parent.parent)];
    case "property_declaration":
    case "parameter":
    case "cast_expression":
      return [writtenType(model, parent)];
    case "assignment_expression":
    case "with_initializer":
      if (parent.namedChildren[0] === node) return [];
      return [typeOf(model, parent.first("??=") ? parent : (parent.namedChildren[0] ?? node))];
    case "binary_expression":
      return node.field === "right" && parent.first("??") ? [coalescedTarget(model, parent, node)] : [];
    case "range_expression":
      return [model.framework("System.Index")];
    case "array_rank_specifier":
      return [indexType(model, node)];
    case "conditional_expression":
      return node.field === "condition" ? [] : branchTargets(model, parent);
    case "switch_expression_arm":
      return branchTargets(model, parent.parent ?? parent);
    case "expression_element":
      return expectedTypes(model, parent.parent?.parent ?? parent).map((type) =>
        elementType(model, withoutNullable(type)),
      );
    case "initializer_expression":
      return itemTargets(model, parent, node);
    case "throw_statement":
    case "throw_expression":
      return [model.framework("System.Exception")];
    case "yield_statement":
      return resultTargets(model, node).map((type) => partsOf(type)[0] ?? model.framework("object"));
    case "return_statement":
    case "arrow_expression_clause":
    case "lambda_expression":
      return resultTargets(model, node).map((type) =>
        returnedType(model, enclosing(node, FUNCTIONS) ?? node, type),
      );
    default:
      return [];
  }
}

/** A right operand with a type of its own may give `??` its type. */
function coalescedTarget(model: Model, coalescing: Node, right: Node): Type {
  const isTyped = typeOf(model, right).kind !== "typeless";
  return typeOf(model, isTyped ? coalescing : (coalescing.get("left") ?? right));
}

/** An array's index or length converts to the first integer type that takes it. */
function indexType(model: Model, index: Node): Type {
  const types = ["int", "uint", "long", "ulong"].map((keyword) => model.framework(keyword));
  const type = types.find((each) => expressionConverts(model, index, each) !== "no");
  return type && expressionConverts(model, index, type) === "yes" ? type : UNKNOWN;
}

function writtenType(model: Model, declaration: Node | undefined): Type {
  const written = declaration && typeNodeOf(declaration);
  return written ? bindType(model, written) : UNKNOWN;
}

/** A branch converts to the natural type of its conditional or switch, and with none to what that converts to. */
const branchTargets = memoizeByNode<readonly Type[]>([], (model, choice) => {
  const natural = typeOf(model, choice);
  return natural.kind === "typeless" ? expectedTypes(model, choice) : [natural];
});

function argumentTargets(model: Model, argument: Node): readonly Type[] {
  const call = callOf(argument);
  const tuple = argument.parent ?? argument;
  if (!call) {
    const index = tuple.all("argument").indexOf(argument);
    return expectedTypes(model, tuple).map(
      (type) => tupleElements(withoutNullable(type))?.[index] ?? UNKNOWN,
    );
  }
  if (call.kind === "object_creation_expression" && delegateSignature(constructedType(model, call)))
    return [constructedType(model, call)];
  const binding = bindCall(model, call);
  if (ELEMENT_ACCESSES.has(call.kind)) {
    // Arrays take numbers, and so do the indexers and `Slice` methods that stand in for an `Index` or a `Range`.
    const own = typeOf(model, valueOf(argument));
    const takesNumber = candidatesOf(binding).some(({ passed }) => isNamed(passed[0]?.type, "System.Int32"));
    const isFromEnd = isNamed(own, "System.Index") || isNamed(own, "System.Range");
    if (isFromEnd && (takesNumber || binding.kind === "none")) return [own];
    if (binding.kind === "none") return [indexType(model, valueOf(argument))];
  }
  const index = argumentNodes(call).indexOf(argument);
  const targets = candidatesOf(binding).map(({ passed }) => passed[index]?.type ?? UNKNOWN);
  return binding.kind === "overloads" && binding.open ? [...targets, UNKNOWN] : targets;
}

/** The result type of the function around a node. */
function resultTargets(model: Model, node: Node): readonly Type[] {
  const holder = enclosing(node, FUNCTIONS);
  const accessor =
    holder && MEMBER_DECLARATIONS.has(holder.kind) ? enclosing(node, "accessor_declaration") : undefined;
  if (accessor && accessor.get("name")?.text !== "get") return [];
  if (!holder || !LAMBDAS.has(holder.kind) || holder.get("type")) return [writtenType(model, holder)];
  return expectedTypes(model, holder).map((type) => delegateSignature(type)?.result ?? UNKNOWN);
}

/** An item in braces is an array's element, or an argument of the collection's `Add`. */
function itemTargets(model: Model, braces: Node, item: Node): readonly Type[] {
  const outer = isObjectInitializer(braces) ? braces : braces.parent;
  if (!outer || !isObjectInitializer(outer)) {
    if (outer?.kind === "initializer_expression") return itemTargets(model, outer, braces);
    const array = outer?.kind.endsWith("array_creation_expression")
      ? typeOf(model, outer)
      : expectedType(model, braces);
    return array.kind === "array" ? [array.element] : [];
  }
  const items = outer === braces ? [item] : braces.namedChildren;
  const args = items.map((node): Argument => ({ node, refKind: "" }));
  const add = callMember(model, initializedType(model, outer), "Add", item, args);
  return candidatesOf(add).map(({ passed }) => passed[items.indexOf(item)]?.type ?? UNKNOWN);
}

/** The type of the object whose members some braces set, or to which they add elements. */
export function initializedType(model: Model, braces: Node): Type {
  const holder = braces.parent ?? braces;
  return holder.kind === "assignment_expression"
    ? typeOf(model, holder.get("left") ?? holder)
    : constructedType(model, holder);
}
