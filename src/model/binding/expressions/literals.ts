import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import type { Type } from "../../symbols/symbols.js";
import { TYPELESS, UNKNOWN } from "../../symbols/types.js";
import { holdsValue, integerValue } from "./constants.js";
import { kinds } from "../../../syntax/tree/kinds.js";

const FIXED_TYPES: Readonly<Record<string, string>> = {
  boolean_literal: "bool",
  is_expression: "bool",
  is_pattern_expression: "bool",
  character_literal: "char",
  interpolated_string_expression: "string",
  sizeof_expression: "int",
  typeof_expression: "System.Type",
  range_expression: "System.Range",
};

const TYPELESS_KINDS = kinds(
  "null_literal",
  "throw_expression",
  "collection_expression",
  "implicit_object_creation_expression",
  "lambda_expression",
  "anonymous_method_expression",
);

const REAL_SUFFIXES: Readonly<Record<string, string>> = { f: "float", m: "decimal" };

/** The type of a literal, or of another expression whose form alone gives its type. */
export function literalType(model: Model, node: Node): Type {
  const name = FIXED_TYPES[node.kind] ?? numberKeyword(node);
  if (name) return model.framework(name);
  if (!node.kind.endsWith("string_literal")) return TYPELESS_KINDS.has(node.kind) ? TYPELESS : UNKNOWN;
  const isUtf8 = !node.text.endsWith('"');
  return isUtf8
    ? model.framework("System.ReadOnlySpan`1", model.framework("byte"))
    : model.framework("string");
}

function numberKeyword(node: Node): string | undefined {
  if (node.kind === "real_literal") return REAL_SUFFIXES[node.text.slice(-1).toLowerCase()] ?? "double";
  if (node.kind !== "integer_literal") return undefined;
  const value = integerValue(node);
  const [isUnsigned, isLong] = [/u/i.test(node.text), /l/i.test(node.text)];
  const isAllowed = (keyword: string): boolean =>
    (!isUnsigned || keyword.startsWith("u")) && (!isLong || keyword.endsWith("long"));
  return (
    ["int", "uint", "long"].find((keyword) => isAllowed(keyword) && holdsValue(keyword, value)) ?? "ulong"
  );
}
