import { memoizeIn } from "../../base/memoize.js";
import { kinds, type Kinds } from "../../syntax/tree/kinds.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { nodesInMembersWith } from "../uses/uses.js";

/** The syntax that calls some members with no name written. A file without its hint has none that does. */
export interface Construct {
  readonly names: readonly string[];
  readonly kinds: Kinds;
  readonly hint: RegExp;
}

const LOOPS = ["foreach_statement", "spread_element"] as const;

export const QUERY_METHODS: readonly string[] = [
  ...["Select", "SelectMany", "Where", "Join", "GroupJoin", "GroupBy", "Cast"],
  ...["OrderBy", "OrderByDescending", "ThenBy", "ThenByDescending"],
];

export const OPERATORS: Construct = {
  names: [],
  kinds: kinds(
    "binary_expression",
    "assignment_expression",
    "prefix_unary_expression",
    "postfix_unary_expression",
  ),
  hint: /[-+*/%&|^<>!~]|==/,
};

export const CONSTRUCTS: readonly Construct[] = [
  {
    names: ["GetEnumerator", "GetAsyncEnumerator", "MoveNext", "MoveNextAsync", "Current"],
    kinds: kinds(...LOOPS),
    hint: /foreach|\.\./,
  },
  {
    names: ["Dispose", "DisposeAsync"],
    kinds: kinds(...LOOPS, "using_statement", "local_declaration_statement"),
    hint: /foreach|\.\.|using/,
  },
  { names: ["GetAwaiter", "IsCompleted", "GetResult"], kinds: kinds("await_expression"), hint: /await/ },
  {
    names: ["Deconstruct"],
    kinds: kinds(
      "positional_pattern_clause",
      "tuple_pattern",
      "tuple_expression",
      "parenthesized_variable_designation",
    ),
    hint: /\(/,
  },
  {
    names: ["Add"],
    kinds: kinds("initializer_expression", "collection_expression", "parameter"),
    hint: /new|\[|params/,
  },
  { names: ["GetPinnableReference"], kinds: kinds("fixed_statement"), hint: /fixed/ },
  { names: ["AppendFormatted"], kinds: kinds("interpolation"), hint: /\$/ },
  { names: QUERY_METHODS, kinds: kinds("query_expression"), hint: /\bfrom\b/ },
  {
    names: ["Length", "Count", "Slice", "this[]"],
    kinds: kinds("list_pattern", "element_access_expression", "element_binding_expression"),
    hint: /\[/,
  },
];

export function constructCalling(name: string): Construct | undefined {
  return name.startsWith("op_") ? OPERATORS : CONSTRUCTS.find(({ names }) => names.includes(name));
}

/** The nodes of a file that are a construct, or that did not parse and may hold one. */
export const nodesThatMayBe = memoizeIn((file: SourceFile, { kinds, hint }: Construct): readonly Node[] =>
  nodesInMembersWith(file, hint).filter(({ kind }) => kind === "opaque" || kinds.has(kind)),
);

export function nodesOf(file: SourceFile, construct: Construct): Node[] {
  return nodesThatMayBe(file, construct).filter(({ kind }) => kind !== "opaque");
}
