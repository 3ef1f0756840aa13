import { unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { operatorMetadataName } from "../../symbols/operators.js";
import { bind } from "../bind.js";
import type { MemberBinding } from "../bindings.js";
import { operandOf, type Operand } from "../conversions/classification.js";
import { keywordOf } from "../../symbols/types.js";
import { expectedTypes } from "../expressions/expected-type.js";
import { memoizeByNode } from "../speculation.js";
import { predefinedOperator, type NoOperator, type PredefinedOperator } from "./predefined-operators.js";
import { declaredOperators, extensionOperators, instanceOperators } from "./user-operators.js";

/** The operator that the compiler chooses. There are several candidates where unknown types leave it open. */
export type OperatorBinding =
  | { readonly kind: "user-defined"; readonly candidates: readonly MemberBinding[] }
  | PredefinedOperator
  | NoOperator;

/** A unary or binary operator, an increment or a compound assignment. */
export interface OperatorUse {
  /** For a compound assignment, without its `=`. */
  readonly token: string;
  readonly operands: readonly Node[];
  /** Whether it stores its result in its first operand. */
  readonly assigns: boolean;
}

const PREFIXES = new Set(["+", "-", "!", "~", "++", "--"]);

/** Nothing for any other node, nor for the operators that no type can declare. */
export function operatorUse(node: Node): OperatorUse | undefined {
  switch (node.kind) {
    case "binary_expression":
    case "assignment_expression": {
      const written = node.get("operator")?.kind ?? "=";
      if (written === "=" || written.startsWith("??")) return undefined;
      const assigns = node.kind === "assignment_expression";
      return { token: assigns ? written.slice(0, -1) : written, operands: node.namedChildren, assigns };
    }
    case "prefix_unary_expression":
    case "postfix_unary_expression": {
      const token = node.children.find(({ named }) => !named)?.kind ?? "";
      const assigns = token === "++" || token === "--";
      const isOperator = node.kind === "prefix_unary_expression" ? PREFIXES.has(token) : assigns;
      return isOperator ? { token, operands: [valueOf(node)], assigns } : undefined;
    }
    default:
      return undefined;
  }
}

export const bindOperator = memoizeByNode<OperatorBinding>({ kind: "unknown" }, (model, node) => {
  const use = operatorUse(node);
  const [first, ...rest] = use?.operands.map((operand) => operandOf(model, operand)) ?? [];
  if (!use || !first) return { kind: "none" };
  return mayChangeInPlace(model, node, use)
    ? bindOnVariable(model, node, use.token, [first, ...rest])
    : resolveOperator(model, use.token, [first, ...rest], node);
});

/** A compound assignment or an increment of a variable, for which an instance operator comes first. */
export function bindOnVariable(
  model: Model,
  at: Node,
  token: string,
  operands: readonly [Operand, ...Operand[]],
): OperatorBinding {
  const instance = operatorMetadataName(operands.length > 1 ? `${token}=` : token, operands.length - 1);
  const candidates = instanceOperators(model, instance, operands, at);
  return candidates.length > 0
    ? { kind: "user-defined", candidates }
    : resolveOperator(model, token, operands, at, instance);
}

/** Those that the operands' types declare come first, then the predefined ones, and then those of extension blocks. */
export function resolveOperator(
  model: Model,
  token: string,
  operands: readonly Operand[],
  at: Node,
  instance?: string,
): OperatorBinding {
  if (operands.some(({ type }) => type.kind === "dynamic")) return { kind: "unknown" };
  const name = operatorMetadataName(
    token === "&&" || token === "||" ? token.slice(1) : token,
    operands.length,
  );
  const declared = declaredOperators(model, name, operands, at);
  if (declared.length > 0) return { kind: "user-defined", candidates: declared };
  if (operands.some(({ type }) => type.kind === "unknown" || type.kind === "unread"))
    return { kind: "unknown" };
  const predefined = predefinedOperator(model, token, operands);
  if (predefined.kind !== "none") return predefined;
  const candidates = extensionOperators(model, { instance, static: name }, operands, at);
  return candidates.length > 0 ? { kind: "user-defined", candidates } : predefined;
}

/** An instance operator needs a variable, and cannot give the value that `x++` had before. */
function mayChangeInPlace(model: Model, node: Node, { assigns, operands: [target] }: OperatorUse): boolean {
  if (!assigns || !target) return false;
  const isDiscarded = node.parent?.kind === "expression_statement" || node.parent?.kind === "for_statement";
  if (node.kind === "postfix_unary_expression" && !isDiscarded && !isVoidBody(model, node)) return false;
  const binding = bind(model, unwrap(target));
  return binding.kind !== "member" || binding.member.kind === "field" || !!binding.member.refKind;
}

function isVoidBody(model: Model, node: Node): boolean {
  const isBody = node.parent?.kind === "arrow_expression_clause" || node.parent?.kind === "lambda_expression";
  return isBody && expectedTypes(model, node).every((type) => keywordOf(type) === "void");
}
