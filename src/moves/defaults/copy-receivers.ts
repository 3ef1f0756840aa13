import { bind } from "../../model/binding/bind.js";
import { candidatesOf, memberBinding } from "../../model/binding/bindings.js";
import { callOf } from "../../model/binding/calls/calls.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { declaredExtensions } from "../../model/binding/calls/extensions.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import { nodesOf, selfUses, type SelfUse } from "../../model/hierarchy/defaults.js";
import { mappedMember } from "../../model/hierarchy/dispatch.js";
import { asAncestor } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { lastIdentifier, receiverOf } from "../../syntax/tree/queries.js";
import {
  isVirtual,
  type BoundMember,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import {
  asDeclared,
  instanceType,
  isInterface,
  isValueType,
  mentions,
  sameType,
  seenThrough,
  symbolOf,
  withoutNullable,
} from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { castReceiver } from "../../edit/generate/casts.js";
import { remove, type Patch } from "../../edit/code.js";
import type { Copy } from "./implementers.js";

/** The uses of interface members that a type will have no public member for. */
export function unreachedUses(
  model: Model,
  type: SourceType,
  body: BoundMember<SourceMember>,
  copies: readonly Copy[],
): SelfUse[] {
  return selfUses(model, body.member).filter(({ binding: { member, owner } }) => {
    const listed = seenThrough(body.owner, owner);
    if (member.access === "private" || listed.kind !== "named" || !isInterface(listed)) return false;
    const isOfSlot = (each: Copy): boolean => {
      const holder = each.slot.member === member ? asAncestor(type, each.type) : undefined;
      return !!holder && sameType(seenThrough(holder, each.slot.owner), listed);
    };
    const copied = copies.findLast(isOfSlot);
    if (copied) return copied.form === "explicit";
    const mapped = isVirtual(member)
      ? mappedMember(instanceType(type), { member, owner: listed })
      : undefined;
    return mapped?.kind !== "member" || isInterface(mapped.owner) || !!mapped.member.explicitInterface;
  });
}

/** The calls of extensions on `this` that could find another method, or infer another type, for a class. */
export function contestedExtensions(model: Model, type: SourceType, member: SourceMember): SelfUse[] {
  return nodesOf(member).flatMap((site) => {
    const binding =
      site.kind === "identifier" && receiverOf(site)?.kind === "this" ? bind(model, site) : undefined;
    if (binding?.kind !== "member" || !binding.isReduced) return [];
    const { name, parameters } = binding.member;
    const isContested =
      parameters[0]?.type.kind === "parameter" ||
      lookupMembers(model, instanceType(type), { name }).members.length > 0 ||
      declaredExtensions(model, name).some(
        (other) => symbolOf(other.parameters[0]?.type) !== symbolOf(parameters[0]?.type),
      );
    return isContested ? { site, binding: { ...binding, owner: instanceType(member.owner) } } : [];
  });
}

/** The places where `var` or a type argument takes its type from `this`. */
export function inferredFromThis(model: Model, member: SourceMember): SelfUse[] {
  const isOwnType = (type: Type): boolean => mentions(type, (part) => symbolOf(part) === member.owner);
  const infers = ({ parent }: Node): boolean => {
    const call = parent?.kind === "argument" ? callOf(parent) : undefined;
    return call
      ? candidatesOf(bind(model, call)).some(({ typeArguments }) => typeArguments.some(isOwnType))
      : parent?.kind === "variable_declarator" && parent.parent?.get("type")?.kind === "implicit_type";
  };
  const binding = memberBinding(asDeclared(member), undefined);
  return nodesOf(member)
    .filter((node) => node.kind === "this" && infers(node))
    .map((site) => ({ site, binding }));
}

/** `??` and `?.` apply to a `T`, but not to the `int` that takes its place (CS0019, CS0023). */
export function idleNullTests(model: Model, { member, owner }: BoundMember<SourceMember>): Patch[] {
  if (owner.args.length === 0) return [];
  const isNeverNull = (operand: Node): boolean => {
    const type = typeOf(model, operand);
    const argument = type.kind === "parameter" ? seenThrough(owner, type) : undefined;
    return argument?.kind === "named" && isValueType(argument) && withoutNullable(argument) === argument;
  };
  return nodesOf(member).flatMap((node) => {
    const [operand] = node.namedChildren;
    const isCoalescing = node.kind === "binary_expression" && !!node.first("??");
    if (!operand || !(isCoalescing || node.kind === "conditional_access_expression") || !isNeverNull(operand))
      return [];
    if (isCoalescing) return [remove({ file: node.file, start: operand.end, end: node.end })];
    const [name, binding] = [lastIdentifier(node), bind(model, node)];
    return name && binding.kind === "member" && !binding.isReduced
      ? castReceiver(name, seenThrough(owner, binding.owner))
      : [];
  });
}
