import { branch, walk, type RawNode } from "./raw-node.js";

/**
 * The grammar groups some operators wrongly and reports no error: `a ?? b?.c` as `(a ?? b)?.c`, `x is A && b` as
 * `x is (A && b)`, `*p++` as `(*p)++`. So each run of operators and operands is laid out in source order and
 * grouped again by the precedence of C#.
 */

interface Operator {
  readonly precedence: number;
  /** Whether the first child is an operand. */
  readonly left: boolean;
  /** Whether the last child is an operand. */
  readonly right: boolean;
  readonly isPattern?: boolean;
}

/** An operand has no operator. */
interface Item {
  readonly node: RawNode;
  readonly operator: Operator | undefined;
  readonly leftField: string | undefined;
  readonly rightField: string | undefined;
}

const ASSIGNMENT = 1;
const COALESCING = 2;
const RELATIONAL = 9;
const RANGE = 14;
const SWITCH = 13;
const UNARY = 15;
const PRIMARY = 16;

const infix = (precedence: number): Operator => ({ precedence, left: true, right: true });
const prefix = (precedence: number): Operator => ({ precedence, left: false, right: true });
const postfix = (precedence: number): Operator => ({ precedence, left: true, right: false });

const BINARY = new Map(
  ["??", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >> >>>", "+ -", "* / %"].flatMap((row, index) =>
    row.split(" ").map((operator) => [operator, infix(COALESCING + index)] as const),
  ),
);

/** The precedence of a pattern is a fraction: of one above `is` after that keyword, and of zero elsewhere. */
const OPERATORS = new Map<string, Operator>([
  ["or_pattern", { ...infix(0.2), isPattern: true }],
  ["and_pattern", { ...infix(0.4), isPattern: true }],
  ["negated_pattern", { ...prefix(0.6), isPattern: true }],
  ["constant_pattern", { ...prefix(0.8), isPattern: true }],
  ["relational_pattern", { ...prefix(0.8), isPattern: true }],
  ["assignment_expression", infix(ASSIGNMENT)],
  ["conditional_expression", infix(ASSIGNMENT)],
  ["lambda_expression", prefix(ASSIGNMENT)],
  ["ref_expression", prefix(ASSIGNMENT)],
  ["throw_expression", prefix(COALESCING)],
  ["is_pattern_expression", infix(RELATIONAL)],
  ["is_expression", postfix(RELATIONAL)],
  ["as_expression", postfix(RELATIONAL)],
  ["switch_expression", postfix(SWITCH)],
  ["with_expression", postfix(SWITCH)],
  ["prefix_unary_expression", prefix(UNARY)],
  ["await_expression", prefix(UNARY)],
  ["cast_expression", prefix(UNARY)],
  ["postfix_unary_expression", postfix(PRIMARY)],
  ["member_access_expression", postfix(PRIMARY)],
  ["conditional_access_expression", postfix(PRIMARY)],
  ["element_access_expression", postfix(PRIMARY)],
  ["invocation_expression", postfix(PRIMARY)],
]);

export function applyPrecedence(root: RawNode): void {
  walk(root, (node) => {
    const { children } = node;
    if (children.length === 0) return;
    const operator = operatorOf(node);
    const end = children.length - (operator?.right ? 1 : 0);
    for (let index = operator?.left ? 1 : 0; index < end; index++) {
      const child = children[index];
      if (child && operatorOf(child)) children[index] = regroup(child);
    }
  });
}

function operatorOf({ kind, children }: RawNode): Operator | undefined {
  if (children.length === 0) return undefined;
  if (kind === "binary_expression") return BINARY.get(children[1]?.kind ?? "");
  if (kind !== "range_expression") return OPERATORS.get(kind);
  if (children.length === 1) return undefined;
  return { precedence: RANGE, left: children[0]?.kind !== "..", right: children.at(-1)?.kind !== ".." };
}

function regroup(root: RawNode): RawNode {
  const { field } = root;
  const patternBase = operatorOf(root)?.isPattern ? 0 : RELATIONAL;
  const precedenceOf = ({ operator }: Item): number =>
    (operator?.precedence ?? 0) + (operator?.isPattern ? patternBase : 0);
  const operands: RawNode[] = [];
  const waiting: Item[] = [];

  function reduce({ node, operator, leftField, rightField }: Item): void {
    if (operator?.right) attach(node, node.children.length - 1, operands.pop(), rightField);
    if (operator?.left) attach(node, 0, operands.pop(), leftField);
    operands.push(node);
  }

  function reduceAbove(precedence: number): void {
    const groupsRight = precedence === ASSIGNMENT || precedence === COALESCING;
    for (let top = waiting.at(-1); top; top = waiting.at(-1)) {
      if (precedenceOf(top) < precedence || (groupsRight && precedenceOf(top) === precedence)) return;
      waiting.pop();
      reduce(top);
    }
  }

  for (const item of inSourceOrder(root)) {
    if (item.operator?.left) reduceAbove(precedenceOf(item));
    if (item.operator?.right) waiting.push(item);
    else reduce(item);
  }
  reduceAbove(0);
  const result = operands[0] ?? root;
  result.field = field;
  return result;
}

function attach(node: RawNode, index: number, operand: RawNode | undefined, field: string | undefined): void {
  if (!operand) return;
  operand.field = field;
  node.children[index] = operand;
  if (index === 0) node.start = operand.start;
  if (index === node.children.length - 1) node.end = operand.end;
}

function inSourceOrder(root: RawNode): Item[] {
  const items: Item[] = [];
  const ancestors: Item[] = [];
  let next: RawNode | undefined = root;
  for (;;) {
    while (next) {
      const item = itemOf(next);
      ancestors.push(item);
      next = item.operator?.left ? next.children[0] : undefined;
    }
    const item = ancestors.pop();
    if (!item) return items;
    if (item.operator?.isPattern && item.operator.left) reopenTypeTest(items);
    items.push(item);
    next = item.operator?.right ? item.node.children.at(-1) : undefined;
  }
}

function itemOf(node: RawNode): Item {
  const { children } = node;
  return {
    node,
    operator: operatorOf(node),
    leftField: children[0]?.field,
    rightField: children.at(-1)?.field,
  };
}

/** In `x is null || y is A or B`, the grammar may have ended the second test at `A`. */
function reopenTypeTest(items: Item[]): void {
  const node = items.at(-1)?.node;
  const [, keyword, type] = node?.children ?? [];
  if (node?.kind !== "is_expression" || !keyword || !type) return;
  node.kind = "is_pattern_expression";
  keyword.field = undefined;
  type.field = "type";
  items.pop();
  items.push({ ...itemOf(node), leftField: "expression", rightField: "pattern" });
  items.push(itemOf(branch("type_pattern", [type])));
}
