import type { Formula, Formulas } from "./formulas.js";
import { MAX_LEXICAL_NESTING, Unreadable } from "../limits.js";
import type { Directive } from "../tree/types.js";

/** A preprocessor expression: what it means, and how to write it. */
export interface Condition {
  readonly formula: Formula;
  readonly text: string;
  /** The index in `LEVELS` of its outermost operator. */
  readonly level: number;
}

/** Binary operators, loosest first. */
const LEVELS = [["||"], ["&&"], ["==", "!="]];
const CONJUNCTION = 1;
const PRIMARY = LEVELS.length;
const TOKEN = /\|\||&&|[=!]=|[\p{L}\p{N}\p{M}\p{Pc}\\]+|\S/gu;
const SYMBOL = /^[\p{L}\p{N}_\\]/u;

export const ALWAYS: Condition = { formula: true, text: "", level: PRIMARY };

export function both(formulas: Formulas, left: Condition, right: Condition): Condition {
  if (left === ALWAYS) return right;
  return combine(formulas, left, "&&", right, CONJUNCTION);
}

export function either(formulas: Formulas, left: Condition, right: Condition): Condition {
  return combine(formulas, left, "||", right, 0);
}

export function negation(formulas: Formulas, operand: Condition): Condition {
  const isNegated = operand.level === PRIMARY && operand.text.startsWith("!");
  const text =
    isNegated && !operand.text.startsWith("!(") ? operand.text.slice(1) : `!${textAt(operand, PRIMARY)}`;
  return { formula: formulas.not(operand.formula), text, level: PRIMARY };
}

/** Reads the argument of an `#if` or `#elif`. */
export function readCondition(
  directive: Directive,
  formulas: Formulas,
  valueOf: (symbol: string) => Formula,
): Condition {
  const tokens = directive.argument.match(TOKEN) ?? [];
  let next = 0;

  function malformed(): Unreadable {
    return new Unreadable(directive.start, `the condition of this #${directive.keyword} is malformed`);
  }

  function binary(level: number, depth: number): Condition {
    const operators = LEVELS[level];
    if (!operators) return unary(depth);
    let left = binary(level + 1, depth);
    while (operators.includes(tokens[next] ?? "")) {
      const operator = tokens[next++] ?? "";
      left = combine(formulas, left, operator, binary(level + 1, depth), level);
    }
    return left;
  }

  function unary(depth: number): Condition {
    if (depth > MAX_LEXICAL_NESTING) {
      throw new Unreadable(directive.start, `this condition is nested more than ${MAX_LEXICAL_NESTING} deep`);
    }
    const text = tokens[next++] ?? "";
    if (text === "!") return negation(formulas, unary(depth + 1));
    if (text === "(") {
      const inner = binary(0, depth + 1);
      if (tokens[next++] !== ")") throw malformed();
      return inner;
    }
    if (!SYMBOL.test(text)) throw malformed();
    const isLiteral = /^(true|false)$/i.test(text);
    return { formula: isLiteral ? text.toLowerCase() === "true" : valueOf(text), text, level: PRIMARY };
  }

  const condition = binary(0, 0);
  if (next < tokens.length) throw malformed();
  return condition;
}

function combine(
  formulas: Formulas,
  left: Condition,
  operator: string,
  right: Condition,
  level: number,
): Condition {
  const text = `${textAt(left, level)} ${operator} ${textAt(right, level)}`;
  return { formula: apply(formulas, left.formula, operator, right.formula), text, level };
}

function apply(formulas: Formulas, left: Formula, operator: string, right: Formula): Formula {
  if (operator === "&&") return formulas.and(left, right);
  if (operator === "||") return formulas.or(left, right);
  const equal = formulas.choose(left, right, formulas.not(right));
  return operator === "==" ? equal : formulas.not(equal);
}

function textAt(condition: Condition, level: number): string {
  return condition.level < level ? `(${condition.text})` : condition.text;
}
