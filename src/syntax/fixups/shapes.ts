import { branch, token, walk, type RawNode } from "./raw-node.js";

/** Where `this` and `base` are keywords, not expressions. */
const KEYWORD_PARENTS = new Set(["constructor_initializer", "indexer_declaration"]);

/** Gives one shape to what the grammar has several for. */
export function regularizeShapes(root: RawNode, text: string): void {
  walk(root, (node) => {
    switch (node.kind) {
      case "parameter_list":
      case "bracketed_parameter_list":
        wrapParameterArray(node);
        break;
      case "lambda_expression":
        wrapUntypedParameters(node, text);
        break;
      case "expression_element":
        recognizeSpread(node);
        break;
      case "member_access_expression":
      case "invocation_expression":
        nameToExpression(node.children[0]);
        break;
    }
    for (const child of node.children) {
      if (child.kind === "this" || child.kind === "base") child.named = !KEYWORD_PARENTS.has(node.kind);
    }
  });
}

function wrapParameterArray({ children }: RawNode): void {
  const keyword = children.findIndex(({ kind }) => kind === "params");
  const modifier = children[keyword];
  if (!modifier) return;
  modifier.kind = "modifier";
  modifier.named = true;
  let first = keyword;
  while (children[first - 1]?.kind === "attribute_list") first--;
  const parts = children.slice(first, keyword + 3);
  children.splice(first, parts.length, branch("parameter", parts));
}

/** In `(ref a, b) => c` the grammar makes no list, and no token of the opening parenthesis. */
function wrapUntypedParameters(lambda: RawNode, text: string): void {
  const { children } = lambda;
  const close = children.findIndex(({ kind }) => kind === ")");
  if (close < 0) return;
  const open = text.lastIndexOf("(", children[close]?.start);
  const first = children.findIndex(({ start }) => start > open);
  const parts = [token("(", open)];
  let modifiers: RawNode[] = [];
  for (const child of children.slice(first, close + 1)) {
    child.field = undefined;
    if (child.kind === "modifier") {
      modifiers.push(child);
    } else if (child.kind === "implicit_parameter") {
      parts.push(branch("parameter", [...modifiers, { ...child, kind: "identifier", field: "name" }]));
      modifiers = [];
    } else {
      parts.push(child);
    }
  }
  children.splice(first, close + 1 - first, { ...branch("parameter_list", parts), field: "parameters" });
  lambda.start = Math.min(lambda.start, open);
}

/** A dotted name in the place of an expression is a member access. */
export function nameToExpression(node: RawNode | undefined): void {
  const qualifier = node?.children[0];
  if (node?.kind !== "qualified_name" || !qualifier) return;
  node.kind = "member_access_expression";
  qualifier.field = "expression";
}

/** In `[.. a ?? b]` the dots spread the whole expression, where the grammar sees a range that ends at `a`. */
function recognizeSpread(element: RawNode): void {
  let parent = element;
  while (parent.children[0] && parent.children[0].kind !== "range_expression") parent = parent.children[0];
  const range = parent.children[0];
  const [dots, operand] = range?.children ?? [];
  if (dots?.kind !== ".." || !operand) return;
  operand.field = range?.field;
  parent.children[0] = operand;
  element.kind = "spread_element";
  element.children.unshift(dots);
}
