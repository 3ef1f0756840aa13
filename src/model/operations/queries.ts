import { after, valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { operandOf, type Operand } from "../binding/conversions/classification.js";
import { typeOf, valueType } from "../binding/expressions/expression-type.js";
import { tupleType } from "../binding/names/type-names.js";
import type { Model } from "../model.js";
import { partsOf, symbolOf, UNKNOWN } from "../symbols/types.js";
import { anyArguments, call } from "./calls.js";
import { isExpression } from "./conversions.js";
import { creation } from "./creations.js";
import type { Operation } from "./operation.js";

/** A method that a query is translated to, and how many arguments it gets. */
type QueryCall = readonly [name: string, count: number];

/**
 * The calls of a query, each on the result of the one before. Its lambdas are left untyped, so a target holds every
 * overload that takes as many arguments.
 */
export function queryOperations(model: Model, query: Node): Operation[] {
  const [first, ...clauses] = query.namedChildren;
  if (!first) return [];
  const source = operandOf(model, valueOf(first));
  let receiver = source;
  const calls = [...(first.get("type") ? [["Cast", 0] as const] : []), ...clauses.flatMap(callsOf)].map(
    ([name, count]) => {
      const operation =
        name === "Cast"
          ? cast(model, receiver, query)
          : call(model, receiver, name, query, anyArguments(count));
      receiver = resultOf(model, operation) ?? { type: source.type };
      return operation;
    },
  );
  const values = clauses.flatMap((clause) => (clause.kind === "where_clause" ? [] : keysOf(clause)));
  const made = tupleType(model, [UNKNOWN, ...values.map((value) => typeOf(model, value))], []);
  return [...calls, creation(model, "query", made, values)];
}

/** The expressions from which a clause's method infers its type arguments. */
function keysOf(clause: Node): Node[] {
  const joined = clause.kind === "join_clause" ? after(clause, "in") : undefined;
  return clause.namedChildren.filter((each) => isExpression(each) && each !== joined);
}

/** `Cast` has a type argument that nothing infers, so any method of the name may be the one. */
function cast(model: Model, receiver: Operand, at: Node): Operation {
  return { ...call(model, { type: UNKNOWN }, "Cast", at), operands: [receiver] };
}

/** The class of what a call gives, where all its candidates agree. */
function resultOf(model: Model, { name, target }: Operation): Operand | undefined {
  if (name === "Cast") return { type: model.framework("System.Collections.Generic.IEnumerable`1", UNKNOWN) };
  const types = target.candidates.map(valueType);
  const [first] = types;
  if (first?.kind !== "named" || types.some((type) => symbolOf(type) !== first.symbol)) return undefined;
  return { type: { ...first, args: partsOf(first).map(() => UNKNOWN) } };
}

function callsOf(clause: Node, index: number, all: readonly Node[]): QueryCall[] {
  // A `select` that follows a `from` or a `join` becomes that call's last argument.
  const isMerged = ["from_clause", "join_clause"].includes(all[index - 1]?.kind ?? "");
  switch (clause.kind) {
    case "from_clause":
      return [["SelectMany", 2]];
    case "let_clause":
      return [["Select", 1]];
    case "where_clause":
      return [["Where", 1]];
    case "join_clause":
      return [[clause.first("join_into_clause") ? "GroupJoin" : "Join", 4]];
    case "order_by_clause":
      return clause.namedChildren.map((key, position) => {
        const isDescending = clause.children[clause.children.indexOf(key) + 1]?.kind === "descending";
        return [`${position === 0 ? "OrderBy" : "ThenBy"}${isDescending ? "Descending" : ""}`, 1];
      });
    case "group_clause":
      return [["GroupBy", clause.namedChildren[0]?.kind === "identifier" ? 1 : 2]];
    case "select_clause":
      return isMerged ? [] : [["Select", 1]];
    default:
      return [];
  }
}
