import type { Node } from "../../syntax/tree/types.js";

// The methods that the language calls by name, with no name written. An extension method serves for each.

/** The methods of a query, each with the text that may call it. */
const QUERY_CALLS = {
  Select: /\b(select|let)\b/,
  Where: /\bwhere\b/,
  SelectMany: /\bfrom\b[^]*\bfrom\b/,
  OrderBy: /\borderby\b/,
  OrderByDescending: /\bdescending\b/,
  ThenBy: /\borderby\b[^]*,/,
  ThenByDescending: /,[^]*\bdescending\b/,
  Join: /\bjoin\b/,
  GroupJoin: /\bjoin\b[^]*\binto\b/,
  GroupBy: /\bgroup\b/,
  Cast: /\b(from|join)\b(?!\s+@?\w+\s+in\b)/,
};

export const QUERY_METHODS: readonly string[] = Object.keys(QUERY_CALLS);

export const PATTERN_METHODS: readonly string[] = [
  ...["GetEnumerator", "GetAsyncEnumerator", "GetAwaiter", "Deconstruct", "Add", "GetPinnableReference"],
  ...QUERY_METHODS,
];

/** Those that a node may call. */
export function implicitNames(node: Node): string[] {
  switch (node.kind) {
    case "from_clause": {
      const query = node.parent?.namedChildren[0] === node ? node.parent.text : "";
      return Object.entries(QUERY_CALLS).flatMap(([name, keyword]) => (keyword.test(query) ? name : []));
    }
    case "foreach_statement":
    case "spread_element":
      return [node.first("await") ? "GetAsyncEnumerator" : "GetEnumerator"];
    case "await_expression":
      return ["GetAwaiter"];

    case "positional_pattern_clause":
      return ["Deconstruct"];
    case "initializer_expression":
    case "collection_expression":
      return ["Add"];
    case "variable_declarator":
      return node.parent?.parent?.kind === "fixed_statement" ? ["GetPinnableReference"] : [];
    default:
      return isDeconstruction(node) ? ["Deconstruct"] : [];
  }
}

/** Whether a node is a tuple of variables, at any depth of what is assigned to. */
export function isDeconstruction({ kind, field, parent }: Node): boolean {
  if (kind !== "tuple_expression")
    return kind === "tuple_pattern" || kind === "parenthesized_variable_designation";
  const outer = parent?.kind === "argument" ? parent.parent : undefined;
  return outer ? isDeconstruction(outer) : field === "left" && parent?.kind !== "binary_expression";
}
