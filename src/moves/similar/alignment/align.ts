import { ELEMENT_ACCESSES } from "../../../model/binding/calls/calls.js";
import { bind } from "../../../model/binding/bind.js";
import { inExpressionTree } from "../../../model/binding/expressions/expression-trees.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { completes, isStatement, jumpsOutOf, statementsOf } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { bare } from "../../../model/spelling.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { lastIdentifier, modifiersOf, NESTED_FUNCTIONS } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Aligner } from "./aligner.js";
import { alignBlocks } from "./blocks.js";
import { allAligned, columnsOf, isHole, type Column, type Difference, type Hole } from "./differences.js";
import { alignTokens, alignUses } from "./names.js";
import { alignValues } from "./values.js";
import { stepResultType } from "./whole-expressions.js";
import { alignCreations, alignTypes, isWrittenType } from "./written-types.js";
import { ownImplicitExtensions } from "../../../model/uses/implicit-extensions.js";

const LISTS = kinds("block", "switch_section");
const CREATIONS = kinds("object_creation_expression", "implicit_object_creation_expression");

/** Deeper code is not compared. */
const DEEPEST = 200;

/** The differences inside some nodes; nothing if they differ in a way that only a hole around them can cover. */
export function align(aligner: Aligner, written: Column, depth = 0): Difference[] | undefined {
  const { model, grain } = aligner;
  const column = written.every(({ kind }) => kind === "block") ? written : written.map(plain);
  const [first] = column;
  if (!first || depth > DEEPEST) return undefined;
  if (column.every((node) => isWrittenType(model, node))) return alignTypes(aligner, column);
  const inner = alignInside(aligner, column, depth + 1);
  const holes = inner?.filter(isHole) ?? [];
  if (isStatement(first) && first.kind !== "local_function_statement")
    return inner ?? embeddedHole(aligner, written);
  const isTooFine =
    grain !== "expressions" && holes.length > 1 && holes.every((hole) => isPartOf(first, hole));
  const isHeld = holes.every((hole) => canHold(model, first, hole));
  const asked = inner && isHeld && !isTooFine && (isValue(model, first) ? alignValues(aligner, column) : []);
  return inner && asked ? [...inner, ...asked] : expressionHole(aligner, column);
}

/** A node without the braces, parentheses and `!` that say nothing of what it does. */
function plain(node: Node): Node {
  const inner = bare(node);
  const operand = inner.kind === "postfix_unary_expression" && inner.first("!") && inner.namedChildren[0];
  return operand ? plain(operand) : inner;
}

function alignInside(aligner: Aligner, column: Column, depth: number): Difference[] | undefined {
  const [first] = column;
  // The same text may call another operator, conversion or extension with no name written.
  if (new Set(column.map((node) => ownImplicitExtensions(aligner.model, [node]).join())).size > 1)
    return undefined;
  const parts = column.map(partsOf);
  const alignParts = (): Difference[] | undefined => alignLists(aligner, parts, depth);
  const both = (own: Difference[] | undefined): Difference[] | undefined => {
    const inner = own && alignParts();
    return inner && [...own, ...inner];
  };
  if (column.every(({ kind }) => CREATIONS.has(kind))) return both(alignCreations(aligner, column));
  const names = column.map(withoutThis);
  if (names.some((name, index) => name !== column[index]))
    return names.every((name) => lastIdentifier(name)) ? alignInside(aligner, names, depth) : undefined;
  if (!first || column.some(({ kind }) => kind !== first.kind)) return undefined;
  if (first.kind === "block") return alignBlocks(aligner, column, (each) => align(aligner, each, depth));
  if (first.kind === "switch_section") return alignSections(aligner, column, depth);
  if (ELEMENT_ACCESSES.has(first.kind)) return both(alignUses(aligner, column));
  return parts.some(({ length }) => length > 0) ? alignParts() : alignTokens(aligner, column);
}

function withoutThis(node: Node): Node {
  const isOnThis = node.kind === "member_access_expression" && node.get("expression")?.kind === "this";
  return (isOnThis && node.get("name")) || node;
}

