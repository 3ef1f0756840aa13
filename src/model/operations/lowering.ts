import { EMPTY } from "../../base/collections.js";
import { memoizeIn } from "../../base/memoize.js";
import type { Kind } from "../../syntax/tree/kinds.js";
import type { Node } from "../../syntax/tree/types.js";
import { operandOf } from "../binding/conversions/classification.js";
import type { Model } from "../model.js";
import {
  collectionOperations,
  inferredCreation,
  initializerOperations,
  interpolationOperations,
  lambdaOperations,
  localOperations,
  spreadOperations,
  withOperations,
} from "./creations.js";
import { deconstructionOperations } from "./deconstructions.js";
import type { Operation } from "./operation.js";
import { nullTest, operatorOperations } from "./operators.js";
import {
  indexOperations,
  listOperations,
  positionalOperations,
  subpatternOperations,
  testOperations,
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

  as_expression: testOperations,
  is_expression: testOperations,
  is_pattern_expression: testOperations,
  switch_expression: testOperations,
  switch_statement: testOperations,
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
};

export function isLowered({ kind }: Node): boolean {
  return kind in LOWERINGS;
}

/**
 * The operations that a node itself performs. With `conversionAt` for each expression, and `bind` for each name, they
 * make the syntax tree a tree of operations.
 */
export const operationsOf = memoizeIn(
  (model: Model, node: Node): readonly Operation[] => LOWERINGS[node.kind]?.(model, node) ?? EMPTY,
);
