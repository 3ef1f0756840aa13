import type { Node } from "../../../syntax/tree/types.js";
import { allSupertypes } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { after, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { isNamed, UNKNOWN } from "../../symbols/types.js";
import { typeOf } from "./expression-type.js";
import { elementType } from "./language-patterns.js";
import { bindType } from "../names/type-names.js";

const ENUMERABLE = "System.Collections.Generic.IEnumerable`1";

/** The type of a query over a sequence. One over any other source, which has its own `Select`, is unknown. */
export function queryType(model: Model, query: Node): Type {
  const source = typeOf(model, valueOf(query.first("from_clause") ?? query));
  if (!isSequence(model, source)) return UNKNOWN;
  const supertypes = allSupertypes(model, source);
  const element = yieldedType(model, valueOf(query));
  const isA = (name: string): boolean => supertypes.some((type) => isNamed(type, `System.Linq.${name}`));
  if (isA("ParallelQuery")) return UNKNOWN;
  const isOrdered = endsInOrder(query);
  if (isA("IQueryable"))
    return model.framework(`System.Linq.I${isOrdered ? "Ordered" : ""}Queryable\`1`, element);
  return model.framework(isOrdered ? "System.Linq.IOrderedEnumerable`1" : ENUMERABLE, element);
}

function isSequence(model: Model, type: Type): boolean {
  return allSupertypes(model, type).some((each) => isNamed(each, "System.Collections.IEnumerable"));
}

/** A last `select` of the only range variable is left out, so that the query has the type of its `orderby`. */
function endsInOrder(query: Node): boolean {
  const all = query.namedChildren;
  const [start, ...clauses] = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ kind }) => kind === "identifier"),
    ),
  );
  const last = clauses.pop();
  const keepsVariable = clauses.every(({ kind }) => kind === "where_clause" || kind === "order_by_clause");
  const selectsIt =
    last?.kind === "select_clause" && valueOf(last).text === (start?.get("name") ?? start)?.text;
  return keepsVariable && selectsIt && clauses.at(-1)?.kind === "order_by_clause";
}

function yieldedType(model: Model, clause: Node | undefined): Type {
  const [element, key] = (clause?.namedChildren ?? []).map((node) => typeOf(model, node));
  return key ? model.framework("System.Linq.IGrouping`2", key, element ?? UNKNOWN) : (element ?? UNKNOWN);
}

/** The type of a range variable, which `clause` declares. */
export function rangeVariableType(model: Model, name: Node, clause: Node): Type {
  const written = clause.get("type");
  if (written) return bindType(model, written);
  switch (clause.kind) {
    case "let_clause":
      return typeOf(model, valueOf(clause));
    case "join_into_clause":
      return model.framework(ENUMERABLE, rangeVariableType(model, name, clause.parent ?? name));
    case "query_expression":
      return yieldedType(model, clause.namedChildren[clause.namedChildren.indexOf(name) - 1]);
    default: {
      const source = typeOf(model, after(clause, "in") ?? name);
      return source.kind === "unread" || isSequence(model, source) ? elementType(model, source) : UNKNOWN;
    }
  }
}
