import type { Node } from "../../syntax/types.js";
import { isMemberAccessible } from "../access.js";
import { memoizeIn } from "../collections.js";
import { boundMembersNamed } from "../dispatch.js";
import { baseOf } from "../hierarchy.js";
import { typeNodeOf } from "../member-syntax.js";
import type { Model } from "../model.js";
import { isInNameof, nameOf, receiverOf, valueOf } from "../nodes.js";
import { blockTypeParameters } from "../source-member.js";
import { declaredParameter, refKindOf } from "../source-signature.js";
import { isStatic, type BoundMember, type Type } from "../symbols.js";
import { instanceType, UNKNOWN, withoutNullable } from "../types.js";
import { NONE, type Binding, type MemberBinding, type MethodGroup } from "./bindings.js";
import { typeOf } from "./expression-type.js";
import { extensionLevels } from "./extensions.js";
import { lookupMembers } from "./member-lookup.js";
import { meaningOfExpression } from "./names.js";
import { expectedType, subjectType } from "./expected-type.js";
import { bestOverloads, type Argument, type Overload } from "./overloads.js";
import { memoizeByNode } from "./speculation.js";
import { bindType } from "./type-names.js";

export const ELEMENT_ACCESSES: ReadonlySet<string> = new Set([
  "element_access_expression",
  "element_binding_expression",
]);

export const CONSTRUCTOR_CALLS: ReadonlySet<string> = new Set([
  "object_creation_expression",
  "implicit_object_creation_expression",
  "constructor_initializer",
  "primary_constructor_base_type",
]);

export const CALLS: ReadonlySet<string> = new Set([
  "invocation_expression",
  ...ELEMENT_ACCESSES,
  ...CONSTRUCTOR_CALLS,
]);

/** The `argument` nodes of a call. */
export function argumentNodes(call: Node): Node[] {
  return (call.first("argument_list") ?? call.first("bracketed_argument_list") ?? call).all("argument");
}

/** The call that an `argument` belongs to. */
export function callOf(argument: Node): Node | undefined {
  const list = argument.parent;
  const call = list?.kind === "element_binding_expression" ? list : list?.parent;
  return list?.kind !== "tuple_expression" && call && (CALLS.has(call.kind) || call.kind === "base_list")
    ? call
    : undefined;
}

function argumentOf(node: Node): Argument {
  const refKind = node.first("ref") ? "ref" : node.first("out") ? "out" : node.first("in") ? "in" : "";
  return { node: valueOf(node), name: nameOf(node.get("name")) || undefined, refKind };
}

/** The method, indexer, constructor or delegate's `Invoke` that a call reaches. A `base_list` may be a call too. */
export const bindCall = memoizeByNode<Binding>({ kind: "unknown" }, (model, call) => {
  const args = argumentNodes(call).map(argumentOf);
  if (call.kind === "invocation_expression") return bindInvocation(model, call, args);
  if (!ELEMENT_ACCESSES.has(call.kind)) return bindConstructor(model, call, args);
  const receiver = receiverOf(call);
  const type = receiver ? typeOf(model, receiver) : subjectType(model, call);
  if (type.kind === "array" || type.kind === "pointer") return NONE;
  const indexed = call.kind === "element_binding_expression" ? withoutNullable(type) : type;
  return callMember(model, indexed, "this[]", call, args, receiver?.kind === "base");
});

function bindInvocation(model: Model, call: Node, args: readonly Argument[]): Binding {
  const callee = call.get("function") ?? call;
  const meaning = meaningOfExpression(model, callee);
  if (meaning?.kind === "group") return resolveGroup(model, meaning, args);
  if (meaning?.kind === "unresolved" || (meaning?.kind === "none" && callee.text === "nameof"))
    return meaning;
  const local = meaning?.kind === "local" ? meaning.declaration.parent : undefined;
  if (local?.kind !== "local_function_statement")
    return callMember(model, typeOf(model, callee), "Invoke", call, args);
  const typeArguments = (callee.first("type_argument_list")?.namedChildren ?? []).map((node) =>
    bindType(model, node),
  );
  return settle(bestOverloads(model, localFunction(model, local), typeArguments, args), undefined, false);
}

