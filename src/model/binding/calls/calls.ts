import type { Node } from "../../../syntax/tree/types.js";
import { isMemberAccessible } from "../../symbols/access.js";
import { boundMembersNamed, signatureKey } from "../../hierarchy/dispatch.js";
import { baseOf } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { receiverOf } from "../../../syntax/tree/queries.js";
import { isSourceType, type NamedType, type Type } from "../../symbols/symbols.js";
import { instanceType, isNamed, UNKNOWN, withoutNullable } from "../../symbols/types.js";
import type { Overload } from "./applicability.js";
import { argumentOf, argumentType, type Argument } from "./arguments.js";
import { NONE, type Binding, type Candidate, type MemberBinding, type MethodGroup } from "../bindings.js";
import { expectedType } from "../expressions/expected-type.js";
import { typeOf } from "../expressions/expression-type.js";
import { extensionOverloads } from "./extensions.js";
import { codeHolder } from "../names/locals.js";
import { lookupMembers } from "../names/member-lookup.js";
import { methodGroupOf } from "./method-groups.js";
import { meaningOfExpression } from "../names/names.js";
import { bestOverloads, type Conversion } from "./overloads.js";
import { subjectType } from "../expressions/pattern-types.js";
import { memoizeByNode } from "../speculation.js";
import { isAlwaysCompiled, polyfilledAt } from "../variants.js";
import { kinds } from "../../../syntax/tree/kinds.js";

export const ELEMENT_ACCESSES = kinds("element_access_expression", "element_binding_expression");

export const CONSTRUCTOR_CALLS = kinds(
  "object_creation_expression",
  "implicit_object_creation_expression",
  "constructor_initializer",
  "primary_constructor_base_type",
);

export const CALLS = kinds("invocation_expression", ...ELEMENT_ACCESSES, ...CONSTRUCTOR_CALLS);

/** The `argument` nodes of a call. */
export function argumentNodes(call: Node): Node[] {
  return (call.first("argument_list") ?? call.first("bracketed_argument_list") ?? call).all("argument");
}

/** The call that an `argument` belongs to. */
export function callOf(argument: Node): Node | undefined {
  const list = argument.parent;
  if (list?.kind === "tuple_expression") return undefined;
  const call = list?.kind === "element_binding_expression" ? list : list?.parent;
  return call && (CALLS.has(call.kind) || call.kind === "base_list") ? call : undefined;
}

/** The method, indexer, constructor or delegate's `Invoke` that a call reaches. A `base_list` may be a call too. */
export const bindCall = memoizeByNode<Binding>({ kind: "unknown" }, (model, call) => {
  const args = argumentNodes(call).map(argumentOf);
  if (call.kind === "invocation_expression") return bindInvocation(model, call, args);
  return ELEMENT_ACCESSES.has(call.kind)
    ? bindElementAccess(model, call, args)
    : bindConstructor(model, call, args);
});

function bindInvocation(model: Model, call: Node, args: readonly Argument[]): Binding {
  const callee = call.get("function") ?? call;
  const meaning = meaningOfExpression(model, callee);
  if (meaning?.kind === "unresolved") return meaning;
  if (meaning?.kind === "none" && callee.text === "nameof") return meaning;
  const group = meaning?.kind === "group" ? meaning : methodGroupOf(model, callee);
  return group
    ? resolveGroup(model, group, args)
    : callMember(model, typeOf(model, callee), "Invoke", call, args);
}

function bindElementAccess(model: Model, access: Node, args: readonly Argument[]): Binding {
  const receiver = receiverOf(access);
  const type = withoutNullable(receiver ? typeOf(model, receiver) : subjectType(model, access));
  if (type.kind === "array" || type.kind === "pointer") return NONE;
  const call = (name: string, given: readonly Argument[]): Binding =>
    callMember(model, type, name, access, given, receiver?.kind === "base");
  const binding = call("this[]", args);
  const [only] = args;
  if (binding.kind !== "unresolved" || !only || args.length > 1) return binding;
  // Where no indexer takes an `Index` or a `Range`, the language passes numbers to an indexer or to `Slice`.
  const number: Argument = { type: model.framework("int"), refKind: "" };
  const index = argumentType(model, only);
  if (isNamed(index, "System.Index")) return call("this[]", [number]);
  if (!isNamed(index, "System.Range")) return binding;
  return call(isNamed(type, "System.String") ? "Substring" : "Slice", [number, number]);
}

/** The type whose constructor a call runs. */
export function constructedType(model: Model, call: Node): Type {
  if (call.kind === "object_creation_expression") return withoutNullable(typeOf(model, call));
  if (call.kind === "implicit_object_creation_expression") return withoutNullable(expectedType(model, call));
  const around = model.typeAround(call);
  if (!around) return UNKNOWN;
  return call.first("this") ? instanceType(around) : (baseOf(instanceType(around)) ?? UNKNOWN);
}

