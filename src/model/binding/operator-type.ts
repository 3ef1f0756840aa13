import type { Node } from "../../syntax/types.js";
import { uniqueBy } from "../collections.js";
import { boundMembersNamed, resultType } from "../dispatch.js";
import type { Model } from "../model.js";
import { valueOf } from "../nodes.js";
import { operatorMetadataName } from "../operators.js";
import type { Type } from "../symbols.js";
import {
  agreedType,
  isValueType,
  keywordOf,
  sameType,
  symbolOf,
  TYPELESS,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { converts, isNumeric } from "./conversions.js";
import { nullableOf, outsideResult, typeOf } from "./expression-type.js";
import { lookupTypes } from "./member-lookup.js";
import { bestOverloads, type Overload } from "./overloads.js";

const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">=", "&&", "||"]);
const PROMOTIONS = ["decimal", "double", "float", "ulong", "long", "nuint", "nint", "uint"];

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

const TYPELESS_KINDS = new Set([
  "null_literal",
  "throw_expression",
  "collection_expression",
  "lambda_expression",
  "anonymous_method_expression",
]);

/** The type of a literal, or of another expression whose form alone gives its type. */
export function literalType(model: Model, node: Node): Type {
  const fixed = FIXED_TYPES[node.kind];
  if (fixed) return model.framework(fixed);
  if (node.kind.endsWith("string_literal")) {
    return /u8$/i.test(node.text)
      ? model.framework("System.ReadOnlySpan`1", model.framework("byte"))
      : model.framework("string");
  }
  if (node.kind === "real_literal")
    return model.framework(/f$/i.test(node.text) ? "float" : /m$/i.test(node.text) ? "decimal" : "double");
  if (node.kind === "integer_literal") return model.framework(integerKeyword(node.text));
  return TYPELESS_KINDS.has(node.kind) ? TYPELESS : UNKNOWN;
}

function integerKeyword(text: string): string {
  const suffix = /[ul]*$/i.exec(text)?.[0].toLowerCase() ?? "";
  const value = Number(text.slice(0, text.length - suffix.length).replaceAll("_", ""));
  const isLong = suffix.includes("l") || value >= 2 ** 32;
  const isUnsigned = suffix.includes("u") || value > (isLong ? 2 ** 63 : 2 ** 31 - 1);
  return (isUnsigned ? "u" : "") + (isLong ? "long" : "int");
}

/** The user-defined operators that may apply to these operands. */
export function userOperators(model: Model, token: string, operands: readonly Node[]): Overload[] {
  const types = operands.map((operand) => withoutNullable(typeOf(model, operand)));
  const name = operatorMetadataName(token, operands.length);
  const declared = types
    .filter((type) => !keywordOf(type) && (type.kind === "named" || type.kind === "parameter"))
    .flatMap((type) => lookupTypes(model, type))
    .flatMap((owner) => boundMembersNamed(owner, name));
  const args = operands.map((node, index) =>
    isValueType(types[index] ?? UNKNOWN) && !isNumeric(types[index] ?? UNKNOWN)
      ? { type: types[index], refKind: "" as const }
      : { node, refKind: "" as const },
  );
  return bestOverloads(
    model,
    uniqueBy(declared, ({ member }) => member),
    [],
    args,
  );
}

export function unaryType(model: Model, node: Node): Type {
  const token = node.children[0]?.kind ?? "";
  if (token === "!" || token === "^") return model.framework(token === "!" ? "bool" : "System.Index");
  const operand = typeOf(model, valueOf(node));
  if (token === "&") return { kind: "pointer", element: operand };
  if (token === "*") return operand.kind === "pointer" ? operand.element : UNKNOWN;
  if (token === "++" || token === "--") return operand;
  if (isNumeric(operand))
    return token === "-" && keywordOf(operand) === "uint"
      ? model.framework("long")
      : promote(model, [operand]);
  const operators = userOperators(model, token, [valueOf(node)]);
  return operators.length ? agreedType(operators.map(resultType)) : operand;
}

export function binaryType(model: Model, node: Node): Type {
  const token = node.get("operator")?.kind ?? "";
  const operands = [node.get("left") ?? node, node.get("right") ?? node];
  const [left = UNKNOWN, right = UNKNOWN] = operands.map((operand) => typeOf(model, operand));
  if (token === "??") return coalescedType(model, left, right);
  const operators = userOperators(model, token, operands);
  if (COMPARISONS.has(token))
    return operators.length ? agreedType(operators.map(resultType)) : model.framework("bool");
  if (token === "+" && operators.length === 0 && [left, right].some((type) => keywordOf(type) === "string"))
    return model.framework("string");
  const type = operators.length
    ? agreedType(operators.map(resultType))
    : predefinedType(model, token, operands);
  const isLifted = withoutNullable(left) !== left || withoutNullable(right) !== right;
  return isLifted && isValueType(type) ? nullableOf(model, type) : type;
}

function predefinedType(model: Model, token: string, operands: readonly Node[]): Type {
  const [left = UNKNOWN, right = UNKNOWN] = operands.map((operand) =>
    withoutNullable(typeOf(model, operand)),
  );
  if (isNumeric(left) && /^(<<|>>)/.test(token)) return promote(model, [left]);
  if (isNumeric(left) && isNumeric(right)) {
    // A literal takes the unsigned type beside it.
    const hasLiteral = operands.some((operand) => operand.kind === "integer_literal");
    const mixesSigns = [left, right].some((type) =>
      ["int", "short", "sbyte"].includes(keywordOf(type) ?? ""),
    );
    const promoted = promote(model, [left, right]);
    return keywordOf(promoted) === "uint" && mixesSigns && !hasLiteral ? model.framework("long") : promoted;
  }
  const kind = symbolOf(left)?.kind;
  if (kind === "enum") return token === "-" && sameType(left, right) ? model.framework("int") : left;
  if (left.kind === "pointer") return right.kind === "pointer" ? model.framework("long") : left;
  if (kind === "delegate" || keywordOf(left) === "bool") return left;
  return symbolOf(right)?.kind === "enum" ? right : outsideResult([left, right]);
}

function promote(model: Model, types: readonly Type[]): Type {
  const keywords = types.map(keywordOf);
  return model.framework(PROMOTIONS.find((keyword) => keywords.includes(keyword)) ?? "int");
}

function coalescedType(model: Model, left: Type, right: Type): Type {
  const plain = withoutNullable(left);
  if (right.kind === "typeless") return plain;
  return (
    [plain, left].find((type) => converts(model, right, type) === "yes") ??
    (converts(model, plain, right) === "yes" ? right : outsideResult([left, right]))
  );
}