/** The children that are compared one by one. A string is one token, so that no step takes a part of it. */
function partsOf(node: Node): readonly Node[] {
  if (CREATIONS.has(node.kind))
    return [...(node.first("argument_list")?.namedChildren ?? []), ...node.all("initializer_expression")];
  const isList = node.kind === "initializer_expression" || node.kind === "collection_expression";
  return isList ? node.namedChildren : node.children;
}

function alignLists(aligner: Aligner, lists: readonly Column[], depth: number): Difference[] | undefined {
  const columns = columnsOf(lists);
  return columns && allAligned(columns, (column) => align(aligner, column, depth));
}

function isValue(model: Model, node: Node): boolean {
  const isExpression = /^(identifier|this|\w+_literal|\w+_expression)$/.test(node.kind);
  if (!isExpression || node.field === "name" || node.kind === "initializer_expression" || declaresLocal(node))
    return false;
  const name = lastIdentifier(node);
  const binding = name && bind(model, name);
  if (binding?.kind === "member") return binding.member.kind !== "method";
  return !binding || binding.kind === "local";
}

/** Whether a hole is in an expression itself, and not in the body of a lambda there. */
function isPartOf(expression: Node, { kind, runs }: Hole): boolean {
  let at = runs[0]?.[0];
  while (at && at !== expression && at.kind !== "block") at = at.parent;
  return kind === "expression" && at === expression && expression.kind !== "block";
}

/** A step has no place in an expression tree or a static function, and cannot return for a function inside its member. */
function canHold(model: Model, node: Node, { kind, runs }: Hole): boolean {
  if (node.kind === "query_expression") return false;
  if (!NESTED_FUNCTIONS.has(node.kind)) return true;
  const isTree = runs.flat().some((each) => inExpressionTree(model, each) !== "no");
  const staysInside =
    kind === "expression" || (runs.some(completes) && runs.flatMap(jumpsOutOf).length === 0);
  return !isTree && staysInside && !modifiersOf(node).includes("static");
}

function expressionHole(aligner: Aligner, column: Column): Difference[] | undefined {
  const { grain } = aligner;
  const holder = column[0]?.parent?.kind;
  const isWhole = holder === "variable_declarator" || holder === "arrow_expression_clause";
  const mayBeStep = grain === "expressions" || grain === "expression" || isWhole;
  const type = mayBeStep ? stepResultType(aligner.model, aligner.types, column) : undefined;
  const asked = type && alignValues(aligner, column, type);
  return type && asked && [{ kind: "expression", runs: column.map((node) => [node]), type }, ...asked];
}

/** The statement of an `if`, `else` or loop can be a step by itself, if a plain call can stand for it. */
function embeddedHole({ grain }: Aligner, column: Column): Hole[] | undefined {
  const isEmbedded = (node: Node): boolean => isStatement(node) && !LISTS.has(node.parent?.kind);
  const runs = column.map((node) => (node.kind === "block" ? statementsOf(node) : [node]));
  if (grain === "run" || !column.every(isEmbedded) || runs.some(({ length }) => length === 0))
    return undefined;
  if (runs.flatMap(jumpsOutOf).length > 0 || !runs.some(completes)) return undefined;
  return [{ kind: "statements", runs, next: [], result: undefined }];
}

/** A section's labels must match, and so must its last statement, which leaves it. */
function alignSections(aligner: Aligner, sections: Column, depth: number): Difference[] | undefined {
  const labels = sections.map(({ children }) => children.filter((child) => !isStatement(child)));
  const outer = alignLists(aligner, labels, depth);
  const inner = outer && alignBlocks(aligner, sections, (each) => align(aligner, each, depth));
  const reachesEnd = inner
    ?.filter(isHole)
    .some(({ runs }) => runs.some((run, index) => run.at(-1) === sections[index]?.children.at(-1)));
  return outer && inner && !reachesEnd ? [...outer, ...inner] : undefined;
}
