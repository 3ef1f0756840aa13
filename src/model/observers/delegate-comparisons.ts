import { kinds } from "../../syntax/tree/kinds.js";
import {
  enclosing,
  LAMBDAS,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  NESTED_FUNCTIONS,
  receiverOf,
  unwrap,
  wrapped,
} from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { callOf } from "../binding/calls/calls.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { expressionOf, recipientsOf, valueUseOf } from "../flow/value-use.js";
import type { Model } from "../model.js";
import { memberAround, memberOf } from "../symbols/source-member.js";
import { isRecord, isSourceMember, isSourceType, type Member, type Type } from "../symbols/symbols.js";
import { mentions, symbolOf } from "../symbols/types.js";
import { callNamedBy, sitesReaching } from "./callers.js";
import { sitesOfLocal } from "./onward.js";

/** Compiled methods that compare or hash what they are given. */
const COMPARES_ARGUMENT =
  /^((Reference|Sequence|Set)?Equals?|GetHashCode|Contains(Key|Value)?|(Last)?IndexOf|(Try)?Remove(All)?|Except|Intersect|Union|(Are)?(Not)?(Equal|Same))$/;

/** Those that compare or hash their receiver, or its elements. */
const COMPARES_RECEIVER =
  /^((Sequence)?Equals?|GetHashCode|Distinct|To(Immutable|Frozen)?(Hash)?Set|Except|Intersect|Union|GroupBy|Method)$/;

const HASHED_COLLECTIONS = /(Set`1|(Dictionary|ConditionalWeakTable)`2)$/;
const FUNCTIONS = kinds(...NESTED_FUNCTIONS, ...MEMBER_DECLARATIONS);
const RESULTS = kinds("return_statement", "yield_statement", "arrow_expression_clause");

/**
 * The first place where one of some delegates may be compared, hashed, or looked for in an event or a list. Each is
 * followed through variables, parameters and results. A collection, a tuple or a record counts as what it holds.
 */
export function comparisonOf(model: Model, delegates: readonly Node[]): Node | undefined {
  const values = new Set(delegates.map(wrapped));
  for (const value of values) {
    if (isCompared(model, value)) return value;
    for (const next of nextHolders(model, value))
      if (LAMBDAS.has(next.kind) || mayHoldDelegate(typeOf(model, next))) values.add(wrapped(next));
  }
  return undefined;
}

function mayHoldDelegate(type: Type): boolean {
  const isDelegate = (part: Type): boolean =>
    part.kind === "named"
      ? part.symbol.kind === "delegate" || /^System\.(Object|(Multicast)?Delegate)$/.test(part.symbol.key)
      : part.kind !== "array";
  const holdsOne = (part: Type): boolean => {
    const symbol = symbolOf(part);
    const isValue = !!symbol && isSourceType(symbol) && (isRecord(symbol) || symbol.kind === "struct");
    return (
      isValue &&
      symbol.members.some((each) => each.kind !== "method" && symbolOf(each.type)?.kind === "delegate")
    );
  };
  return mentions(type, (part) => isDelegate(part) || holdsOne(part));
}

function isCompared(model: Model, value: Node): boolean {
  const { parent = value, field } = value;
  if (parent.kind === "assignment_expression") return field === "right" && !!parent.first("-=");
  if (parent.kind === "binary_expression") {
    const isNullTest = parent.namedChildren.some((each) => unwrap(each).kind === "null_literal");
    return (
      !isNullTest &&
      !!(parent.first("==") ?? parent.first("!=") ?? (field === "right" ? parent.first("-") : undefined))
    );
  }
  if (parent.kind === "member_access_expression" || parent.kind === "conditional_access_expression")
    return COMPARES_RECEIVER.test(nameOf(parent));
  const call = parent.kind === "argument" ? callOf(parent) : undefined;
  if (call && recipientsOf(model, value).some(({ member }) => isSourceMember(member))) return false;
  if (call && COMPARES_ARGUMENT.test(nameOf(call.get("function")))) return true;
  const collection = call ? receiverOfCall(call) : collectionAround(value);
  const type = collection && typeOf(model, collection);
  const isKey = type?.kind === "named" && HASHED_COLLECTIONS.test(type.symbol.key);
  return isKey && !!type.args[0] && mayHoldDelegate(type.args[0]) && !isCallback(model, value);
}

