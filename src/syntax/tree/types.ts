import type { Project, SourceFile, TextFile } from "../../workspace/types.js";
import type { Field, Kind } from "./kinds.js";
import type { Condition } from "../preprocessor/conditions.js";

/** Offsets into a file's text, in UTF-16 units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A stretch of one version of a file. Every syntax node is a place. */
export interface Place<F extends TextFile = SourceFile> extends Span {
  readonly file: F;
}

/**
 * A node or token of one view of a file. Kinds and fields are those of tree-sitter-c-sharp, and a keyword or
 * punctuation token has its own text as its kind. Comments and directives are not nodes. Asking twice for a
 * node gives the same object.
 *
 * Where the grammar is irregular, the tree is not:
 * - a `params` parameter is a `parameter` with a `modifier`, like any other;
 * - `modifier`, `predefined_type`, `implicit_type` and literals other than interpolated strings have no children;
 * - `(a) - b`, `(a) & b`, `(a) && b` and `F(a < b, c > d)` are the expressions that C# takes them for;
 * - code that does not parse is an `opaque` node with no children, as small as can be made sure of.
 */
export interface Node extends Span {
  readonly kind: Kind;
  /** The field that this node fills in its parent. */
  readonly field: Field | undefined;
  /** False for keywords and punctuation, except for `this` and `base` as expressions. */
  readonly named: boolean;
  readonly parent: Node | undefined;
  /** Nodes and tokens in source order. A body is parsed when its children are first asked for. */
  readonly children: readonly Node[];
  readonly namedChildren: readonly Node[];
  readonly file: SourceFile;
  /** The project in which its names are bound: of several that compile a linked file, the first. */
  readonly project: Project;
  /** The source as written, with any comments and directives inside it. */
  readonly text: string;
  /** The first child that fills a field. */
  get(field: Field): Node | undefined;
  /** The first child of a kind. */
  first(kind: Kind): Node | undefined;
  /** All children of a kind. */
  all(kind: Kind): Node[];
  /** The child that holds an offset. */
  childAt(offset: number): Node | undefined;
}

/** A preprocessor line, from its `#` to the end of the line, without the line break. */
export interface Directive extends Span {
  /** `if`, `elif`, `else`, `endif`, `region`, `endregion`, `nullable`, `pragma` and so on. */
  readonly keyword: string;
  /** What follows the keyword, trimmed, without a trailing comment. */
  readonly argument: string;
}

export interface Syntax {
  readonly file: SourceFile;
  /**
   * The `compilation_unit` of each `#if` configuration, enough of them to show every branch that can be compiled.
   * A view may differ from the first only in declarations, or only inside a body.
   */
  readonly views: readonly [Node, ...Node[]];
  /** In source order, from every branch. Each `//` or `///` line is one comment, without its line break. */
  readonly comments: readonly Span[];
  readonly directives: readonly Directive[];
  /** String literals that hold a line break, whose lines must never be indented anew. */
  readonly multilineStrings: readonly Span[];
  /** The `#if` condition that an offset is compiled under; none outside any. Compare two with `implies`. */
  conditionAt(offset: number): Condition | undefined;
  /**
   * Every `identifier` with this name, written with or without `@`, once for each view that has it. An `opaque`
   * node that mentions the name stands in for its identifiers. Only the bodies that mention it are parsed,
   * and only at the offsets that pass `isWanted`.
   */
  occurrences(name: string, isWanted?: (offset: number) => boolean): Node[];
  /** The tokens below a node that spell a name, with or without `@`. Only the bodies that mention it are parsed. */
  tokensIn(node: Node, name: string): Node[];
  /** The smallest node or token that holds an offset, once for each view that compiles it. */
  nodesAt(offset: number): Node[];
}

/** Why the declarations of a file cannot be trusted. */
export interface ParseError {
  readonly offset: number;
  /** A phrase in lower case, such as `this brace is never closed`. */
  readonly cause: string;
}
