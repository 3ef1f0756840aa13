import { nullableContextAt } from "../directive-context.js";
import { resultType } from "../hierarchy/dispatch.js";
import {
  accessorOf,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../symbols/symbols.js";
import { isReferenceType, seenThrough } from "../symbols/types.js";

/** Whether a member may give `null` where another promises not to, or rejects one that the other takes. */
export function breaksNullability(member: SourceMember, other: BoundMember): boolean {
  const warns = nullableContextAt(member.node.file, member.nameNode.start).warnings;
  if (!warns || !isAnnotating(member) || !isAnnotating(other.member)) return false;
  const [own, promised] = [member.type, resultType(other)];
  const isWritten = [member, other.member].every((each) => accessorOf(each, "set", "init", "add"));
  const parameters = member.parameters.some(({ type, refKind, attributes }, index) => {
    const taken = seenThrough(other.owner, other.member.parameters[index]?.type ?? type);
    return refKind === "out"
      ? isLooser(type, taken)
      : isLooser(taken, type) && !attributes.includes("AllowNull");
  });
  const takesNull = member.attributes.includes("AllowNull");
  const isRead = member.kind !== "event";
  return (
    parameters || (isRead && isLooser(own, promised)) || (isWritten && !takesNull && isLooser(promised, own))
  );
}

/** Whether an inherited member, `object.ToString()` say, may give `null` where a type's interface promises not to. */
export function inheritsLooserResult(type: SourceType, found: BoundMember, slot: BoundMember): boolean {
  const { file, start } = type.nameNode;
  return nullableContextAt(file, start).warnings && givesLooserResult(found, slot);
}

export function givesLooserResult(found: BoundMember, slot: BoundMember): boolean {
  return (
    isAnnotating(found.member) && isAnnotating(slot.member) && isLooser(resultType(found), resultType(slot))
  );
}

export function isAnnotating({ declarations: [first] }: Member): boolean {
  return !first || nullableContextAt(first.name.file, first.name.start).annotations;
}

function isLooser(one: Type, other: Type): boolean {
  return !!one.annotated && !other.annotated && isReferenceType(other);
}
