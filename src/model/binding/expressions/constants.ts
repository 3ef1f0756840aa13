import type { Node } from "../../../syntax/tree/types.js";
import { initializerOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { after, lastIdentifier, modifiersOf, valueOf } from "../../../syntax/tree/queries.js";
import { isSourceMember, type Member, type Type } from "../../symbols/symbols.js";
import { instanceType, keywordOf, symbolOf } from "../../symbols/types.js";
import { truthOf, type Truth } from "../bindings.js";
import { isNumeric } from "../conversions/conversions.js";
import { typeOf } from "./expression-type.js";
import { meaningOf } from "../names/names.js";
import { memoizeByNode } from "../speculation.js";

/** What is known of an expression's value at compile time. */
type Constant =
  | { readonly kind: "integer"; readonly value: bigint }
  /** It is or may be a constant, whose value is not worked out. */
  | { readonly kind: "unsure" }
  | { readonly kind: "variable" };

const UNSURE: Constant = { kind: "unsure" };
const VARIABLE: Constant = { kind: "variable" };

type Range = readonly [least: bigint, greatest: bigint];

const signed = (bits: bigint): Range => [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
const unsigned = (bits: bigint): Range => [0n, (1n << bits) - 1n];

const RANGES: Readonly<Record<string, Range>> = {
  sbyte: signed(8n),
  byte: unsigned(8n),
  short: signed(16n),
  ushort: unsigned(16n),
  int: signed(32n),
  uint: unsigned(32n),
  nuint: unsigned(32n),
  long: signed(64n),
  ulong: unsigned(64n),
};

const OPERATIONS: Readonly<Record<string, (left: bigint, right: bigint) => bigint | undefined>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => (right === 0n ? undefined : left / right),
  "%": (left, right) => (right === 0n ? undefined : left % right),
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => (right >= 0n && right < 32n ? left << right : undefined),
  ">>": (left, right) => (right >= 0n && right < 32n ? left >> right : undefined),
};

/** Whether an integer type, by its keyword, has a value. */
export function holdsValue(keyword: string, value: bigint): boolean {
  const range = RANGES[keyword];
  return !!range && range[0] <= value && value <= range[1];
}

export function integerValue(literal: Node): bigint {
  return BigInt(literal.text.replace(/_|[ul]+$/gi, ""));
}

/** An `int` constant converts to any integer type that holds it, a `long` one to `ulong`, and zero to any enum. */
export function constantConverts(model: Model, expression: Node, from: Type, to: Type): Truth {
  const [source, target = ""] = [keywordOf(from), keywordOf(to)];
  const isEnum = symbolOf(to)?.kind === "enum" && isNumeric(from);
  const narrows = source === "int" ? target in RANGES : source === "long" && target === "ulong";
  if (!isEnum && !narrows) return "no";
  const constant = constantOf(model, expression);
  if (constant.kind !== "integer") return constant.kind === "unsure" ? "maybe" : "no";
  return truthOf(isEnum ? constant.value === 0n : holdsValue(target, constant.value));
}

export function mayBeConstant(model: Model, expression: Node): boolean {
  return constantOf(model, expression).kind !== "variable";
}

const constantOf = memoizeByNode<Constant>(UNSURE, (model, node) => {
  const constant = evaluate(model, node);
  if (constant.kind !== "integer" || node.kind === "integer_literal") return constant;
  // A value outside its type has wrapped around.
  return holdsValue(keywordOf(typeOf(model, node)) ?? "", constant.value) ? constant : UNSURE;
});

function evaluate(model: Model, node: Node): Constant {
  const identifier = lastIdentifier(node);
  if (identifier) return namedConstant(model, identifier);
  switch (node.kind) {
    case "integer_literal":
      return { kind: "integer", value: integerValue(node) };
    case "parenthesized_expression":
    case "checked_expression":
    case "cast_expression":
      return constantOf(model, valueOf(node));
    case "prefix_unary_expression":
      return unaryConstant(node.children[0]?.kind, constantOf(model, valueOf(node)));
    case "binary_expression":
      return binaryConstant(model, node);
    case "conditional_expression":
      return unsureIf(node.namedChildren.every((part) => mayBeConstant(model, part)));
    case "interpolated_string_expression":
      return unsureIf(node.all("interpolation").every((hole) => isConstantHole(model, hole)));
    case "invocation_expression":
      return unsureIf(node.get("function")?.text === "nameof");
    default:
      return unsureIf(/_literal$|^(sizeof|default)_expression$/.test(node.kind));
  }
}

function unsureIf(mayBe: boolean): Constant {
  return mayBe ? UNSURE : VARIABLE;
}

/** An interpolated string is a constant if it holds only constant strings. */
function isConstantHole(model: Model, hole: Node): boolean {
  const value = hole.namedChildren.find(({ kind }) => !kind.startsWith("interpolation_")) ?? hole;
  return mayBeConstant(model, value) && keywordOf(typeOf(model, value)) === "string";
}

function unaryConstant(token: string | undefined, operand: Constant): Constant {
  if (operand.kind !== "integer" || token === "+") return operand;
  if (token === "-") return { kind: "integer", value: -operand.value };
  return token === "~" ? { kind: "integer", value: ~operand.value } : VARIABLE;
}

function binaryConstant(model: Model, node: Node): Constant {
  const right = constantOf(model, node.get("right") ?? node);
  const left = right.kind === "variable" ? right : constantOf(model, node.get("left") ?? node);
  if (left.kind !== "integer" || right.kind !== "integer") return unsureIf(left.kind !== "variable");
  const value = OPERATIONS[node.get("operator")?.kind ?? ""]?.(left.value, right.value);
  return value === undefined ? UNSURE : { kind: "integer", value };
}

function namedConstant(model: Model, identifier: Node): Constant {
  const meaning = meaningOf(model, identifier);
  if (meaning.kind === "member") return memberConstant(model, meaning.member);
  if (meaning.kind !== "local") return unsureIf(meaning.kind !== "none");
  const declarator = meaning.declaration.parent;
  const statement = declarator?.kind === "variable_declarator" ? declarator.parent?.parent : undefined;
  const value = statement && modifiersOf(statement).includes("const") && after(declarator, "=");
  return value ? constantOf(model, value) : VARIABLE;
}

function memberConstant(model: Model, member: Member): Constant {
  if (!member.modifiers.has("const")) return VARIABLE;
  if (isSourceMember(member)) {
    const values = new Set(member.declarations.map(({ name }) => name.parent?.text));
    const initializer = values.size === 1 ? initializerOf(member) : undefined;
    return initializer ? constantOf(model, initializer) : UNSURE;
  }
  const range = RANGES[keywordOf(instanceType(member.owner)) ?? ""];
  const value = range?.[["MinValue", "MaxValue"].indexOf(member.name)];
  return value === undefined ? UNSURE : { kind: "integer", value };
}
