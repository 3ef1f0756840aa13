import { unwrap } from "../../../syntax/tree/queries.js";
import type { Model } from "../../model.js";
import { isRecord, type Type } from "../../symbols/symbols.js";
import {
  isReferenceType,
  isValueType,
  keywordOf,
  symbolOf,
  tupleElements,
  withoutNullable,
} from "../../symbols/types.js";
import { every, type Truth } from "../bindings.js";
import type { Operand } from "../conversions/classification.js";
import { converts, isNullable } from "../conversions/conversions.js";
import { expressionConverts } from "../conversions/expression-conversions.js";

/** One of the operators that the language itself defines. */
export interface PredefinedOperator {
  readonly kind: "predefined";
  /** The keyword of its operands' type, or its sort: `reference`, `null`, `enumeration`, `delegate` and so on. */
  readonly name: string;
  /** The types that its operands are converted to, where that may run an operator of the user's. */
  readonly parameters: readonly Type[];
}

export type NoOperator = { readonly kind: "none" | "unknown" };

/** Each before those that it is better than. */
const INTEGRAL = ["int", "uint", "nint", "nuint", "long", "ulong"];
const NUMERIC = [...INTEGRAL, "float", "double", "decimal"];
const STEPPED = ["sbyte", "byte", "short", "char", "ushort", ...NUMERIC];

const alone = (keywords: readonly string[]): string[][] => keywords.map((each) => [each]);
const paired = (keywords: readonly string[]): string[][] => keywords.map((each) => [each, each]);

const SHIFT = INTEGRAL.map((each) => [each, "int"]);
const LOGICAL = paired([...INTEGRAL, "bool"]);
const EQUALITY = paired([...NUMERIC, "bool", "string"]);

const UNARY: Readonly<Record<string, readonly string[][]>> = {
  "+": alone(NUMERIC),
  "-": alone(NUMERIC.filter((each) => !each.includes("u") || each === "double")),
  "~": alone(INTEGRAL),
  "!": alone(["bool"]),
  "++": alone(STEPPED),
  "--": alone(STEPPED),
};

const BINARY: Readonly<Record<string, readonly string[][]>> = {
  "+": [...paired([...NUMERIC, "string"]), ["string", "object"], ["object", "string"]],
  "<<": SHIFT,
  ">>": SHIFT,
  ">>>": SHIFT,
  "&": LOGICAL,
  "|": LOGICAL,
  "^": LOGICAL,
  "&&": paired(["bool"]),
  "||": paired(["bool"]),
  "==": EQUALITY,
  "!=": EQUALITY,
};

/** The best of the predefined operators for some operands. */
export function predefinedOperator(
  model: Model,
  token: string,
  operands: readonly Operand[],
): PredefinedOperator | NoOperator {
  const types = operands.map(({ type }) => withoutNullable(type));
  const sort = token === "==" || token === "!=" ? equalitySort(operands, types) : otherSort(types);
  if (sort === "none") return { kind: sort };
  if (sort) return { kind: "predefined", name: sort, parameters: [] };
  for (const signature of (operands.length === 1 ? UNARY : BINARY)[token] ?? paired(NUMERIC)) {
    const parameters = signature.map((keyword) => model.framework(keyword));
    const fit = every(operands.map((operand, index) => reaches(model, operand, parameters[index])));
    if (fit === "maybe") return { kind: "unknown" };
    const name = signature.includes("string") ? "string" : (signature[0] ?? "");
    if (fit === "yes") return { kind: "predefined", name, parameters };
  }
  return { kind: "none" };
}

/** The lifted forms take `null`, and the nullable forms of the operands' types. */
function reaches(model: Model, { type, node }: Operand, parameter: Type | undefined): Truth {
  if (!parameter) return "no";
  if (node && unwrap(node).kind === "null_literal") return "yes";
  return node && !isNullable(type)
    ? expressionConverts(model, node, parameter)
    : converts(model, withoutNullable(type), parameter);
}

function otherSort(types: readonly Type[]): string | undefined {
  if (types.some(({ kind }) => kind === "pointer")) return "pointer";
  if (types.some((type) => keywordOf(type) === "string")) return undefined;
  const kinds = types.map((type) => symbolOf(type)?.kind);
  if (kinds.includes("enum")) return "enumeration";
  return kinds.includes("delegate") ? "delegate" : undefined;
}

function equalitySort(operands: readonly Operand[], types: readonly Type[]): string | undefined {
  const others = operands.filter(({ node }) => !node || unwrap(node).kind !== "null_literal");
  // A value that cannot be null is never equal to it (CS0472).
  if (others.length < operands.length)
    return others.some(({ type }) => isValueType(type) && !isNullable(type)) ? "none" : "null";
  const typed = types.filter(({ kind }) => kind !== "typeless");
  if (typed.every((type) => tupleElements(type))) return "tuple";
  if (typed.every(isOrExtendsRecord)) return "record";
  if (typed.every((type) => symbolOf(type)?.kind === "delegate")) return "delegate";
  const isText = typed.some((type) => keywordOf(type) === "string");
  const comparesText = isText && typed.every((type) => keywordOf(type) !== "object" && !isOpen(type));
  if (typed.every((type) => isReferenceType(type)) && !comparesText) return "reference";
  return otherSort(types);
}

/** No operator converts a value of such a type to a string. */
function isOpen(type: Type): boolean {
  return type.kind === "parameter" || symbolOf(type)?.kind === "interface";
}

/** The compiler gives a record its `==`, which compares values. */
function isOrExtendsRecord(type: Type): boolean {
  const bounds = type.kind === "parameter" ? type.parameter.constraints : [type];
  return bounds.some((each) => each.kind === "named" && isRecord(each.symbol));
}