/** A local function in the form of a method, so that calls to it are typed in the same way. */
export const localFunction = memoizeIn((model: Model, node: Node): BoundMember[] => {
  const owner = model.framework("object");
  if (owner.kind !== "named") return [];
  const member = {
    kind: "method" as const,
    name: nameOf(node.get("name")),
    owner: owner.symbol,
    access: "public" as const,
    modifiers: new Set<string>(),
    type: bindType(model, typeNodeOf(node) ?? node),
    refKind: refKindOf(typeNodeOf(node)),
    typeParameters: blockTypeParameters(model, node),
    parameters: (node.get("parameters")?.all("parameter") ?? []).map((each) =>
      declaredParameter(model, each),
    ),
    accessors: [],
    isExtension: false,
    explicitInterface: undefined,
    attributes: [],
    declarations: [],
  };
  return [{ member, owner }];
});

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
  const constructors = boundMembersNamed(type, ".ctor");
  const isImplicit = args.length === 0 && (constructors.length === 0 || type.symbol.kind === "struct");
  if (
    type.symbol.kind === "delegate" ||
    (isImplicit && !constructors.some(({ member }) => member.parameters.length === 0))
  )
    return NONE;
  const accessible = constructors.filter(({ member }) => isMemberAccessible(model, member, call));
  return settle(bestOverloads(model, accessible, [], args), type, false);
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
  return resolveGroup(
    model,
    { kind: "group", name, at, ...found, receiver, form: "value", typeArguments: [] },
    args,
  );
}

/** Chooses among a group's methods, and then among extension methods. With no arguments given, any will do. */
export function resolveGroup(
  model: Model,
  group: MethodGroup,
  args: readonly Argument[] | undefined,
): Binding {
  const { receiver, typeArguments, form } = group;
  const isUsable = ({ member }: BoundMember): boolean =>
    form === "simple" || isStatic(member) === (form === "type");
  const members = group.members.filter(
    (each) => isUsable(each) || (group.at.kind === "identifier" && isInNameof(group.at)),
  );
  const found = bestOverloads(model, members, typeArguments, args).map((each) => ({
    ...each,
    via: group.via,
  }));
  if (form === "value" && receiver && !found.some(({ fit }) => fit === "yes")) {
    const own: Argument = { type: receiver, refKind: "", isReceiver: true };
    for (const level of extensionLevels(model, group.name, group.at)) {
      const methods = level.filter(({ member }) => member.kind === "method");
      const fitting = bestOverloads(model, methods, typeArguments, args && [own, ...args], own);
      found.push(
        ...fitting.map((each) => ({ ...each, via: level.find(({ member }) => member === each.member)?.via })),
      );
      if (fitting.some(({ fit }) => fit === "yes")) break;
    }
  }
  const binding = settle(found, receiver, group.open);
  return binding.kind === "unresolved" ? { ...binding, inaccessible: group.inaccessible } : binding;
}

function settle(
  found: readonly (Overload & Pick<MemberBinding, "via">)[],
  receiver: Type | undefined,
  open: boolean,
): Binding {
  const candidates = found.map(({ member, owner, typeArguments, passed, isReduced, via }): MemberBinding => ({
    kind: "member",
    member,
    owner,
    receiver,
    typeArguments,
    isReduced,
    passed: isReduced ? passed.slice(1) : passed,
    via,
  }));
  const [first] = candidates;
  if (!first) return { kind: "unresolved", receiver };
  // In code that compiles, a lone candidate that may fit does fit, unless an unread member could be the one.
  const isOpen = open && !found.some(({ fit }) => fit === "yes");
  return candidates.length === 1 && !isOpen ? first : { kind: "overloads", candidates, open: isOpen };
}
