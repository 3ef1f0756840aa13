import { branch, token, walk, type RawNode } from "./raw-node.js";

const LITERALS = new Map([
  ["null", "null_literal"],
  ["true", "boolean_literal"],
  ["false", "boolean_literal"],
]);

/**
 * The grammar reads some positional patterns as a tuple or a call: `(a, _)`, `Point(0, 0)`, `var (a, b)`. Neither
 * can be a constant, so each is turned into the pattern that it is.
 */
export function recognizePatterns(root: RawNode, text: string): void {
  const isPositional = (node: RawNode): boolean =>
    node.kind === "tuple_expression" ||
    (node.kind === "invocation_expression" && !/^nameof ?\(/.test(text.slice(node.start, node.start + 8)));

  walk(root, (node) => {
    const [first, second] = node.children;
    if (!first) return;
    if (node.kind === "constant_pattern" && isPositional(first)) {
      become(node, positional(first, text));
    } else if (node.kind === "switch_section" && first.kind === "case" && second && isPositional(second)) {
      node.children[1] = positional(second, text);
    } else if (node.kind === "invocation_expression" && first.kind === "is_expression" && second) {
      joinTypeTest(node, first, second, text);
    }
  });
}

function become(node: RawNode, { kind, children }: RawNode): void {
  node.kind = kind;
  node.children = children;
}

function inField(field: string | undefined, node: RawNode): RawNode {
  node.field = field;
  return node;
}

/** `x is A (b, c)`, read as a call of `x is A`. */
function joinTypeTest(call: RawNode, test: RawNode, list: RawNode, text: string): void {
  const [operand, keyword, type] = test.children;
  if (!operand || !keyword || !type) return;
  const pattern = positional(branch("invocation_expression", [type, list]), text);
  const parts = [inField("expression", operand), inField(undefined, keyword), inField("pattern", pattern)];
  become(call, branch("is_pattern_expression", parts));
}

function positional(expression: RawNode, text: string): RawNode {
  const [callee, list] = expression.children;
  if (expression.kind === "tuple_expression" || !callee || !list) {
    return branch("recursive_pattern", [clauseOf(expression, text)]);
  }
  if (text.slice(callee.start, callee.end) !== "var") {
    return branch("recursive_pattern", [inField("type", toTypeName(callee)), clauseOf(list, text)]);
  }
  const keyword = { ...callee, kind: "var", named: false, field: undefined };
  return branch("var_pattern", [keyword, toDesignation(list, text)]);
}

function clauseOf({ children }: RawNode, text: string): RawNode {
  const parts = children.map((child) => (child.kind === "argument" ? toSubpattern(child, text) : child));
  return branch("positional_pattern_clause", parts);
}

function toSubpattern({ children }: RawNode, text: string): RawNode {
  const parts = children.map((child, index) =>
    index < children.length - 1 ? inField(undefined, child) : toPattern(child, text),
  );
  return branch("subpattern", parts);
}

function toPattern(value: RawNode, text: string): RawNode {
  const [first, second] = value.children;
  const mayBeNegation = value.kind === "declaration_expression" || value.kind === "invocation_expression";
  if (mayBeNegation && first && second && text.slice(first.start, first.end) === "not") {
    return branch("negated_pattern", [token("not", first.start), toNegated(second, text)]);
  }
  if (value.kind === "declaration_expression") return { ...value, kind: "declaration_pattern" };
  return isDiscard(value, text) ? { ...value, kind: "discard" } : branch("constant_pattern", [value]);
}

/** What follows `not`, which was read as the name of a variable or as an argument list. */
function toNegated(operand: RawNode, text: string): RawNode {
  if (operand.kind === "argument_list") return branch("recursive_pattern", [clauseOf(operand, text)]);
  const kind = LITERALS.get(text.slice(operand.start, operand.end)) ?? operand.kind;
  return branch("constant_pattern", [{ ...operand, kind, field: undefined }]);
}

function toTypeName(expression: RawNode): RawNode {
  let node = expression;
  while (node.kind === "member_access_expression" && node.children[0]) {
    node.kind = "qualified_name";
    node = inField("qualifier", node.children[0]);
  }
  return expression;
}

function toDesignation(list: RawNode, text: string): RawNode {
  walk(list, (node) => {
    if (node.kind === "identifier") {
      Object.assign(node, isDiscard(node, text) ? { kind: "discard" } : { field: "name" });
    } else if (node.kind === "argument_list" || node.kind === "tuple_expression") {
      node.kind = "parenthesized_variable_designation";
      node.children = node.children.map((child) => child.children.at(-1) ?? child);
    }
  });
  return inField(undefined, list);
}

function isDiscard({ start, end }: RawNode, text: string): boolean {
  return end === start + 1 && text[start] === "_";
}
