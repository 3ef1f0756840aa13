import { Model } from "../../model.js";
import { expectedTypes, expectedType } from "./expected-type.js";
import type { Node } from "../../../syntax/tree/types.js";
import { valueOf, LAMBDAS, contains, enclosing } from "../../../syntax/tree/queries.js";
import { some, type Truth } from "../bindings.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { isNamed, symbolOf } from "../../symbols/types.js";
import { allSupertypes } from "../../hierarchy/hierarchy.js";
import { typeOf } from "./expression-type.js";
import { isExpressionTree } from "../conversions/delegates.js";

const HOLDERS = kinds(...LAMBDAS, "query_expression");

/** Whether a node is in a lambda or query clause that is compiled to an expression tree. */
export function inExpressionTree(model: Model, node: Node): Truth {
  const holder = enclosing(node, HOLDERS);
  return holder ? some([makesTreeOf(model, holder, node), inExpressionTree(model, holder)]) : "no";
}

/** By syntax alone. A lambda with a block is no expression tree (CS0834), nor is it inside one. */
export function mayBeInExpressionTree(node: Node): boolean {
  const holder = enclosing(node, HOLDERS);
  return !!holder && valueOf(holder).kind !== "block";
}

function makesTreeOf(model: Model, holder: Node, node: Node): Truth {
  const from = holder.first("from_clause");
  if (from) {
    // The clauses of a query over an `IQueryable` are expression trees, all but its source.
    const sources = contains(from, node) ? [] : allSupertypes(model, typeOf(model, valueOf(from)));
    return sources.some((type) => isNamed(type, "System.Linq.IQueryable")) ? "yes" : "maybe";
  }
  if (expectedTypes(model, holder).some(isExpressionTree)) return "yes";
  return symbolOf(expectedType(model, holder))?.kind === "delegate" ? "no" : "maybe";
}
