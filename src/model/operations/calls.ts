import type { Node } from "../../syntax/tree/types.js";
import { memberBinding } from "../binding/bindings.js";
import type { Argument } from "../binding/calls/arguments.js";
import { callMember } from "../binding/calls/calls.js";
import { extensionLevels } from "../binding/calls/extensions.js";
import type { Operand } from "../binding/conversions/classification.js";
import { valueType } from "../binding/expressions/expression-type.js";
import { lookupMembers, lookupTypes } from "../binding/names/member-lookup.js";
import { boundMembersNamed } from "../hierarchy/dispatch.js";
import { allSupertypes } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { agreedType, isNamed, UNKNOWN, withoutNullable } from "../symbols/types.js";
import { INVALID, operationOn, targetOf, UNKNOWN_TARGET, type Operation, type Target } from "./operation.js";

/** Whether a type may have members that were not read. */
export function isUnseen(model: Model, type: Type): boolean {
  return lookupTypes(model, type).some(
    ({ kind }) => kind === "unread" || kind === "unknown" || kind === "dynamic",
  );
}

/** A call by name, for which an extension method serves too. On a type that is not known, any in scope may. */
export function call(
  model: Model,
  receiver: Operand,
  name: string,
  at: Node,
  args: readonly Argument[] = [],
): Operation {
  const type = withoutNullable(receiver.type);
  const binding = callMember(model, type, name, at, args);
  const operands = [receiver, ...args.flatMap(({ node, type }) => (node && type ? { node, type } : []))];
  const isOpen = binding.kind === "unknown" || (binding.kind === "unresolved" && isUnseen(model, type));
  const inScope = binding.kind === "unknown" ? extensionLevels(model, name, at).flat() : [];
  const candidates = inScope.map((each) => memberBinding(each, type));
  return {
    kind: "call",
    name,
    operands,
    target: isOpen ? { kind: "unknown", candidates } : targetOf(binding),
  };
}

/** The first of some properties that a type has. */
export function read(model: Model, receiver: Operand, names: readonly string[], at: Node): Operation {
  const type = withoutNullable(receiver.type);
  for (const name of names) {
    const found = lookupMembers(model, type, { name, from: at }).members.find(
      ({ member }) => member.kind === "property",
    );
    if (found) return operationOn("call", name, receiver, targetOf(memberBinding(found, type)));
  }
  return operationOn("call", names[0] ?? "", receiver, isUnseen(model, type) ? UNKNOWN_TARGET : INVALID);
}

/** Whether a call goes to a method of the receiver's own. */
export function isOwn({ target }: Operation): boolean {
  return target.kind === "member" && target.candidates.every(({ isReduced }) => !isReduced);
}

/** The method of the first of some interfaces that a type has. */
export function interfaceMethod(
  model: Model,
  type: Type,
  interfaces: readonly string[],
  name: string,
): Target | undefined {
  const supertypes = allSupertypes(model, withoutNullable(type));
  const [found] = interfaces
    .flatMap((iface) => supertypes.filter((each) => isNamed(each, iface)))
    .flatMap((iface) => boundMembersNamed(iface, name));
  return found && targetOf(memberBinding(found, type));
}

export function resultOf({ target }: Operation): Operand {
  return { type: target.kind === "member" ? agreedType(target.candidates.map(valueType)) : UNKNOWN };
}

export function asStep(operation: Operation): Operation {
  return { ...operation, kind: "step" };
}

/** Arguments that fit any parameter. */
export function anyArguments(count: number, refKind: Argument["refKind"] = ""): Argument[] {
  return Array.from({ length: count }, () => ({ type: UNKNOWN, refKind }));
}
