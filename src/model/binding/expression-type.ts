import type { Node } from "../../syntax/types.js";
import { resultType } from "../dispatch.js";
import { baseOf } from "../hierarchy.js";
import type { Model } from "../model.js";
import { nameOf, lastIdentifier, receiverOf, valueOf } from "../nodes.js";
import { isSourceType, type Type } from "../symbols.js";
import {
  agreedType,
  instanceType,
  isNamed,
  isValueType,
  keywordOf,
  mentions,
  substitute,
  substitution,
  TYPELESS,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { bind } from "./bind.js";
import { candidatesOf, type Binding, type MemberBinding } from "./bindings.js";
import { argumentNodes } from "./calls.js";
import { converts } from "./conversions.js";
import { awaitedType, implicitIndexType } from "./language-patterns.js";
import { localType } from "./local-type.js";
import { meaningOf, partType } from "./names.js";
import { binaryType, literalType, unaryType } from "./operator-type.js";
import { queryType } from "./queries.js";
import { memoizeByNode } from "./speculation.js";
import { bindType, tupleType, typeArgumentsOf } from "./type-names.js";

/** A chain of calls or operators longer than this is typed from its start, so that the stack stays short. */
const LONG_CHAIN = 40;

/** The type of an expression; `unknown` where it cannot be known. */
export const typeOf = memoizeByNode<Type>(UNKNOWN, (model, node) => {
  if (continuesChain(node)) return ownType(model, node);
  const chain: Node[] = [];
  for (let link = previousLink(node); link; link = previousLink(link)) chain.push(link);
  if (chain.length > LONG_CHAIN)
    for (const link of chain.toReversed()) if (link.field !== "function") typeOf(model, link);
  const type = ownType(model, node);
  return isValueType(type) && isNullConditional(node) ? nullableOf(model, type) : type;
});

function previousLink(node: Node): Node | undefined {
  if (node.kind === "binary_expression") return node.get("left");
  return node.kind === "invocation_expression" ? node.get("function") : accessedValue(node);
}

function accessedValue(node: Node): Node | undefined {
  if (node.kind === "postfix_unary_expression") return node.first("!") && node.namedChildren[0];
  return node.kind.endsWith("_access_expression")
    ? (node.get("expression") ?? node.get("condition"))
    : undefined;
}

function continuesChain(node: Node): boolean {
  return (
    !!node.parent &&
    previousLink(node.parent) === node &&
    (node.parent.kind !== "binary_expression" || node.kind === "binary_expression")
  );
}

/** Whether a chain of accesses has a `?.` in it, which makes the whole chain nullable. */
function isNullConditional(node: Node): boolean {
  for (
    let link: Node | undefined = node;
    link && link.kind !== "binary_expression";
    link = previousLink(link)
  ) {
    if (link.kind === "conditional_access_expression") return true;
  }
  return false;
}

export function nullableOf(model: Model, type: Type): Type {
  return withoutNullable(type) === type && keywordOf(type) !== "void"
    ? model.framework("System.Nullable`1", type)
    : type;
}

/** The type of a member's value, or of what the call returns. */
export function valueType(binding: MemberBinding): Type {
  return substitute(resultType(binding), substitution(binding.member.typeParameters, binding.typeArguments));
}

/** What comes out of unread code can be one of the workspace's types only if one went in. */
export function outsideResult(inputs: readonly Type[]): Type {
  const mayBeOurs = (type: Type): boolean =>
    type.kind === "named" ? isSourceType(type.symbol) : type.kind !== "unread" && type.kind !== "array";
  return inputs.some((input) => mentions(input, mayBeOurs))
    ? UNKNOWN
    : { kind: "unread", name: "", args: [] };
}

/** The values that a conditional or switch expression chooses from. */
export function branchesOf(node: Node): Node[] {
  if (node.kind === "switch_expression") return node.all("switch_expression_arm").map(valueOf);
  return node.kind === "conditional_expression" ? node.namedChildren.slice(1) : [];
}

export function bestCommonType(model: Model, types: readonly Type[]): Type {
  const typed = types.filter((type) => type.kind !== "typeless");
  if (typed.length === 0) return TYPELESS;
  const holdsAll = (candidate: Type): boolean =>
    typed.every((type) => type === candidate || converts(model, type, candidate) === "yes");
  return typed.find(holdsAll) ?? UNKNOWN;
}

function ownType(model: Model, node: Node): Type {
  const written = (field: string): Type => bindType(model, node.get(field) ?? node);
  switch (node.kind) {
    case "identifier":
    case "generic_name":
    case "member_access_expression":
    case "qualified_name":
    case "alias_qualified_name":
      return nameType(model, node);
    case "conditional_access_expression":
      return lastIdentifier(node) ? nameType(model, node) : typeOf(model, valueOf(node));
    case "invocation_expression":
      return invocationType(model, node);
    case "element_access_expression":
    case "element_binding_expression":
      return elementAccessType(model, node);
    case "this":
    case "base":
      return selfType(model, node);
    case "parenthesized_expression":
    case "checked_expression":
    case "ref_expression":
      return typeOf(model, valueOf(node));
    case "with_expression":
    case "postfix_unary_expression":
    case "assignment_expression":
      return typeOf(model, node.namedChildren[0] ?? node);
    case "cast_expression":
    case "object_creation_expression":
    case "array_creation_expression":
      return written("type");
    case "as_expression":
      return written("right");
    case "default_expression":
      return node.get("type") ? written("type") : TYPELESS;
    case "declaration_expression":
      return localType(model, node.get("name") ?? node);
    case "implicit_object_creation_expression":
      return TYPELESS;
    case "implicit_array_creation_expression": {
      const items = node.first("initializer_expression")?.namedChildren ?? [];
      const element = bestCommonType(
        model,
        items.map((item) => typeOf(model, item)),
      );
      return { kind: "array", element, rank: node.all(",").length + 1 };
    }
    case "stackalloc_expression": {
      const array = written("type");
      return model.framework("System.Span`1", array.kind === "array" ? array.element : UNKNOWN);
    }
    case "anonymous_object_creation_expression":
      return anonymousType(model, node);
    case "tuple_expression": {
      const parts = node.all("argument");
      const names = parts.map((part) => nameOf(part.get("name") ?? valueOf(part)) || null);
      return tupleType(
        model,
        parts.map((part) => typeOf(model, valueOf(part))),
        names,
      );
    }
    case "await_expression":
      return awaitedType(model, typeOf(model, valueOf(node)));
    case "conditional_expression":
    case "switch_expression":
      return bestCommonType(
        model,
        branchesOf(node).map((branch) => typeOf(model, branch)),
      );
    case "binary_expression":
      return binaryType(model, node);
    case "prefix_unary_expression":
      return unaryType(model, node);
    case "query_expression":
      return queryType(model, node);
    default:
      return literalType(model, node);
  }
}

function selfType(model: Model, node: Node): Type {
  const around = model.typeAround(node);
  if (!around) return UNKNOWN;
  return node.kind === "this" ? instanceType(around) : (baseOf(instanceType(around)) ?? UNKNOWN);
}

function nameType(model: Model, node: Node): Type {
  const identifier = lastIdentifier(node) ?? node;
  const meaning = meaningOf(model, identifier);
  const receiver = receiverOf(identifier);
  switch (meaning.kind) {
    case "local":
      return localType(model, meaning.declaration);
    case "type":
      return meaning.type;
    case "none":
      return (receiver && partType(withoutNullable(typeOf(model, receiver)), nameOf(identifier))) ?? UNKNOWN;
    case "group":
      return meaning.members.length ? TYPELESS : outsideResult(meaning.receiver ? [meaning.receiver] : []);
    case "unresolved":
      return unresolvedNameType(model, identifier, meaning.receiver);
    default:
      return bindingType(meaning);
  }
}

/** A simple name that nothing declares is an unread type, unless the class may have members that we cannot see. */
function unresolvedNameType(model: Model, identifier: Node, around: Type | undefined): Type {
  const mayHaveMore =
    around?.kind === "named" &&
    (around.symbol.modifiers.has("partial") || !isNamed(around.symbol.base, "System.Object"));
  return mayHaveMore ? UNKNOWN : outsideResult(typeArgumentsOf(model, identifier.parent ?? identifier));
}

function bindingType(binding: Binding): Type {
  return binding.kind === "overloads" && binding.open
    ? UNKNOWN
    : agreedType(candidatesOf(binding).map(valueType));
}

function invocationType(model: Model, call: Node): Type {
  const binding = bind(model, call);
  if (binding.kind === "none") return model.framework("string");
  if (binding.kind !== "unresolved") return bindingType(binding);
  const typeArguments = typeArgumentsOf(model, lastIdentifier(call.get("function"))?.parent ?? call);
  const args = argumentNodes(call).map((argument) => typeOf(model, valueOf(argument)));
  return outsideResult([binding.receiver ?? UNKNOWN, ...typeArguments, ...args]);
}

function elementAccessType(model: Model, access: Node): Type {
  const receiver = receiverOf(access);
  const type = receiver ? typeOf(model, receiver) : UNKNOWN;
  const [first] = argumentNodes(access);
  const index = first ? typeOf(model, valueOf(first)) : UNKNOWN;
  if (type.kind === "array" || type.kind === "pointer")
    return isNamed(index, "System.Range") ? type : type.element;
  const binding = bind(model, access);
  if (binding.kind !== "unresolved") return bindingType(binding);
  return implicitIndexType(model, withoutNullable(type), access, index) ?? outsideResult([type]);
}

function anonymousType(model: Model, creation: Node): Type {
  const members = new Map<string, Type>();
  for (const [index, node] of creation.children.entries()) {
    if (!node.named || creation.children[index + 1]?.kind === "=") continue;
    const name = creation.children[index - 1]?.kind === "=" ? creation.children[index - 2] : node;
    members.set(nameOf(name), typeOf(model, node));
  }
  return { kind: "anonymous", members };
}
