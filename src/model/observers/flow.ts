import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type MemberBinding } from "../binding/bindings.js";
import { callOf, CALLS, CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../binding/calls/calls.js";
import { branchesOf, typeOf } from "../binding/expressions/expression-type.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import { bodiesOf, initializerOf, isPositional } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import {
  after,
  enclosing,
  LAMBDAS,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  receiverOf,
  TYPE_DECLARATIONS,
  valueOf,
} from "../../syntax/tree/queries.js";
import { memberAround } from "../symbols/source-member.js";
import {
  isSourceMember,
  isVirtual,
  type Parameter,
  type SourceMember,
  type Type,
} from "../symbols/symbols.js";
import { mentions, sameType } from "../symbols/types.js";
import { expressionOf, valueUseOf } from "../flow/value-use.js";
import { argumentValues, callNamedBy, passedAt, sitesFeeding, sitesReaching } from "./callers.js";
import { isKnownEntry, isSerializerState } from "./formats.js";
import { argumentsOfDelegate, sitesOfLocal, sitesOfParameter } from "./onward.js";
import { memoizeIn } from "../../base/memoize.js";
import { kinds } from "../../syntax/tree/kinds.js";

/** One step back along the flow of a value. A collection counts as its elements. */
export type Source =
  /** The value is one of these, in the same member. */
  | { readonly kind: "local"; readonly nodes: readonly Node[] }
  /** It comes out of a call or a member of compiled code that was given these. */
  | { readonly kind: "inputs"; readonly nodes: readonly Node[] }
  /** It is a parameter, a method's result or the content of a field or property. To find the nodes is costly. */
  | { readonly kind: "arguments" | "results" | "stored"; find(): readonly Node[] };

const STORING_METHODS =
  /^(Try|GetOr)?(Add(Range|First|Last|OrUpdate)?|Insert(Range)?|Push|Enqueue|Set(Value)?|Write(Async)?|UnionWith)$/;

export function sourcesOf(model: Model, node: Node): Source[] {
  const isCall = CALLS.has(node.kind);
  const callee = node.kind === "invocation_expression" ? node.get("function") : node;
  const name = lastIdentifier(callee);
  if (!name && !isCall) return [{ kind: "local", nodes: operandsOf(node) }];
  const binding = bind(model, name ?? node);
  if (binding.kind === "local") return sourcesOfLocal(model, binding.declaration);
  const callees = candidatesOf(binding);
  const members = callees
    .map(({ member }) => member)
    .filter(isSourceMember)
    .filter((member) => !isSerializerState(member));
  if (members.length === 0 || CONSTRUCTOR_CALLS.has(node.kind)) return inputsOf(node, callees[0]);
  return members.flatMap((member): Source[] => {
    if (isKnownEntry(member)) return [];
    const results: Source = { kind: "results", find: () => valuesOfMember(model, member) };
    if (member.kind === "method") {
      // This call's own arguments stand for the parameters, so that those of other calls are not mixed in.
      const passed = member.parameters.flatMap(({ type }, index) =>
        isCall && isCarrier(type) ? passedAt(model, node, index) : [],
      );
      return [{ kind: "local", nodes: passed }, results];
    }
    // A property with only a getter keeps nothing itself.
    const isComputed = member.kind === "property" && member.accessors.length === 1 && !isVirtual(member);
    const getter = isComputed ? bodiesOf(member.node)[0] : undefined;
    if (getter) return [{ kind: "local", nodes: resultsOf(getter) }];
    return [{ ...results, kind: "stored" }, ...(member.kind === "indexer" ? inputsOf(node) : [])];
  });
}

/** What compiled code may give back: whatever could be anything, and what a type parameter leads into its result. */
function inputsOf(node: Node, callee?: MemberBinding): Source[] {
  const name = node.kind === "invocation_expression" ? node.get("function") : node;
  const receiver = listed(name && receiverOf(lastIdentifier(name) ?? name));
  if (ELEMENT_ACCESSES.has(node.kind)) return [{ kind: "inputs", nodes: receiver }];
  const args = CALLS.has(node.kind) ? argumentValues(node) : [];
  const isMade = CONSTRUCTOR_CALLS.has(node.kind);
  const isInResult = (part: Type): boolean =>
    part.kind === "parameter" &&
    (isMade || (!!callee && mentions(callee.member.type, (each) => sameType(each, part))));
  const leadsOut = (parameter: Parameter | undefined): boolean =>
    !!parameter && mentions(parameter.type, isInResult);
  const passes =
    /^(Cast|OfType)$/.test(nameOf(name)) || (callee?.isReduced && leadsOut(callee.member.parameters[0]));
  const passed = args.filter((_, index) => leadsOut(callee?.passed[index]?.parameter));

  return [
    { kind: "local", nodes: [...(passes ? receiver : []), ...passed, ...node.all("initializer_expression")] },
    { kind: "inputs", nodes: isMade ? (callee ? [] : args) : [...receiver, ...args] },
  ];
}

/** Whether a static type says too little, so that only the flow can tell what a value is. */
export function isCarrier(type: Type): boolean {
  return mentions(
    type,
    (part) => isAnything(part) || isVague(part) || ["unknown", "dynamic", "typeless"].includes(part.kind),
  );
}

