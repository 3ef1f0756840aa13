import { descendants } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { callOf } from "../binding/calls.js";
import { branchesOf } from "../binding/expression-type.js";
import { codeHolder } from "../binding/locals.js";
import { memoizeIn } from "../collections.js";
import { bodiesOf, initializerOf, isPositional } from "../member-syntax.js";
import type { Model } from "../model.js";
import {
  after,
  contains,
  enclosing,
  LAMBDAS,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  receiverOf,
  valueOf,
} from "../nodes.js";
import { memberAround, memberOf } from "../source-member.js";
import { isSourceMember, type SourceMember, type Type } from "../symbols.js";
import { mentions } from "../types.js";
import { sitesNamed } from "../uses.js";
import { expressionOf } from "../value-use.js";
import { argumentValues, callNamedBy, passedAt, sitesOfFunction, sitesReaching } from "./callers.js";
import { isKnownEntry } from "./formats.js";

/** One step back along the flow of a value. A collection counts as its elements. */
export type Source =
  /** The value is one of these, in the same member. */
  | { readonly kind: "local"; readonly nodes: readonly Node[] }
  /** It comes out of a call or a member of compiled code that was given these. */
  | { readonly kind: "inputs"; readonly nodes: readonly Node[] }
  /** It is a parameter, a method's result or the content of a field or property. To find the nodes is costly. */
  | { readonly kind: "arguments" | "results" | "stored"; find(): readonly Node[] };

const STORING_METHODS = /^(Try|GetOr)?(Add|AddRange|Insert|Push|Enqueue|Set)$/;

export function sourcesOf(model: Model, node: Node): Source[] {
  if (node.kind === "element_access_expression") return [{ kind: "inputs", nodes: listed(receiverOf(node)) }];
  const isCall = node.kind === "invocation_expression";
  const name = lastIdentifier(isCall ? node.get("function") : node);
  if (!name) return [{ kind: "local", nodes: operandsOf(node) }];
  const binding = bind(model, name);
  if (binding.kind === "local") return sourcesOfLocal(model, binding.declaration);
  const members = candidatesOf(binding)
    .map(({ member }) => member)
    .filter(isSourceMember);
  const args = isCall ? argumentValues(node) : [];
  if (members.length === 0) return [{ kind: "inputs", nodes: [...listed(receiverOf(name)), ...args] }];
  return members.flatMap((member): Source[] => {
    if (isKnownEntry(member)) return [];
    // A property with only a getter keeps nothing itself.
    const getter =
      member.kind === "property" && member.accessors.length === 1 ? bodiesOf(member.node)[0] : undefined;
    if (getter) return [{ kind: "local", nodes: resultsOf(getter) }];
    if (member.kind !== "method") return [{ kind: "stored", find: () => valuesOfMember(model, member) }];
    // This call's own arguments stand for the parameters, so that those of other calls are not mixed in.
    const passed = member.parameters.flatMap(({ type }, index) =>
      isCall && isCarrier(type) ? passedAt(model, node, index) : [],
    );
    return [
      { kind: "local", nodes: passed },
      { kind: "results", find: () => valuesOfMember(model, member) },
    ];
  });
}

/** Whether a static type says too little, so that only the flow can tell what a value is. */
export function isCarrier(type: Type): boolean {
  return mentions(type, (part) => isAnything(part) || ["unknown", "dynamic", "typeless"].includes(part.kind));
}

export function isAnything(type: Type): boolean {
  return type.kind === "named" && /^System\.(Object|Type|Reflection\.\w+Info)$/.test(type.symbol.key);
}

function listed(node: Node | undefined): Node[] {
  return node ? [node] : [];
}

function operandsOf(node: Node): readonly Node[] {
  if (LAMBDAS.has(node.kind)) return resultsOf(valueOf(node));
  switch (node.kind) {
    case "conditional_expression":
    case "switch_expression":
      return branchesOf(node);
    case "binary_expression":
      return node.first("??") ? node.namedChildren : [];
    case "as_expression":
    case "postfix_unary_expression":
      return node.namedChildren.slice(0, 1);
    case "object_creation_expression":
    case "implicit_object_creation_expression":
    case "array_creation_expression":
    case "implicit_array_creation_expression":
      return node.all("initializer_expression");
    case "initializer_expression":
    case "collection_expression":
    case "tuple_expression":
      return node.namedChildren;
    case "query_expression":
      return node.all("select_clause").map(valueOf);
    default:
      return node.namedChildren.slice(-1);
  }
}

/** What a body, or a lambda's expression, returns. */
function resultsOf(body: Node): Node[] {
  if (body.kind !== "block") return [body.kind === "arrow_expression_clause" ? valueOf(body) : body];
  return descendants(body)
    .filter(({ kind }) => kind === "return_statement" || kind === "yield_statement")
    .flatMap((statement) => statement.namedChildren);
}

