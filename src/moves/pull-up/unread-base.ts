import { uniqueBy } from "../../base/collections.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { baseCallOf } from "../../model/flow/construction.js";
import type { Model } from "../../model/model.js";
import type { Parameter, SourceMember } from "../../model/symbols/symbols.js";
import { substitute, typeKey, typeLabel, type Substitution } from "../../model/symbols/types.js";
import { nameOf, valueOf } from "../../syntax/tree/queries.js";
import { camelCase, freeName } from "../../edit/generate/names.js";
import { isWritable } from "../../edit/generate/type-code.js";
import { baseCallers } from "./construction/routes.js";
import type { Table } from "./rows.js";

/** The parameters of each constructor that an unread base must have, going by what its subclasses pass. */
export function impliedConstructors({ model, sources }: Table): (readonly Parameter[])[] {
  const implied = sources.flatMap(({ type, substitution }) =>
    baseCallers(type).map((caller) => ("owner" in caller ? parametersFor(model, caller, substitution) : [])),
  );
  return uniqueBy(
    implied.filter((each) => each !== undefined),
    (parameters) => parameters.map(({ type }) => typeKey(type)).join(),
  );
}

function parametersFor(
  model: Model,
  caller: SourceMember,
  substitution: Substitution,
): Parameter[] | undefined {
  const call = baseCallOf(caller);
  const names = new Set<string>();
  const parameters = (call ? argumentNodes(call) : []).map((argument): Parameter => {
    const value = valueOf(argument);
    const type = substitute(typeOf(model, value), substitution);
    const wanted = nameOf(argument.get("name") ?? value) || typeLabel(type).replace(/\W.*/, "");
    const name = freeName(camelCase(wanted), (each) => names.has(each));
    names.add(name);
    return {
      name,
      type,
      refKind: "",
      isParams: false,
      defaultValue: undefined,
      attributes: [],
      node: undefined,
    };
  });
  return parameters.every(({ type }) => isWritable(type)) ? parameters : undefined;
}
