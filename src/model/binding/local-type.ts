import type { Node } from "../../syntax/types.js";
import { typeNodeOf } from "../member-syntax.js";
import type { Model } from "../model.js";
import { after, LAMBDAS } from "../nodes.js";
import type { Type } from "../symbols.js";
import { agreedType, TYPELESS, UNKNOWN, withoutNullable } from "../types.js";
import { expectedTypes, inputType } from "./expected-type.js";
import { typeOf } from "./expression-type.js";
import { delegateSignature, lambdaParameters } from "./lambdas.js";
import { deconstructedType, elementType } from "./language-patterns.js";
import { rangeVariableType } from "./queries.js";
import { memoizeByNode, supposedParameters } from "./speculation.js";
import { bindType } from "./type-names.js";

const DESIGNATIONS = new Set(["tuple_pattern", "parenthesized_variable_designation", "tuple_expression"]);

/** The type of what a local binding's `declaration` declares. */
export const localType = memoizeByNode<Type>(UNKNOWN, (model, name) => {
  if (name.kind === "accessor_declaration")
    return bindType(model, typeNodeOf(name.parent?.parent ?? name) ?? name);
  if (name.kind === "property_declaration") return bindType(model, typeNodeOf(name) ?? name);
  const declarer = name.kind === "implicit_parameter" ? name : (name.parent ?? name);
  if (declarer.kind === "local_function_statement") return TYPELESS;
  if (DESIGNATIONS.has(declarer.kind)) return designatedType(model, name);
  if (declarer.kind.endsWith("_clause") || declarer.kind === "query_expression")
    return rangeVariableType(model, name, declarer);
  const written = (declarer.kind === "variable_declarator" ? declarer.parent : declarer)?.get("type");
  if (written && !/^((scoped|ref|readonly)\s+)*var$/.test(written.text)) return bindType(model, written);
  switch (declarer.kind) {
    case "variable_declarator": {
      const type = typeOf(model, after(declarer, "=") ?? name);
      return type.kind === "typeless" ? UNKNOWN : type;
    }
    case "foreach_statement":
      return iterationType(model, declarer);
    case "parameter":
    case "implicit_parameter":
      return lambdaParameterType(model, declarer);
    case "declaration_expression":
      return declarer.parent?.parent?.kind === "tuple_expression"
        ? designatedType(model, declarer.parent)
        : agreedType(expectedTypes(model, declarer));
    case "recursive_pattern":
    case "list_pattern":
      return withoutNullable(inputType(model, declarer));
    default:
      return inputType(model, declarer);
  }
});

function iterationType(model: Model, loop: Node): Type {
  return elementType(model, typeOf(model, loop.get("right") ?? loop), !!loop.first("await"));
}

function lambdaParameterType(model: Model, parameter: Node): Type {
  const lambda = parameter.kind === "implicit_parameter" ? parameter.parent : parameter.parent?.parent;
  if (!lambda || !LAMBDAS.has(lambda.kind)) return UNKNOWN;
  const index = lambdaParameters(lambda).indexOf(parameter);
  const supposed = supposedParameters(model, lambda);
  if (supposed) return supposed[index] ?? UNKNOWN;
  return agreedType(
    expectedTypes(model, lambda).map((type) => delegateSignature(type)?.parameters[index]?.type ?? UNKNOWN),
  );
}

/** The type of one part of `var (a, b)` or `(var a, var b)`. */
function designatedType(model: Model, part: Node): Type {
  const tuple = part.parent ?? part;
  const parts = tuple.namedChildren;
  return deconstructedType(model, deconstructedValue(model, tuple), part, parts.indexOf(part), parts.length);
}

function deconstructedValue(model: Model, tuple: Node): Type {
  const holder = tuple.parent ?? tuple;
  if (DESIGNATIONS.has(holder.kind)) return designatedType(model, tuple);
  switch (holder.kind) {
    case "argument":
      return holder.parent?.kind === "tuple_expression" ? designatedType(model, holder) : UNKNOWN;
    case "foreach_statement":
      return iterationType(model, holder);
    case "variable_declarator":
    case "assignment_expression":
      return typeOf(model, after(holder, "=") ?? holder);
    default:
      return inputType(model, holder);
  }
}