function bindConstructor(model: Model, call: Node, args: readonly Argument[]): Binding {
  const type = constructedType(model, call);
  if (type.kind !== "named") return type.kind === "unknown" ? type : NONE;
  if (type.symbol.kind === "delegate" || (args.length === 0 && hasImplicitConstructor(type))) return NONE;
  // A derived class reaches a protected constructor by its initializer, but not by `new` (CS0122).
  const through = call.kind.endsWith("_creation_expression") ? type : undefined;
  const all = boundMembersNamed(type, ".ctor");
  const accessible = all.filter(({ member }) => isMemberAccessible(model, member, codeHolder(call), through));
  const found = bestOverloads(model, accessible, { at: call, args, typeArguments: [] });
  const inaccessible = all.find((each) => !accessible.includes(each))?.member;
  return settle(found, { receiver: type, open: false, inaccessible });
}

function hasImplicitConstructor({ symbol }: NamedType): boolean {
  const constructors = symbol.membersNamed(".ctor");
  if (symbol.kind === "class") return constructors.length === 0 && isSourceType(symbol);
  return constructors.every(({ parameters }) => parameters.length > 0);
}

/** Binds a call that the language makes on a value by name, such as `GetEnumerator`, `Invoke` or an indexer. */
export function callMember(
  model: Model,
  receiver: Type,
  name: string,
  at: Node,
  args: readonly Argument[],
  isBase = false,
): Binding {
  if (["unknown", "dynamic", "typeless"].includes(receiver.kind)) return { kind: "unknown" };
  const found = lookupMembers(model, receiver, { name, from: at, through: isBase ? undefined : receiver });
  if (found.isObscured) return { kind: "unknown" };
  const group: MethodGroup = {
    kind: "group",
    name,
    at,
    ...found,
    receiver,
    form: "value",
    only: "instance",
    typeArguments: [],
  };
  return resolveGroup(model, group, args);
}

/** Chooses among a group's methods, and then among extension methods. With no arguments given, any will do. */
export function resolveGroup(
  model: Model,
  group: MethodGroup,
  args: readonly Argument[] | undefined,
  conversion?: Conversion,
): Binding {
  const { at, typeArguments } = group;
  const choose = (members: readonly Candidate[], receiver: readonly Argument[]): Overload[] => {
    if (!args)
      return members.flatMap((each) =>
        bestOverloads(model, [each], { at, typeArguments, args: anyArguments(each, receiver) }),
      );
    const only = receiver.length > 0 ? undefined : group.only;
    return bestOverloads(model, members, {
      at,
      typeArguments,
      args: [...receiver, ...args],
      only,
      conversion,
    });
  };
  const declared = choose(group.members, []);
  const polyfilled = polyfilledAt(group.receiver, at);
  const compiled = polyfilled
    ? choose(lookupMembers(model, polyfilled, { name: group.name, from: at }).members, [])
    : [];
  const own =
    compiled.length > 0
      ? [...declared, ...compiled.filter((each) => !declared.some((other) => isTwin(each, other)))]
      : declared;
  if (group.form === "simple" || !group.receiver || isSettled(own, at)) return settle(own, group);
  return settle([...own, ...extensionOverloads(model, group, group.receiver, choose)], group);
}

/** Whether a polyfill's member has the very name and signature of the one that it stands in for. */
function isTwin(one: Overload, other: Overload): boolean {
  return (
    one.member.owner.qualifiedName === other.member.owner.qualifiedName &&
    signatureKey(one) === signatureKey(other)
  );
}

/** Arguments of unknown types for all the parameters of a method, after its receiver. */
function anyArguments({ member }: Candidate, receiver: readonly Argument[]): Argument[] {
  return [
    ...receiver,
    ...member.parameters.slice(receiver.length).map(({ refKind }) => ({ type: UNKNOWN, refKind })),
  ];
}

/** Whether one of some overloads surely applies, so that the search for more ends. */
export function isSettled(found: readonly Overload[], at: Node): boolean {
  return found.some(({ fit, member }) => fit === "yes" && isAlwaysCompiled(member, at));
}

function settle(
  found: readonly Overload[],
  group: Pick<MethodGroup, "receiver" | "open" | "inaccessible">,
): Binding {
  const { receiver, inaccessible } = group;
  const candidates = found.map((overload) => overloadBinding(overload, receiver));
  const [first] = candidates;
  if (!first) return { kind: "unresolved", receiver, inaccessible };
  // In code that compiles, a lone candidate that may fit does fit, unless an unread member could be the one.
  const open = group.open && !found.some(precedesUnreadMembers);
  return candidates.length === 1 && !open ? first : { kind: "overloads", candidates, open };
}

/**
 * A member of a class comes before those of its unread base. An extension method comes after them, but one that the
 * workspace wrote for that very type is taken to be no twin of its own members.
 */
function precedesUnreadMembers({ fit, isReduced, member, owner }: Overload): boolean {
  if (fit !== "yes") return false;
  if (!isReduced) return owner.symbol.key !== "System.Object";
  const extended = member.parameters[0]?.type ?? UNKNOWN;
  return extended.kind === "named" ? isSourceType(extended.symbol) : extended.kind === "unread";
}

export function overloadBinding(overload: Overload, receiver: Type | undefined): MemberBinding {
  const { member, owner, typeArguments, isReduced, via } = overload;
  const passed = isReduced ? overload.passed.slice(1) : overload.passed;
  return { kind: "member", member, owner, receiver, typeArguments, isReduced, passed, via };
}
