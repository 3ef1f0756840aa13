import { bodiesRunBy } from "./effects.js";
import { nullStateOf } from "./null-state.js";
import { codeHolder, lookupLocal } from "../binding/names/locals.js";
import { holdsState, initializerOf, isPositional } from "../symbols/member-syntax.js";
import type { Node } from "../../syntax/tree/types.js";
import { memberOf } from "../symbols/source-member.js";
import { unique } from "../../base/collections.js";
import { isSourceMember, type Member, type SourceMember } from "../symbols/symbols.js";
import {
  after,
  invocationOf,
  isInConditionalChain,
  LAMBDAS,
  nameOf,
  receiverOf,
  TYPE_DECLARATIONS,
  unwrap,
  valueOf,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import { expressionOf, passedValues, valueUseOf } from "./value-use.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { filesNamingType, nodesIn, sitesNamed, usesOf } from "../uses/uses.js";
import { implementedBy, rootOf } from "../hierarchy/dispatch.js";
import { nullableContextAt } from "../directive-context.js";
import { ownNodes } from "./control-flow.js";
import { Model } from "../model.js";
import { isSetByConstructors } from "./construction.js";
import { branchesOf } from "../binding/expressions/expression-type.js";
import { constructedType, CONSTRUCTOR_CALLS } from "../binding/calls/calls.js";
import { symbolOf } from "../symbols/types.js";

/** A value is followed back through no more expressions than this. */
const MOST_STEPS = 400;

/** An expression, or the elements of the collection that it gives. */
interface Wanted {
  readonly node: Node;
  readonly isElement: boolean;
}

/**
 * A place from which null can reach an expression, whether or not the code is annotated: a value that may be null,
 * or state that is left unset. It follows variables, arguments and results through the workspace.
 */
export function nullSourceOf(model: Model, expression: Node): Node | undefined {
  const pending: Wanted[] = [{ node: expression, isElement: false }];
  const seen = new Set<Node>();
  for (const { node: written, isElement } of pending) {
    const node = unwrap(written);
    if (seen.has(node) || seen.size > MOST_STEPS) continue;
    seen.add(node);
    const isCutShort = written === expression && isInConditionalChain(node);
    const state = isElement || isCutShort ? "trusted" : nullStateOf(model, node);
    if (state === "maybe-null" || (isElement && isBlankArray(node))) return node;
    if (state === "checked") continue;
    const unset = isElement ? undefined : unsetState(model, node);
    if (unset) return unset;
    pending.push(...inputsOf(model, node, isElement));
  }
  return undefined;
}

function isBlankArray(node: Node): boolean {
  return node.kind === "array_creation_expression" && !node.first("initializer_expression");
}

/** A field or auto-property that a constructor leaves at its default, with no warning to say so. */
function unsetState(model: Model, node: Node): Node | undefined {
  const binding = bind(model, node);
  const member = binding.kind === "member" && isSourceMember(binding.member) ? binding.member : undefined;
  if (!member || !holdsState(member) || initializerOf(member) || isPositional(member)) return undefined;
  const { nameNode, owner, modifiers } = member;
  const isWarnedOf = owner.kind !== "struct" && nullableContextAt(nameNode.file, nameNode.start).warnings;
  return isWarnedOf || modifiers.has("required") || isSetByConstructors(model, member) ? undefined : nameNode;
}

function inputsOf(model: Model, node: Node, isElement: boolean): Wanted[] {
  const alike = (nodes: readonly Node[]): Wanted[] => nodes.map((each) => ({ node: each, isElement }));
  const isOperandKept = ["cast_expression", "await_expression", "assignment_expression"].includes(node.kind);
  if (isOperandKept || node.first("??")) return alike([valueOf(node)]);
  if (branchesOf(node).length > 0) return alike(branchesOf(node));
  const items = node.first("initializer_expression") ?? node;
  if (items.kind === "initializer_expression" || items.kind === "collection_expression") {
    const values = items.namedChildren.map((each) =>
      each.kind === "collection_element" ? valueOf(valueOf(each)) : each,
    );
    return isElement ? values.map((each) => ({ node: each, isElement: false })) : [];
  }
  const binding = bind(model, node);
  const loop = binding.kind === "local" && binding.declaration.parent?.kind === "foreach_statement";
  const collection = loop
    ? binding.declaration.parent?.get("right")
    : node.kind === "element_access_expression" && receiverOf(node);
  if (collection) return [{ node: collection, isElement: true }];
  if (binding.kind === "local") return alike(valuesOfLocal(model, binding.declaration));
  return alike(candidatesOf(binding).flatMap(({ member }) => valuesOfMember(model, member)));
}

function assignedAt(site: Node): Node[] {
  return valueUseOf(site) === "write" ? [expressionOf(site).parent?.get("right") ?? []].flat() : [];
}

function valuesOfLocal(model: Model, name: Node): Node[] {
  const declarer = name.parent ?? name;
  const assigned = sitesNamed(nameOf(name), [name.file], [codeHolder(name)])
    .filter((site) => !receiverOf(site) && lookupLocal(site, nameOf(name)) === name)
    .flatMap(assignedAt);
  return [...assigned, ...[after(declarer, "=") ?? []].flat(), ...argumentsFor(model, declarer)];
}

function valuesOfMember(model: Model, member: Member): Node[] {
  if (!isSourceMember(member)) return [];
  if (!holdsState(member)) return (bodiesRunBy(model, member) ?? []).flatMap(resultsOf);
  const written = usesOf(model, member, { isWanted: (site) => valueUseOf(site) === "write" }).certain;
  const initial = isPositional(member)
    ? argumentsFor(model, member.node)
    : [initializerOf(member) ?? []].flat();
  return [...initial, ...written.flatMap(assignedAt)];
}

function resultsOf(body: Node): readonly Node[] {
  if (body.kind === "arrow_expression_clause") return body.namedChildren;
  return ownNodes([body]).flatMap((node) => (node.kind === "return_statement" ? node.namedChildren : []));
}

/** Only the files that name the type are searched: a `new(...)` anywhere else would take a parse of most of the workspace. */
function constructorCalls(model: Model, constructor: SourceMember): Node[] {
  return filesNamingType(model, constructor.owner)
    .flatMap(nodesIn)
    .filter((node) => CONSTRUCTOR_CALLS.has(node.kind))
    .filter((call) => symbolOf(constructedType(model, call)) === constructor.owner)
    .filter((call) => candidatesOf(bind(model, call)).some(({ member }) => member === constructor));
}

/** What the calls in the workspace pass for a `parameter`. */
function argumentsFor(model: Model, parameter: Node): Node[] {
  const list = parameter.kind === "parameter" ? parameter.parent : undefined;
  const index = list?.all("parameter").indexOf(parameter) ?? -1;
  const passed = (site: Node): Node[] => {
    const call = invocationOf(site);
    const binding = call && bind(model, call);
    if (!call || binding?.kind !== "member") return [];
    if (index === 0 && binding.isReduced && wholeNameOf(site).kind === "conditional_access_expression")
      return [];
    const wanted = binding.member.parameters[index];
    return passedValues(call, binding).flatMap((each) => (each.parameter === wanted ? each.value : []));
  };
  const declaration = list?.parent;
  if (!list || !declaration || LAMBDAS.has(declaration.kind)) return [];
  if (declaration.kind === "local_function_statement")
    return sitesNamed(nameOf(declaration.get("name")), [list.file], [codeHolder(list)]).flatMap(passed);
  const member = memberOf(model, TYPE_DECLARATIONS.has(declaration.kind) ? list : declaration);
  if (!member) return [];
  if (member.kind === "constructor") return constructorCalls(model, member).flatMap(passed);
  const called = unique([member, rootOf(member), ...implementedBy(member).map((slot) => slot.member)]);
  return called.filter(isSourceMember).flatMap((each) => usesOf(model, each).certain.flatMap(passed));
}
