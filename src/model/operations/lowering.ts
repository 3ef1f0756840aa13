import { EMPTY } from "../../base/collections.js";
import { memoizeIn } from "../../base/memoize.js";
import type { Kind } from "../../syntax/tree/kinds.js";
import type { Node } from "../../syntax/tree/types.js";
import { CALLS } from "../binding/calls/calls.js";
import { callerArguments } from "./caller-arguments.js";
import { operandOf } from "../binding/conversions/classification.js";
import type { Model } from "../model.js";
import {
  collectionOperations,
  constructionOperations,
  inferredCreation,
  initializerOperations,
  interpolationOperations,
  lambdaOperations,
  localOperations,
  spreadOperations,
  withOperations,
} from "./creations.js";
import { deconstructionOperations } from "./deconstructions.js";
import { builderOperations, paramsOperations } from "./builders.js";
import { catchOperations, switchCaseOperations, typeTestOperations } from "./type-tests.js";
import type { Operation } from "./operation.js";
import { nullTest, operatorOperations } from "./operators.js";
import {
  indexOperations,
  listOperations,
  positionalOperations,
  subpatternOperations,
  testOperations,
  sizeOperations,
} from "./patterns.js";
import { baseCallOperations } from "./records.js";
import { queryOperations } from "./queries.js";
import {
  awaitOperations,
  fixedOperations,
  lockOperations,
  loopOperations,
  usingOperations,
} from "./statements.js";

const LOWERINGS: Partial<Record<Kind, (model: Model, node: Node) => readonly Operation[]>> = {
  binary_expression: operatorOperations,
  assignment_expression: operatorOperations,
  prefix_unary_expression: operatorOperations,
  postfix_unary_expression: operatorOperations,
  conditional_access_expression: (model, node) => [
    nullTest("?", operandOf(model, node.get("condition") ?? node)),
  ],
  member_access_expression: baseCallOperations,
  element_access_expression: indexOperations,
  element_binding_expression: indexOperations,
  await_expression: awaitOperations,
  query_expression: queryOperations,
  with_expression: withOperations,
  interpolation: interpolationOperations,

  foreach_statement: loopOperations,
  using_statement: usingOperations,
  local_declaration_statement: usingOperations,
  lock_statement: lockOperations,
  fixed_statement: fixedOperations,

  as_expression: isOperations,
  is_expression: isOperations,
  is_pattern_expression: isOperations,
  switch_expression: switchOperations,
  switch_statement: switchOperations,
  try_statement: catchOperations,
  sizeof_expression: sizeOperations,
  subpattern: subpatternOperations,
  positional_pattern_clause: positionalOperations,
  list_pattern: listOperations,

  tuple_pattern: deconstructionOperations,
  parenthesized_variable_designation: deconstructionOperations,
  tuple_expression: (model, node) => [
    ...deconstructionOperations(model, node),
    ...inferredCreation(model, node),
  ],

  implicit_array_creation_expression: inferredCreation,
  implicit_stackalloc_expression: inferredCreation,
  anonymous_object_creation_expression: inferredCreation,
  variable_declarator: localOperations,
  lambda_expression: lambdaOperations,
  anonymous_method_expression: lambdaOperations,
  initializer_expression: initializerOperations,
  collection_expression: collectionOperations,
  spread_element: spreadOperations,
  object_creation_expression: constructionOperations,
  attribute: builderOperations,
  parameter: paramsOperations,
};

function isOperations(model: Model, test: Node): Operation[] {
  return [...testOperations(model, test), ...typeTestOperations(model, test)];
}

function switchOperations(model: Model, choice: Node): Operation[] {
  return [...isOperations(model, choice), ...switchCaseOperations(model, choice)];
}

export function isLowered({ kind }: Node): boolean {
  return kind in LOWERINGS || CALLS.has(kind);
}

/**
 * The operations that a node itself performs. With `conversionAt` for each expression, and `bind` for each name, they
 * make the syntax tree a tree of operations.
 */
export const operationsOf = memoizeIn((model: Model, node: Node): readonly Operation[] => {
  const own = LOWERINGS[node.kind]?.(model, node) ?? EMPTY;
  const filled = callerArguments(model, node, own);
  return filled.length > 0 ? [...own, ...filled] : own;
});
