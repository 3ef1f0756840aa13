import type { Node } from "../../syntax/types.js";
import { allSupertypes } from "../hierarchy.js";
import type { Model } from "../model.js";
import { after, valueOf } from "../nodes.js";
import type { Type } from "../symbols.js";
import { isNamed, UNKNOWN } from "../types.js";
import { typeOf } from "./expression-type.js";
import { elementType } from "./language-patterns.js";
import { bindType } from "./type-names.js";

const ENUMERABLE = "System.Collections.Generic.IEnumerable`1";

/** The type of a query over a sequence. One over any other source is unknown. */
export function queryType(model: Model, query: Node): Type {
  const source = typeOf(model, valueOf(query.first("from_clause") ?? query));
  const supertypes = allSupertypes(model, source);
  if (!supertypes.some((type) => isNamed(type, "System.Collections.IEnumerable"))) return UNKNOWN;
  const isQueryable = supertypes.some((type) => isNamed(type, "System.Linq.IQueryable"));
  return model.framework(
    isQueryable ? "System.Linq.IQueryable`1" : ENUMERABLE,
    yieldedType(model, valueOf(query)),
  );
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
    default:
      return elementType(model, typeOf(model, after(clause, "in") ?? name));
  }
}
