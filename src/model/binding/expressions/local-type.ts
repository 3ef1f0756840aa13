import type { Node } from "../../../syntax/tree/types.js";
import { typeNodeOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { after, LAMBDAS, unwrap, wrapped } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { agreedType, TYPELESS, UNKNOWN, withoutNullable } from "../../symbols/types.js";
import { bindCall, callOf, constructedType, ELEMENT_ACCESSES } from "../calls/calls.js";
import { delegateSignature } from "../conversions/delegates.js";
import { expectedTypes } from "./expected-type.js";
import { typeOf } from "./expression-type.js";
import { lambdaNaturalType, lambdaParameters } from "./lambdas.js";
import { deconstructedType, iterationType } from "./language-patterns.js";
import { groupNaturalType, methodGroupOf } from "../calls/method-groups.js";
import { inputType } from "./pattern-types.js";
import { rangeVariableType } from "./queries.js";
import { memoizeByNode, supposedParameters } from "../speculation.js";
import { bindType } from "../names/type-names.js";
import { outsideResult, unreadCallResult } from "../unread.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { tokenTextOf } from "../../../syntax/tree/tokens.js";

const DESIGNATIONS = kinds("tuple_pattern", "parenthesized_variable_designation", "tuple_expression");

/** The type of what a local binding's `declaration` declares. */
export const localType = memoizeByNode<Type>(UNKNOWN, (model, name) => {
  const member = name.kind === "accessor_declaration" ? name.parent?.parent : name;
  if (member?.kind.endsWith("_declaration")) return bindType(model, typeNodeOf(member) ?? member);
  const declarer = name.kind === "implicit_parameter" ? name : (name.parent ?? name);
  if (declarer.kind === "local_function_statement") return TYPELESS;
  if (DESIGNATIONS.has(declarer.kind)) return designatedType(model, name);
  if (declarer.kind.endsWith("_clause") || declarer.kind === "query_expression") {
    return rangeVariableType(model, name, declarer);
  }
  const written = (declarer.kind === "variable_declarator" ? declarer.parent : declarer)?.get("type");
  const isImplicit = !written || /^((scoped|ref|readonly)\s+)*var$/.test(tokenTextOf(written));
  return isImplicit ? inferredType(model, declarer) : bindType(model, written);
});

/** The type that a declarator, loop, pattern or parameter gives its variable where none is written. */
export function inferredType(model: Model, declarer: Node): Type {
  switch (declarer.kind) {
    case "variable_declarator":
      return initialType(model, unwrap(after(declarer, "=") ?? declarer));
    case "foreach_statement":
      return loopVariableType(model, declarer);
    case "parameter":
    case "implicit_parameter":
      return lambdaParameterType(model, declarer);
    case "declaration_expression":
      if (declarer.parent?.parent?.kind === "tuple_expression") return designatedType(model, declarer.parent);
      return fromUnreadCall(model, declarer) ?? agreedType(expectedTypes(model, declarer));
    case "recursive_pattern":
    case "list_pattern":
      return withoutNullable(inputType(model, declarer));
    default:
      return inputType(model, declarer);
  }
}

function initialType(model: Model, value: Node): Type {
  const type = functionType(model, value) ?? typeOf(model, value);
  return type.kind === "typeless" ? UNKNOWN : type;
}

function functionType(model: Model, value: Node): Type | undefined {
  const group = methodGroupOf(model, value);
  if (group) return groupNaturalType(model, group);
  return LAMBDAS.has(value.kind) ? lambdaNaturalType(model, value) : undefined;
}

function loopVariableType(model: Model, loop: Node): Type {
  return iterationType(model, withoutNullable(typeOf(model, loop.get("right") ?? loop)), loop);
}

function lambdaParameterType(model: Model, parameter: Node): Type {
  const lambda = parameter.kind === "implicit_parameter" ? parameter.parent : parameter.parent?.parent;
  if (!lambda || !LAMBDAS.has(lambda.kind)) return UNKNOWN;
  const index = lambdaParameters(lambda).indexOf(parameter);
  const supposed = supposedParameters(model, lambda);
  if (supposed) return supposed[index] ?? UNKNOWN;
  const typeIn = (delegate: Type): Type =>
    delegate.kind === "unread"
      ? outsideResult([delegate])
      : (delegateSignature(delegate)?.parameters[index]?.type ?? UNKNOWN);
  return fromUnreadCall(model, lambda) ?? agreedType(expectedTypes(model, lambda).map(typeIn));
}

/** What an `out` variable or a lambda's parameter gets from the call that it is an argument of, if that is unread. */
function fromUnreadCall(model: Model, value: Node): Type | undefined {
  const argument = wrapped(value).parent;
  const call = argument?.kind === "argument" ? callOf(argument) : undefined;
  if (!call || ELEMENT_ACCESSES.has(call.kind)) return undefined;
  const isUnread =
    call.kind === "invocation_expression"
      ? bindCall(model, call).kind === "unresolved"
      : constructedType(model, call).kind === "unread";
  return isUnread ? unreadCallResult(model, call, argument) : undefined;
}

/** The type of one part of `var (a, b)` or `(var a, var b)`. */
function designatedType(model: Model, part: Node): Type {
  const tuple = part.parent ?? part;
  const parts = tuple.namedChildren;
  return deconstructedType(model, deconstructedValue(model, tuple), part, parts.indexOf(part), parts.length);
}

/** The type of what a tuple of variables takes apart. */
export function deconstructedValue(model: Model, tuple: Node): Type {
  const holder = tuple.parent ?? tuple;
  if (DESIGNATIONS.has(holder.kind)) return designatedType(model, tuple);
  switch (holder.kind) {
    case "argument":
      return holder.parent?.kind === "tuple_expression" ? designatedType(model, holder) : UNKNOWN;
    case "foreach_statement":
      return loopVariableType(model, holder);
    case "variable_declarator":
    case "assignment_expression":
      return typeOf(model, after(holder, "=") ?? holder);
    default:
      return inputType(model, holder);
  }
}
