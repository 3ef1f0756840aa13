import type { Node } from "../../syntax/tree/types.js";
import { enumeratorMethod } from "../binding/expressions/language-patterns.js";

// The methods that the language calls by name, with no name written.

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

/** A construct that calls members of its operand. A file without its hint has no such construct. */
interface Construct {
  readonly names: readonly string[];
  readonly hint: RegExp;
}

const CONSTRUCTS = {
  loop: { names: ["GetEnumerator", "GetAsyncEnumerator"], hint: /foreach|\.\./ },
  await: { names: ["GetAwaiter"], hint: /await/ },
  deconstruction: { names: ["Deconstruct"], hint: /\(/ },
  collection: { names: ["Add"], hint: /new|\[/ },
  fixed: { names: ["GetPinnableReference"], hint: /\bfixed\b/ },
  query: { names: QUERY_METHODS, hint: /\bfrom\b/ },
  fromEnd: { names: ["Length", "Count", "Slice", "this[]"], hint: /\^|\.\.|\b(is|case|switch)\b/ },
} satisfies Record<string, Construct>;

/** Those for which an extension method serves. */
export const PATTERN_METHODS: readonly string[] = Object.values(CONSTRUCTS).flatMap((each) =>
  each === CONSTRUCTS.fromEnd ? [] : each.names,
);

/** The methods whose result has the members that a `foreach` or `await` goes on to use. */
export const STEP_PROVIDERS = /^Get(Enumerator|AsyncEnumerator|Awaiter)$/;

export function constructCalling(name: string): Construct | undefined {
  return Object.values(CONSTRUCTS).find(({ names }) => names.includes(name));
}

export function constructAt(node: Node): Construct | undefined {
  switch (node.kind) {
    case "foreach_statement":
    case "spread_element":
      return CONSTRUCTS.loop;
    case "await_expression":
      return CONSTRUCTS.await;
    case "positional_pattern_clause":
      return CONSTRUCTS.deconstruction;
    case "initializer_expression":
    case "collection_expression":
      return CONSTRUCTS.collection;
    case "variable_declarator":
      return node.parent?.parent?.kind === "fixed_statement" ? CONSTRUCTS.fixed : undefined;
    case "from_clause":
      return CONSTRUCTS.query;
    case "list_pattern":
    case "range_expression":
      return CONSTRUCTS.fromEnd;
    case "prefix_unary_expression":
      return node.first("^") && CONSTRUCTS.fromEnd;
    default:
      return isDeconstruction(node) ? CONSTRUCTS.deconstruction : undefined;
  }
}

/** The pattern methods that a node may call. */
export function implicitNames(node: Node): readonly string[] {
  const construct = constructAt(node);
  if (construct === CONSTRUCTS.loop) return [enumeratorMethod(!!node.first("await"))];
  if (construct !== CONSTRUCTS.query)
    return construct && construct !== CONSTRUCTS.fromEnd ? construct.names : [];
  const query = node.parent?.namedChildren[0] === node ? node.parent.text : "";
  return Object.entries(QUERY_CALLS).flatMap(([name, keyword]) => (keyword.test(query) ? name : []));
}

/** Whether a node is a tuple of variables, at any depth of what is assigned to. */
export function isDeconstruction({ kind, field, parent }: Node): boolean {
  if (kind !== "tuple_expression")
    return kind === "tuple_pattern" || kind === "parenthesized_variable_designation";
  const outer = parent?.kind === "argument" ? parent.parent : undefined;
  return outer ? isDeconstruction(outer) : field === "left" && parent?.kind !== "binary_expression";
}
