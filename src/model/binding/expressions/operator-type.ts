import type { Node } from "../../../syntax/tree/types.js";
import { uniqueBy } from "../../../base/collections.js";
import { boundMembersNamed, resultType } from "../../hierarchy/dispatch.js";
import type { Model } from "../../model.js";
import { valueOf } from "../../../syntax/tree/queries.js";
import { operatorMetadataName } from "../../symbols/operators.js";
import { isSourceType, type Type, type TypeSymbol } from "../../symbols/symbols.js";
import {
  agreedType,
  isValueType,
  keywordOf,
  sameType,
  symbolOf,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import type { Overload } from "../calls/applicability.js";
import type { Argument } from "../calls/arguments.js";
import { every, type Truth } from "../bindings.js";
import { holdsValue, integerValue } from "./constants.js";
import { converts, isNullable } from "../conversions/conversions.js";
import { expressionConverts } from "../conversions/expression-conversions.js";
import { nullableOf, typeOf } from "./expression-type.js";
import { lookupTypes } from "../names/member-lookup.js";
import { bestOverloads } from "../calls/overloads.js";
import { bindType } from "../names/type-names.js";
import { outsideResult } from "../unread.js";

const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">="]);
const SHIFTS = new Set(["<<", ">>", ">>>"]);

/** The operand types of the predefined arithmetic operators, each before those that it is better than. */
const ARITHMETIC = ["int", "uint", "nint", "nuint", "long", "ulong", "float", "double", "decimal"];
const NEGATABLE = ["int", "nint", "long", "float", "double", "decimal"];

/** The user-defined operators that may apply to these operands, as they are or lifted. */
function userOperators(model: Model, token: string, operands: readonly Node[]): Overload[] {
  const types = operands.map((operand) => typeOf(model, operand));
  const name = operatorMetadataName(token, operands.length);
  const declared = types
    .map(withoutNullable)
    .filter((type) => !keywordOf(type) && (type.kind === "named" || type.kind === "parameter"))
    .flatMap((type) => lookupTypes(model, type))
    .flatMap((owner) => boundMembersNamed(owner, name));
  const [at] = operands;
  if (declared.length === 0 || !at) return [];
  const args = operands.map((node, index): Argument => {
    const type = types[index] ?? UNKNOWN;
    return isNullable(type) ? { type: withoutNullable(type), refKind: "" } : { node, refKind: "" };
  });
  const candidates = uniqueBy(declared, ({ member }) => member);
  return bestOverloads(model, candidates, { at, args, typeArguments: [] });
}

/** The type of an operation, by a user-defined operator or else by a predefined one. */
function operationType(model: Model, token: string, operands: readonly Node[], predefined: () => Type): Type {
  const types = operands.map((operand) => typeOf(model, operand));
  const dynamic = types.find(({ kind }) => kind === "dynamic");
  if (dynamic) return dynamic;
  const operators = userOperators(model, token, operands);
  const type = operators.length > 0 ? agreedType(operators.map(resultType)) : predefined();
  const isLifted = types.some(isNullable) && isValueType(type) && !COMPARISONS.has(token);
  return isLifted ? nullableOf(model, type) : type;
}

export function unaryType(model: Model, node: Node): Type {
  const token = node.children[0]?.kind ?? "";
  if (token === "^") return model.framework("System.Index");
  const operand = valueOf(node);
  const type = typeOf(model, operand);
  if (token === "&") return { kind: "pointer", element: type };
  if (token === "*") return type.kind === "pointer" ? type.element : UNKNOWN;
  if (token === "++" || token === "--") return type;
  return operationType(model, token, [operand], () => {
    if (token === "!") return model.framework("bool");
    if (symbolOf(withoutNullable(type))?.kind === "enum") return withoutNullable(type);
    if (token !== "-") return promoted(model, [operand], ARITHMETIC);
    return leastValueType(model, operand) ?? promoted(model, [operand], NEGATABLE);
  });
}

/** `-2147483648` is an `int`, and `-9223372036854775808` a `long`, though their digits alone are not. */
function leastValueType(model: Model, operand: Node): Type | undefined {
  if (operand.kind !== "integer_literal" || !/^[\d_]+l?$/i.test(operand.text)) return undefined;
  const isInt = !/l$/i.test(operand.text) && holdsValue("int", -integerValue(operand));
  return model.framework(isInt ? "int" : "long");
}

export function binaryType(model: Model, node: Node): Type {
  const token = node.get("operator")?.kind ?? "";
  const [left, right] = [node.get("left") ?? node, node.get("right") ?? node];
  if (token === "??") return coalescedType(model, left, right);
  const bool = (): Type => model.framework("bool");
  if (token === "&&" || token === "||") return operationType(model, token.slice(1), [left, right], bool);
  const predefined = COMPARISONS.has(token) ? bool : () => predefinedType(model, token, left, right);
  return operationType(model, token, [left, right], predefined);
}

function predefinedType(model: Model, token: string, first: Node, second: Node): Type {
  const [left, right] = [withoutNullable(typeOf(model, first)), withoutNullable(typeOf(model, second))];
  const text = [left, right].find((type) => keywordOf(type) === "string");
  if (text && token === "+") return text;
  if (left.kind === "pointer") return right.kind === "pointer" ? model.framework("long") : left;
  if (right.kind === "pointer") return right;
  if (left.kind === "named" && left.symbol.kind === "enum" && token === "-" && sameType(left, right)) {
    return underlyingType(model, left.symbol);
  }
  const keepsType = (type: Type): boolean =>
    keywordOf(type) === "bool" || ["enum", "delegate"].includes(symbolOf(type)?.kind ?? "");
  return (
    [left, right].find(keepsType) ??
    promoted(model, SHIFTS.has(token) ? [first] : [first, second], ARITHMETIC)
  );
}

/** The integer type that an enum is stored in. */
export function underlyingType(model: Model, symbol: TypeSymbol): Type {
  if (!isSourceType(symbol)) return outsideResult([]);
  const written = symbol.node.first("base_list");
  return written ? bindType(model, valueOf(written)) : model.framework("int");
}

/** Numeric promotion: the first of some types that all the operands convert to. */
function promoted(model: Model, operands: readonly Node[], keywords: readonly string[]): Type {
  const types = operands.map((operand) => withoutNullable(typeOf(model, operand)));
  const reaches = (operand: Node, index: number, target: Type): Truth => {
    const type = types[index] ?? UNKNOWN;
    const isLifted = type !== typeOf(model, operand);
    return isLifted ? converts(model, type, target) : expressionConverts(model, operand, target);
  };
  for (const keyword of keywords) {
    const target = model.framework(keyword);
    const fit = every(operands.map((operand, index) => reaches(operand, index, target)));
    if (fit === "yes") return target;
    if (fit === "maybe") break;
  }
  return outsideResult(types);
}

function coalescedType(model: Model, first: Node, second: Node): Type {
  const [left, right] = [typeOf(model, first), typeOf(model, second)];
  const plain = withoutNullable(left);
  if (left.kind === "typeless") return right;
  for (const target of [plain, left]) {
    const fit = expressionConverts(model, second, target);
    if (fit === "yes") return target;
    if (fit === "maybe") return right.kind === "typeless" ? target : outsideResult([left, right]);
  }
  return converts(model, plain, right) === "no" ? UNKNOWN : right;
}