/** The untyped collections, and framework types that classes of all sorts derive from. */
function isVague(type: Type): boolean {
  return type.kind === "named" && VAGUE_TYPES.test(type.symbol.key);
}

const VAGUE_TYPES =
  /^System\.(Collections\.\w+|Linq\.Expressions\.\w+|Array|ValueType|Exception|EventArgs|I(Async)?Disposable|ICloneable|IComparable|ComponentModel\.INotifyPropertyChanged)$/;

export function isAnything(type: Type): boolean {
  return (
    type.kind === "named" &&
    /^System\.(Object|Type|Reflection\.(\w+Info|IReflect|MethodBase))$/.test(type.symbol.key)
  );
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

/** What a method returns, or what is put in a field or property, in its overrides and implementations too. */
export const valuesOfMember = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  const below = isVirtual(member) ? subtypesOf(model, member.owner) : [];
  const versions = below
    .flatMap((type) => type.members.filter(({ name }) => name === member.name))
    .filter((each) => each.parameters.length === member.parameters.length);
  return [member, ...versions].flatMap((each) => {
    const results = each.declarations.flatMap(({ node }) => bodiesOf(node)).flatMap(resultsOf);
    if (each.kind === "method") return results;
    const initial = isPositional(each) ? argumentsFor(model, each.node) : listed(initializerOf(each));
    return [...results, ...initial, ...writtenTo(model, each)];
  });
});

const writtenTo = memoizeIn((model: Model, member: SourceMember): readonly Node[] => {
  const stores = (site: Node): boolean => storedAt(site).some(({ kind }) => !kind.endsWith("_literal"));
  return sitesReaching(model, member, stores).flatMap(storedAt);
});

const sourcesOfLocal = memoizeIn((model: Model, name: Node): Source[] => {
  if (name.kind === "accessor_declaration") {
    const property = memberAround(model, name);
    return property ? [{ kind: "stored", find: () => writtenTo(model, property) }] : [];
  }
  const declarer = name.kind === "implicit_parameter" ? name : (name.parent ?? name);
  if (declarer.kind === "local_function_statement")
    return [{ kind: "local", nodes: bodiesOf(declarer).flatMap(resultsOf) }];
  const assigned = sitesOfLocal(model, name).flatMap((site) => [...storedAt(site), ...filledBy(model, site)]);
  const holder = declarer.kind === "parameter" ? declarer.parent?.parent?.kind : undefined;
  if (TYPE_DECLARATIONS.has(holder))
    return [{ kind: "stored", find: () => [...argumentsFor(model, declarer), ...assigned] }];
  if (!MEMBER_DECLARATIONS.has(holder))
    return [{ kind: "local", nodes: [...firstValues(model, declarer), ...assigned] }];
  return [
    { kind: "local", nodes: assigned },
    { kind: "arguments", find: () => argumentsFor(model, declarer) },
  ];
});

const PATTERN_TESTS = kinds("is_pattern_expression", "switch_statement", "switch_expression");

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
      return [
        ...listed(callee && receiverOf(callee)),
        ...sitesOfParameter(model, declarer).flatMap(storedAt),
      ];
    }
    case "tuple_pattern":
      return declarer.parent ? firstValues(model, declarer.parent) : [];
    default:
      return enclosing(declarer, PATTERN_TESTS)?.namedChildren.slice(0, 1) ?? [];
  }
}

/** What the code at a variable's name puts in it, or in the collection that it holds. */
function storedAt(site: Node): Node[] {
  let target = expressionOf(site);
  while (target.parent?.kind === "element_access_expression") target = target.parent;
  const { parent } = target;
  if (parent?.kind === "with_initializer" || parent?.kind === "attribute_argument")
    return valueUseOf(site) === "write" ? [valueOf(parent)] : [];
  if (parent?.kind === "member_access_expression" && STORING_METHODS.test(nameOf(parent))) {
    return parent.field === "function" && parent.parent ? argumentValues(parent.parent).slice(-1) : [];
  }
  // `(a, b) = (x, y)`.
  if (parent?.parent?.kind === "tuple_expression") target = parent.parent;
  const isAssigned = target.field === "left" && target.parent?.kind === "assignment_expression";
  return isAssigned ? listed(target.parent?.get("right")) : [];
}

/** What a method that is given a variable writes to it, or adds to the collection in it. */
function filledBy(model: Model, site: Node): Node[] {
  const expression = expressionOf(site);
  if (expression.parent?.kind !== "argument") return [];
  const mayBeFilled = valueUseOf(site) === "by-reference" || !isAnything(typeOf(model, site));
  return mayBeFilled ? sitesOfParameter(model, expression).flatMap(storedAt) : [];
}

const argumentsFor = memoizeIn((model: Model, parameter: Node): readonly Node[] => {
  const list = parameter.kind === "implicit_parameter" ? parameter : (parameter.parent ?? parameter);
  if (list.parent && LAMBDAS.has(list.parent.kind)) return argumentsOfDelegate(model, list.parent);
  const method = memberAround(model, list);
  if (method && isKnownEntry(method)) return [];
  const index = list.all("parameter").indexOf(parameter);
  return sitesFeeding(model, list).flatMap((site) => {
    const call = callNamedBy(site);
    return call ? passedAt(model, call, index) : argumentsOfDelegate(model, expressionOf(site));
  });
});