function receiverOfCall(call: Node): Node | undefined {
  const callee = call.get("function");
  if (!callee) return call.get("expression") ?? call;
  return receiverOf(lastIdentifier(callee) ?? callee);
}

/** The creation or collection expression that a value is an element of. */
function collectionAround(value: Node): Node | undefined {
  let at = value.parent;
  if (at?.kind !== "initializer_expression" && !at?.kind.endsWith("_element")) return undefined;
  while (at && (at.kind === "initializer_expression" || at.kind.endsWith("_element"))) at = at.parent;
  return at;
}

/** Compiled code runs what it takes as a delegate, and stores what it takes as anything. */
function isCallback(model: Model, value: Node): boolean {
  const takers = recipientsOf(model, value);
  return (
    takers.length > 0 &&
    takers.every(
      ({ member, parameter }) =>
        member.owner.kind !== "delegate" && symbolOf(parameter.type)?.kind === "delegate",
    )
  );
}

/** The expressions that may give a value again, or something that holds it. */
function nextHolders(model: Model, value: Node): readonly Node[] {
  const { parent, field } = value;
  if (!parent) return [];
  if (RESULTS.has(parent.kind) || (LAMBDAS.has(parent.kind) && field === "body"))
    return resultsOf(model, value);
  switch (parent.kind) {
    case "assignment_expression":
      return field === "right" ? [parent, ...readsOfTarget(model, parent.get("left"))] : [];
    case "variable_declarator":
    case "property_declaration":
      return readsOfTarget(model, parent.get("name"));
    case "foreach_statement":
      return readsOfTarget(model, parent.get("left"));
    case "argument":
      return parent.parent?.kind === "tuple_expression"
        ? [parent.parent]
        : takenBy(model, value, callOf(parent));
    case "member_access_expression":
      return parent.field === "function" ? takenBy(model, value, parent.parent) : [parent];
    default:
      return [collectionAround(value) ?? parent].filter(({ kind }) => kind.endsWith("_expression"));
  }
}

function resultsOf(model: Model, value: Node): readonly Node[] {
  const holder = enclosing(value, FUNCTIONS);
  if (!holder || LAMBDAS.has(holder.kind)) return holder ? [holder] : [];
  if (holder.kind === "local_function_statement") return readsOfTarget(model, holder.get("name"));
  return readsOf(model, memberAround(model, holder));
}

function takenBy(model: Model, value: Node, call: Node | undefined): Node[] {
  const takers = recipientsOf(model, value).filter(({ member }) => isSourceMember(member));
  const inside = takers.flatMap(({ member, parameter }) => [
    ...readsOfTarget(model, parameter.node?.get("name")),
    ...(member.kind === "constructor" && isRecord(member.owner)
      ? member.owner.membersNamed(parameter.name).flatMap((each) => readsOf(model, each))
      : []),
  ]);
  if (!call) return inside;
  if (takers.length > 0) return call.kind === "invocation_expression" ? inside : [...inside, call];
  if (value.parent?.kind !== "argument") return [call];
  // A callback's result, such as that of a selector, may come out again.
  return isCallback(model, value)
    ? givesDelegate(model, value)
      ? [call]
      : []
    : [call, ...readsOfTarget(model, receiverOfCall(call))];
}

function givesDelegate(model: Model, callback: Node): boolean {
  const body = callback.get("body");
  return (
    !!body &&
    (body.kind === "block" || mentions(typeOf(model, body), (part) => symbolOf(part)?.kind === "delegate"))
  );
}

/** The reads of the variable that an expression names or is an element of, or that a name declares. */
function readsOfTarget(model: Model, target: Node | undefined): readonly Node[] {
  if (target?.kind === "element_access_expression") return readsOfTarget(model, target.get("expression"));
  const name = lastIdentifier(target);
  if (!name) return [];
  const binding = bind(model, name);
  const member = binding.kind === "member" ? binding.member : memberOf(model, name);
  if (member) return readsOf(model, member);
  return valuesAt(sitesOfLocal(model, binding.kind === "local" ? binding.declaration : name));
}

function readsOf(model: Model, member: Member | undefined): Node[] {
  return member && isSourceMember(member) ? valuesAt(sitesReaching(model, member)) : [];
}

function valuesAt(sites: readonly Node[]): Node[] {
  return sites
    .filter((site) => site.kind !== "opaque" && valueUseOf(site) === "read")
    .map((site) => callNamedBy(site) ?? expressionOf(site));
}
