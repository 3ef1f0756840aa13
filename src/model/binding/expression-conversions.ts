import type { Node } from "../../syntax/types.js";
import { allSupertypes } from "../hierarchy.js";
import type { Model } from "../model.js";
import { LAMBDAS, unwrap, valueOf } from "../nodes.js";
import type { Type } from "../symbols.js";
import {
  isNamed,
  isReferenceType,
  keywordOf,
  symbolOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { candidatesOf, every, fitIf, some, type Fit, type MethodGroup } from "./bindings.js";
import { resolveGroup } from "./calls.js";
import { converts, implicitOperators, isNumeric, isSpan, subtypeConverts } from "./conversions.js";
import { branchesOf, typeOf, valueType } from "./expression-type.js";
import { delegateSignature, lambdaConverts } from "./lambdas.js";
import { elementType } from "./language-patterns.js";
import { meaningOfExpression } from "./names.js";

const RANGES: Readonly<Record<string, readonly [number, number]>> = {
  sbyte: [-128, 127],
  byte: [0, 255],
  short: [-32768, 32767],
  ushort: [0, 65535],
  uint: [0, 2 ** 32 - 1],
  ulong: [0, Infinity],
  nuint: [0, 2 ** 32 - 1],
};

/** Whether an expression converts implicitly to a type. Some expressions convert where their type alone would not. */
export function expressionConverts(model: Model, expression: Node, to: Type): Fit {
  const node = unwrap(expression);
  if (to.kind === "unknown") return "maybe";
  if (LAMBDAS.has(node.kind)) return lambdaConverts(model, node, to);
  const meaning = meaningOfExpression(model, node);
  if (meaning?.kind === "group" && meaning.members.length) return groupConverts(model, meaning, to);
  const type = typeOf(model, node);
  const branches = type.kind === "typeless" || type.kind === "unknown" ? branchesOf(node) : [];
  if (branches.length) return every(branches.map((branch) => expressionConverts(model, branch, to)));
  switch (node.kind) {
    case "null_literal":
      return nullConverts(to);
    case "throw_expression":
    case "implicit_object_creation_expression":
      return "yes";
    case "default_expression":
      return node.get("type") ? converts(model, type, to) : "yes";
    case "collection_expression":
      return collectionConverts(model, node, to);
    case "tuple_expression":
      return tupleConverts(model, node, to) ?? converts(model, type, to);
    case "interpolated_string_expression":
      return /^(I?Formattable(String)?|\w+StringHandler)$/.test(symbolOf(to)?.name ?? "")
        ? "yes"
        : converts(model, type, to);
    default:
      return some([converts(model, type, to), constantConverts(model, node, type, withoutNullable(to))]);
  }
}

function nullConverts(to: Type): Fit {
  if (to.kind === "unread") return "maybe";
  const takesNull = (type: Type): boolean =>
    isReferenceType(type) || withoutNullable(type) !== type || type.kind === "pointer";
  return fitIf(
    takesNull(to) ||
      implicitOperators(to, to).some(
        ({ takes, gives }) => symbolOf(gives) === symbolOf(to) && takesNull(takes),
      ),
  );
}

/** An `int` constant converts to any integer type that holds it, and zero to any enum. */
function constantConverts(model: Model, node: Node, from: Type, to: Type): Fit {
  const range = symbolOf(to)?.kind === "enum" ? [0, 0] : RANGES[keywordOf(to) ?? ""];
  if (!range || !isNumeric(from) || (keywordOf(from) !== "int" && keywordOf(from) !== "long")) return "no";
  const value = Number(node.text.replace(/[_\s]/g, ""));
  if (!Number.isNaN(value)) return fitIf(value >= (range[0] ?? 0) && value <= (range[1] ?? 0));
  return mayBeConstant(model, node) ? "maybe" : "no";
}

function mayBeConstant(model: Model, node: Node): boolean {
  const meaning = meaningOfExpression(model, node);
  if (meaning?.kind === "member") return meaning.member.modifiers.has("const");
  if (meaning?.kind === "local")
    return !!meaning.declaration.parent?.parent?.parent?.text.startsWith("const");
  const operand =
    node.get("right") ??
    node.get("value") ??
    (node.kind === "prefix_unary_expression" ? valueOf(node) : undefined);
  return operand
    ? mayBeConstant(model, unwrap(operand))
    : /^(integer_literal|character_literal|sizeof_|checked_)/.test(node.kind);
}

function tupleConverts(model: Model, tuple: Node, to: Type): Fit | undefined {
  const targets = tupleElements(withoutNullable(to));
  const parts = tuple.all("argument").map(valueOf);
  if (targets?.length !== parts.length) return undefined;
  return every(parts.map((part, index) => expressionConverts(model, part, targets[index] ?? UNKNOWN)));
}

function collectionConverts(model: Model, collection: Node, to: Type): Fit {
  if (to.kind === "unread") return "maybe";
  const isEnumerable = allSupertypes(model, withoutNullable(to)).some((type) =>
    isNamed(type, "System.Collections.IEnumerable"),
  );
  if (keywordOf(to) === "string" || !(isEnumerable || isSpan(to))) return "no";
  const element = elementType(model, withoutNullable(to));
  return every(
    collection.namedChildren
      .map(valueOf)
      .map((item) =>
        item.kind === "spread_element"
          ? converts(model, elementType(model, typeOf(model, valueOf(item))), element)
          : expressionConverts(model, valueOf(item), element),
      ),
  );
}

function groupConverts(model: Model, group: MethodGroup, to: Type): Fit {
  const signature = delegateSignature(to);
  if (!signature)
    return to.kind === "unread" || isNamed(to, "System.Delegate") || isNamed(to, "System.Object")
      ? "maybe"
      : "no";
  const binding = resolveGroup(
    model,
    group,
    signature.parameters.map(({ type, refKind }) => ({ type, refKind })),
  );
  const results = candidatesOf(binding).map((candidate) => {
    const result = valueType(candidate);
    const returnsNothing = [result, signature.result].map((type) => keywordOf(type) === "void");
    return returnsNothing.includes(true)
      ? fitIf(!returnsNothing.includes(false))
      : subtypeConverts(model, result, signature.result);
  });
  return some(results);
}
