import type { Node } from "../../syntax/tree/types.js";

const BINARY: Readonly<Record<string, string>> = {
  "+": "Addition",
  "-": "Subtraction",
  "*": "Multiply",
  "/": "Division",
  "%": "Modulus",
  "&": "BitwiseAnd",
  "|": "BitwiseOr",
  "^": "ExclusiveOr",
  "<<": "LeftShift",
  ">>": "RightShift",
  ">>>": "UnsignedRightShift",
  "==": "Equality",
  "!=": "Inequality",
  "<": "LessThan",
  ">": "GreaterThan",
  "<=": "LessThanOrEqual",
  ">=": "GreaterThanOrEqual",
};

const UNARY: Readonly<Record<string, string>> = {
  "+": "UnaryPlus",
  "-": "UnaryNegation",
  "!": "LogicalNot",
  "~": "OnesComplement",
  "++": "Increment",
  "--": "Decrement",
  true: "True",
  false: "False",
};

/** The instance operators of C# 14, whose first operand is their receiver. */
const IN_PLACE: Readonly<Record<string, string>> = {
  "++": "Increment",
  "--": "Decrement",
  "+=": "Addition",
  "-=": "Subtraction",
  "*=": "Multiplication",
  "/=": "Division",
  "%=": "Modulus",
  "&=": "BitwiseAnd",
  "|=": "BitwiseOr",
  "^=": "ExclusiveOr",
  "<<=": "LeftShift",
  ">>=": "RightShift",
  ">>>=": "UnsignedRightShift",
};

/** Every token that can follow `operator`. */
export const OPERATOR_TOKENS: readonly string[] = Object.keys({ ...BINARY, ...UNARY, ...IN_PLACE });

/** The metadata name of an operator, by the number of its parameters. */
export function operatorMetadataName(token: string, parameters: number): string {
  const inPlace = parameters === (token.endsWith("=") ? 1 : 0) ? IN_PLACE[token] : undefined;
  return inPlace ? `op_${inPlace}Assignment` : `op_${(parameters === 1 ? UNARY : BINARY)[token] ?? token}`;
}

export function checkedName(name: string): string {
  return name.replace("op_", "op_Checked");
}

export function operatorName(declaration: Node): string {
  const parameters = declaration.get("parameters")?.all("parameter").length ?? 0;
  const conversion = declaration.first("implicit") ? "op_Implicit" : "op_Explicit";
  const token = declaration.get("operator")?.text;
  const name = token ? operatorMetadataName(token, parameters) : conversion;
  return declaration.first("checked") ? checkedName(name) : name;
}
