import { Model } from "../../model.js";
import { expectedTypes, expectedType } from "./expected-type.js";
import type { Node } from "../../../syntax/tree/types.js";
import { valueOf, LAMBDAS, contains, enclosing, MEMBER_DECLARATIONS } from "../../../syntax/tree/queries.js";
import type { SourceFile } from "../../../workspace/types.js";
import { some, type Truth } from "../bindings.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { isNamed, symbolOf } from "../../symbols/types.js";
import { allSupertypes } from "../../hierarchy/hierarchy.js";
import { typeOf } from "./expression-type.js";
import { isExpressionTree } from "../conversions/delegates.js";
import { syntaxOf } from "../../../syntax/parse.js";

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

const OPENER = /=>|\bfrom\b/;

/** The same by text alone, so that no body is parsed: whether an arrow or a `from` stands before an offset in its member. */
export function mayBeInLambdaOrQuery(file: SourceFile, offset: number): boolean {
  return syntaxOf(file).views.some((root) => {
    let holder = root;
    for (let child = root.childAt(offset); child; child = child.childAt(offset)) {
      holder = child;
      if (MEMBER_DECLARATIONS.has(child.kind) || child.kind === "global_statement") break;
    }
    const isMember = MEMBER_DECLARATIONS.has(holder.kind);
    return !isMember || OPENER.test(file.text.slice(holder.start, offset));
  });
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
