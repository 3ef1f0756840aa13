import type { Node } from "../../syntax/types.js";
import { typeNodeOf } from "../member-syntax.js";
import type { Model } from "../model.js";
import {
  enclosing,
  lastIdentifier,
  LAMBDAS,
  MEMBER_DECLARATIONS,
  NESTED_FUNCTIONS,
  wrapped,
} from "../nodes.js";
import type { Type } from "../symbols.js";
import { agreedType, partsOf, tupleElements, UNKNOWN, withoutNullable } from "../types.js";
import { bind } from "./bind.js";
import { candidatesOf } from "./bindings.js";
import { argumentNodes, bindCall, callMember, callOf, constructedType } from "./calls.js";
import { typeOf } from "./expression-type.js";
import { delegateSignature, returnedType } from "./lambdas.js";
import { deconstructedType, elementType } from "./language-patterns.js";
import { isObjectInitializer } from "./name-roles.js";
import { bindType } from "./type-names.js";

const FUNCTIONS = new Set([...NESTED_FUNCTIONS, ...MEMBER_DECLARATIONS]);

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
      return parent.namedChildren[0] === node ? [] : [typeOf(model, parent.namedChildren[0] ?? node)];
    case "binary_expression":
      return node.field === "right" && parent.first("??") ? [typeOf(model, parent.get("left") ?? node)] : [];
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

function writtenType(model: Model, declaration: Node | undefined): Type {
  const written = declaration && typeNodeOf(declaration);
  return written ? bindType(model, written) : UNKNOWN;
}

function branchTargets(model: Model, choice: Node): readonly Type[] {
  const outer = expectedTypes(model, choice).filter((type) => type.kind !== "unknown");
  const isVar = wrapped(choice).parent?.kind === "variable_declarator";
  return outer.length || !isVar ? outer : [typeOf(model, choice)];
}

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
    const array =
      outer?.kind === "array_creation_expression" ? writtenType(model, outer) : expectedType(model, braces);
    return array.kind === "array" ? [array.element] : [];
  }
  const items = outer === braces ? [item] : braces.namedChildren;
  const add = callMember(
    model,
    initializedType(model, outer),
    "Add",
    item,
    items.map((node) => ({ node, refKind: "" })),
  );
  return candidatesOf(add).map(({ passed }) => passed[items.indexOf(item)]?.type ?? UNKNOWN);
}

/** The type of the object whose members some braces set, or to which they add elements. */
export function initializedType(model: Model, braces: Node): Type {
  const holder = braces.parent ?? braces;
  return holder.kind === "assignment_expression"
    ? typeOf(model, holder.get("left") ?? holder)
    : constructedType(model, holder);
}

/** The type whose member is named in an initializer, a `with`, a property pattern or an attribute's argument. */
export function subjectType(model: Model, name: Node): Type {
  const holder = name.parent ?? name;
  switch (holder.kind) {
    case "assignment_expression":
      return initializedType(model, holder.parent ?? holder);
    case "with_initializer":
      return typeOf(model, holder.parent ?? holder);
    case "attribute_argument": {
      const attribute = bind(model, holder.parent?.parent?.get("name") ?? holder);
      return attribute.kind === "type" ? attribute.type : { kind: "unread", name: "", args: [] };
    }
    default:
      return narrowedType(model, enclosing(name, "recursive_pattern") ?? name);
  }
}

/** The type that a pattern with parts takes those parts from. */
export function narrowedType(model: Model, pattern: Node): Type {
  const written = pattern.get("type");
  return written ? bindType(model, written) : withoutNullable(inputType(model, pattern));
}

/** The type of the value that a pattern tests. */
export function inputType(model: Model, pattern: Node): Type {
  const holder = pattern.parent;
  if (!holder) return UNKNOWN;
  switch (holder.kind) {
    case "is_pattern_expression":
      return typeOf(model, holder.get("expression") ?? holder);
    case "switch_expression_arm":
      return typeOf(model, holder.parent?.namedChildren[0] ?? holder);
    case "switch_section":
      return typeOf(model, holder.parent?.parent?.get("value") ?? holder);
    case "list_pattern":
      return pattern.kind === "slice_pattern" ? UNKNOWN : elementType(model, narrowedType(model, holder));
    case "subpattern":
      return subpatternType(model, holder);
    case "and_pattern":
      // What stands on the left may have narrowed the type.
      return pattern.field === "right"
        ? narrowedBy(model, holder.get("left") ?? holder)
        : inputType(model, holder);
    default:
      return holder.kind.endsWith("_pattern") ? inputType(model, holder) : UNKNOWN;
  }
}

function narrowedBy(model: Model, pattern: Node): Type {
  if (pattern.kind === "and_pattern") return narrowedBy(model, pattern.get("right") ?? pattern);
  const name = pattern.kind === "constant_pattern" ? lastIdentifier(pattern.namedChildren[0]) : undefined;
  const tested = name && bind(model, name);
  return tested?.kind === "type" ? tested.type : narrowedType(model, pattern);
}

function subpatternType(model: Model, subpattern: Node): Type {
  const clause = subpattern.parent ?? subpattern;
  if (clause.kind === "property_pattern_clause")
    return typeOf(model, subpattern.namedChildren[0] ?? subpattern);
  const parts = clause.namedChildren;
  return deconstructedType(
    model,
    narrowedType(model, clause.parent ?? clause),
    clause,
    parts.indexOf(subpattern),
    parts.length,
  );
}
