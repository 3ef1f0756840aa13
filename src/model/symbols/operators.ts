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

/** The metadata name of an operator with one operand or two. */
export function operatorMetadataName(token: string, operands: number): string {
  return `op_${(operands === 1 ? UNARY : BINARY)[token] ?? token}`;
}

export function operatorName(declaration: Node): string {
  if (declaration.kind === "conversion_operator_declaration") {
    return declaration.first("implicit") ? "op_Implicit" : "op_Explicit";
  }
  const operands = declaration.get("parameters")?.all("parameter").length ?? 0;
  const name = operatorMetadataName(declaration.get("operator")?.text ?? "", operands);
  return declaration.first("checked") ? name.replace("op_", "op_Checked") : name;
}