/** What a method returns, or what is put in a field or property. */
export const valuesOfMember = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  const results = member.declarations.flatMap(({ node }) => bodiesOf(node)).flatMap(resultsOf);
  if (member.kind === "method") return results;
  const initial = isPositional(member) ? argumentsFor(model, member.node) : listed(initializerOf(member));
  return [...results, ...initial, ...sitesReaching(model, member).flatMap(storedAt)];
});

const sourcesOfLocal = memoizeIn((model: Model, name: Node): Source[] => {
  if (name.kind === "accessor_declaration") {
    const property = memberAround(model, name);
    return property ? [{ kind: "stored", find: () => sitesReaching(model, property).flatMap(storedAt) }] : [];
  }
  const declarer = name.kind === "implicit_parameter" ? name : (name.parent ?? name);
  if (declarer.kind === "local_function_statement")
    return [{ kind: "local", nodes: bodiesOf(declarer).flatMap(resultsOf) }];
  const assigned = sitesOfLocal(model, name).flatMap(storedAt);
  if (declarer.kind !== "parameter" || !MEMBER_DECLARATIONS.has(declarer.parent?.parent?.kind ?? "")) {
    return [{ kind: "local", nodes: [...firstValues(model, declarer), ...assigned] }];
  }
  return [
    { kind: "local", nodes: assigned },
    { kind: "arguments", find: () => argumentsFor(model, declarer) },
  ];
});

function sitesOfLocal(model: Model, name: Node): Node[] {
  const holder = codeHolder(name);
  return sitesNamed(nameOf(name), [name.file]).filter((site) => {
    const binding = contains(holder, site) ? bind(model, site) : undefined;
    return binding?.kind === "local" && binding.declaration === name;
  });
}

function firstValues(model: Model, declarer: Node): readonly Node[] {
  switch (declarer.kind) {
    case "parameter":
    case "implicit_parameter":
      return argumentsFor(model, declarer);
    case "variable_declarator":
    case "let_clause":
      return listed(after(declarer, "="));
    case "foreach_statement":
    case "from_clause":
      return listed(after(declarer, "in"));
    case "declaration_expression": {
      // `items.TryGetValue(key, out var item)`.
      const callee = declarer.parent && callOf(declarer.parent)?.get("function");
      return listed(callee && receiverOf(callee));
    }
    case "tuple_pattern":
      return declarer.parent ? firstValues(model, declarer.parent) : [];
    default:
      return enclosing(declarer, "is_pattern_expression")?.namedChildren.slice(0, 1) ?? [];
  }
}

/** What the code at a variable's name puts in it, or in the collection that it holds. */
function storedAt(site: Node): Node[] {
  let target = expressionOf(site);
  const { parent } = target;
  if (parent?.kind === "member_access_expression" && STORING_METHODS.test(nameOf(parent))) {
    return parent.field === "function" && parent.parent ? argumentValues(parent.parent).slice(-1) : [];
  }
  if (parent?.kind === "element_access_expression") target = parent;
  const isAssigned = target.field === "left" && target.parent?.kind === "assignment_expression";
  return isAssigned ? listed(target.parent?.get("right")) : [];
}

const argumentsFor = memoizeIn((model: Model, parameter: Node): readonly Node[] => {
  const list = parameter.kind === "implicit_parameter" ? parameter : (parameter.parent ?? parameter);
  if (list.parent && LAMBDAS.has(list.parent.kind)) return argumentsOfDelegate(model, list.parent);
  const method = memberAround(model, list);
  if (method && isKnownEntry(method)) return [];
  const index = list.all("parameter").indexOf(parameter);
  return sitesOfFunction(model, list).flatMap((site) => {
    const call = callNamedBy(site);
    return call ? passedAt(model, call, index) : argumentsOfDelegate(model, expressionOf(site));
  });
});

/**
 * What a lambda or method group is called with: the receiver and other arguments of the call that takes it, or the
 * arguments given to the variable that keeps it, which may be a cache made around it.
 */
function argumentsOfDelegate(model: Model, delegate: Node): Node[] {
  const call = delegate.parent?.kind === "argument" ? callOf(delegate.parent) : undefined;
  const callee = call?.get("function");
  if (call && callee)
    return [...listed(receiverOf(callee)), ...argumentValues(call).filter((each) => each !== delegate)];
  return sitesOfKeeper(model, (call ?? delegate).parent).flatMap((site) => {
    const { parent } = expressionOf(site);
    const use = parent?.kind === "member_access_expression" ? parent.parent : parent;
    const isCall = use?.kind === "invocation_expression" || use?.kind === "element_access_expression";
    return isCall ? argumentValues(use) : [];
  });
}

function sitesOfKeeper(model: Model, holder: Node | undefined): readonly Node[] {
  const name = holder?.get("name") ?? lastIdentifier(holder?.get("left"));
  if (!name) return [];
  const binding = bind(model, name);
  const member = binding.kind === "member" ? binding.member : memberOf(model, name);
  if (member) return isSourceMember(member) ? sitesReaching(model, member) : [];
  return sitesOfLocal(model, binding.kind === "local" ? binding.declaration : name);
}
