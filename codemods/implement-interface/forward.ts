import { isMemberAccessible } from "../../src/model/symbols/access.js";
import { converts, identical } from "../../src/model/binding/conversions/conversions.js";
import { lookupMembers } from "../../src/model/binding/names/member-lookup.js";
import { mappedMember, resultType, rootOf, sameSignature } from "../../src/model/hierarchy/dispatch.js";
import { allSupertypes } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";

import {
  accessorOf,
  isStatic,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import {
  instanceType,
  isInterface,
  isNamed,
  isReferenceType,
  isValueType,
  parameterType,
  seenThrough,
  substitute,
  substitution,
  symbolOf,
  typeKey,
} from "../../src/model/symbols/types.js";

import { code, join, type Code } from "../../src/edit/code.js";
import type { NewMember } from "../../src/edit/edits.js";
import { forwardTo, offersAccessor } from "../../src/moves/forwarders.js";
import { forwardedArguments, NOT_IMPLEMENTED } from "../../src/edit/generate/signatures.js";
import type { Body } from "../../src/moves/stubs.js";
import { identifier, typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { UserError } from "../../src/base/user-error.js";
import { withoutBoxing } from "./unboxed.js";
import { didYouMean } from "../../src/base/near-names.js";
import { primaryConstructorOf } from "../../src/moves/push-down/primary-constructors.js";

/** What `--via` names. */
export interface Via {
  readonly name: string;
  readonly type: Type;
  /** Whether a struct in it can change in place. A property or a `readonly` field gives out copies. */
  readonly isVariable: boolean;
  /** A place inside the class, to judge access from. */
  readonly from: Node;
  readonly owner: SourceType;
}

export interface Forwarding {
  readonly body: Body;
  readonly helpers?: readonly NewMember[];
}

export function viaOf(model: Model, type: SourceType, spelling: string): Via {
  const name = spelling.replace(/^(this\.)?@?/, "");
  const from = type.node.get("body") ?? type.nameNode;
  const isData = ({ member }: BoundMember): boolean => member.kind === "field" || member.kind === "property";
  const found = lookupMembers(model, instanceType(type), { name, from }).members.find(isData);
  if (found) {
    const { kind, modifiers } = found.member;
    return {
      name,
      from,
      owner: type,
      type: resultType(found),
      isVariable: kind === "field" && !modifiers.has("readonly"),
    };
  }
  const primary = primaryConstructorOf(type)?.parameters ?? [];
  const parameter = primary.find((each) => each.name === name);
  if (parameter) return { name, from, owner: type, type: parameter.type, isVariable: true };
  const names = [
    ...type.members.filter(({ kind }) => kind === "field" || kind === "property"),
    ...primary,
  ].map((each) => each.name);
  throw new UserError(`${type.name} has no field or property named ${name}.`, didYouMean(name, names));
}

/** How a slot is passed on: to a member of the field, or through a cast where that implements it explicitly. */
export function forwarding(model: Model, via: Via, slot: BoundMember): Forwarding | undefined {
  if (isStatic(slot.member)) return undefined;
  const { members, open } = lookupMembers(model, via.type, {
    name: slot.member.name,
    from: via.from,
    through: via.type,
  });
  const fitting = members.filter((each) => canServe(model, each, slot));
  const target = fitting.find((each) => sameSignature(each, slot)) ?? fitting[0];
  const hasInterface = allSupertypes(model, via.type).some((each) => typeKey(each) === typeKey(slot.owner));
  if (hasInterface && slot.member.access === "public" && !(target && reachesSlot(via, slot, target, fitting)))
    return throughCast(model, via, slot);
  // An unread type is taken at its word.
  const found = target ?? (open ? slot : undefined);
  return found && { body: bodyFor(model, via, slot, found, receiverCode) };
}

/** Whether a plain call on the field runs what a call through the interface would, and is not ambiguous (CS0229). */
function reachesSlot(
  { type }: Via,
  slot: BoundMember,
  target: BoundMember,
  fitting: readonly BoundMember[],
): boolean {
  if (fitting.some((each) => each.owner.symbol !== target.owner.symbol)) return false;
  if (type.kind !== "named" || isInterface(type)) return sameSignature(target, slot);
  const mapped = mappedMember(type, slot);
  return mapped.kind === "member" && rootOf(mapped.member) === rootOf(target.member);
}

function throughCast(model: Model, via: Via, slot: BoundMember): Forwarding {
  const receiver = (written: Member): Code => receiverCode(via, written);
  const mayChange =
    via.isVariable && !isReferenceType(via.type) && !symbolOf(via.type)?.modifiers.has("readonly");
  if (mayChange) return withoutBoxing(model, via.owner, slot, { type: via.type, receiver });
  const cast = (_: Via, written: Member): Code => code`((${typeCode(slot.owner)})${receiver(written)})`;
  return { body: bodyFor(model, { ...via, isVariable: true }, slot, slot, cast) };
}

function receiverCode({ name, type }: Via, written: Member): Code {
  const isShadowed = name === "value" || written.parameters.some((each) => each.name === name);
  return code`${isShadowed ? "this." : ""}${identifier(name)}${type.annotated ? "!" : ""}`;
}

function bodyFor(
  model: Model,
  via: Via,
  slot: BoundMember,
  target: BoundMember,
  receiver: typeof receiverCode,
): Body {
  // A `!` keeps a difference in nullability from becoming a warning (CS8603, CS8604).
  const forgiven = (from: Type, to: Type): string =>
    from.annotated && !to.annotated && !isValueType(to) ? "!" : "";
  const args = (written: Member): Code =>
    join(
      written.parameters.map((parameter, index) => {
        const taken = seenThrough(target.owner, target.member.parameters[index]?.type ?? parameter.type);
        return code`${forwardedArguments({ ...written, parameters: [parameter] })}${forgiven(seenThrough(slot.owner, parameter.type), taken)}`;
      }),
      ", ",
    );
  return (accessor, written) => {
    if (accessor && !canCall(model, via, target.member, accessor)) return NOT_IMPLEMENTED;
    const [given, wanted] = [resultType(target), resultType(slot)];
    const isRead = !accessor || accessor === "get";
    const suffix = isRead ? forgiven(given, wanted) : accessor === "set" ? forgiven(wanted, given) : "";
    return code`${forwardTo(receiver(via, written), args)(accessor, written)}${isNamed(wanted, "System.Void") ? "" : suffix}`;
  };
}

function canCall(model: Model, via: Via, target: Member, accessor: Accessor["kind"]): boolean {
  const isWrite = accessor === "set" || accessor === "init";
  // A member of a struct cannot be set on a copy (CS1612, CS1648).
  if (isWrite && isValueType(via.type) && !via.isVariable) return false;
  if (target.kind === "field") return !isWrite || !target.modifiers.has("readonly");
  const kind = isWrite ? "set" : accessor;
  const { access } = accessorOf(target, kind) ?? target;
  return offersAccessor(target, kind) && isMemberAccessible(model, target, via.from, via.type, access);
}

/** Whether a member takes a slot's arguments and gives its result. */
function canServe(model: Model, target: BoundMember, slot: BoundMember): boolean {
  const [{ member }, wanted] = [target, slot.member];
  const isOfKind = member.kind === wanted.kind || (member.kind === "field" && wanted.kind === "property");
  if (!isOfKind || isStatic(member) || member.typeParameters.length !== wanted.typeParameters.length)
    return false;
  const renamed = substitution(member.typeParameters, wanted.typeParameters.map(parameterType));
  const own = (type: Type): Type => substitute(seenThrough(target.owner, type), renamed);
  const flows = (from: Type, to: Type, isExact: boolean): boolean =>
    typeKey(from) === typeKey(to) || (isExact ? identical(from, to) : converts(model, from, to)) === "yes";
  const takes = member.parameters.every((parameter, index) => {
    const passed = wanted.parameters[index];
    if (!passed) return parameter.isParams || parameter.defaultValue !== undefined;
    return (
      passed.refKind === parameter.refKind &&
      flows(seenThrough(slot.owner, passed.type), own(parameter.type), !!passed.refKind)
    );
  });
  const isStored = !!wanted.refKind || wanted.accessors.some(({ kind }) => kind !== "get");
  const gives =
    isNamed(wanted.type, "System.Void") ||
    (!isNamed(member.type, "System.Void") && flows(own(member.type), resultType(slot), isStored));
  return (
    takes &&
    gives &&
    member.parameters.length >= wanted.parameters.length &&
    (!wanted.refKind || !!member.refKind)
  );
}
