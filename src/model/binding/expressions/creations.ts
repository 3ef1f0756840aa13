import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { nameOf, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { partsOf, UNKNOWN } from "../../symbols/types.js";
import { bestCommonType } from "../conversions/common-type.js";
import { typeOf } from "./expression-type.js";
import { literalType } from "./literals.js";
import { bindType, tupleType } from "../names/type-names.js";

/** The type of an expression that makes a value: an object, an array, a tuple or a literal. */
export function createdType(model: Model, node: Node): Type {
  switch (node.kind) {
    case "object_creation_expression":
    case "array_creation_expression":
      return bindType(model, node.get("type") ?? node);
    case "implicit_array_creation_expression":
      return { kind: "array", element: itemType(model, node), rank: node.all(",").length + 1 };
    case "stackalloc_expression":
    case "implicit_stackalloc_expression":
      return stackAllocationType(model, node);
    case "anonymous_object_creation_expression":
      return anonymousType(model, node);
    case "tuple_expression":
      return tupleLiteralType(model, node.all("argument"));
    default:
      return literalType(model, node);
  }
}

/** The best common type of the items in a creation's braces, which nest for each further dimension. */
function itemType(model: Model, creation: Node): Type {
  const itemsIn = (node: Node): readonly Node[] =>
    node.kind === "initializer_expression" ? node.namedChildren.flatMap(itemsIn) : [node];
  const types = itemsIn(valueOf(creation)).map((item) => typeOf(model, item));
  const type = bestCommonType(model, types);
  return type.kind === "typeless" ? UNKNOWN : type;
}

/** It is a pointer where it initializes a `var` or pointer local by itself, and a span anywhere else. */
function stackAllocationType(model: Model, node: Node): Type {
  const written = node.get("type");
  const element = written ? (partsOf(bindType(model, written))[0] ?? UNKNOWN) : itemType(model, node);
  const declared = node.parent?.kind === "variable_declarator" ? node.parent.parent?.get("type") : undefined;
  const isPointer = declared?.kind === "implicit_type" || declared?.kind === "pointer_type";
  return isPointer ? { kind: "pointer", element } : model.framework("System.Span`1", element);
}

function tupleLiteralType(model: Model, parts: readonly Node[]): Type {
  const types = parts.map((part) => typeOf(model, valueOf(part)));
  const names = parts.map((part) => nameOf(part.get("name") ?? valueOf(part)) || null);
  return tupleType(model, types, names);
}

function anonymousType(model: Model, { children }: Node): Type {
  const members = new Map<string, Type>();
  for (const [index, node] of children.entries()) {
    if (!node.named || children[index + 1]?.kind === "=") continue;
    const name = children[index - 1]?.kind === "=" ? children[index - 2] : node;
    members.set(nameOf(name), typeOf(model, node));
  }
  return { kind: "anonymous", members };
}
