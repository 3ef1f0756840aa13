import { descendants } from "../../syntax/tree/tokens.js";
import { nameOf, receiverOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import type { Model } from "../model.js";
import { operationOn, predefined, type Operation } from "./operation.js";
import { isCopyConstructor } from "../flow/construction.js";
import { classChain } from "../hierarchy/hierarchy.js";
import { holdsState } from "../symbols/member-syntax.js";
import {
  accessorOf,
  isOverride,
  isRecord,
  isSourceType,
  isStatic,
  type SourceMember,
  type SourceType,
} from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";

/** The members that the compiler writes for a record from its fields, unless the record declares them. */
export type RecordMember = "Equals" | "GetHashCode" | "PrintMembers" | ".ctor";

/**
 * What one of those does on a record, from the record up through its bases: each step is a field or property that the
 * compiler's code takes in, or a method that was written in its place.
 */
export function recordSteps(record: SourceType, name: RecordMember): SourceMember[][] {
  const steps: SourceMember[][] = [];
  for (const level of classChain(record).filter(isSourceType)) {
    const written = writtenMember(level, name);
    steps.push(written ? [written] : level.members.filter(name === "PrintMembers" ? isPrinted : isStored));
    // A copy constructor must call its base's (CS8868).
    if (written && name !== ".ctor" && !usesBase(written)) break;
  }
  return steps;
}

/** Whether a record's text holds what `PrintMembers` gives. */
export function printsMembers(record: SourceType): boolean {
  const [written] = classChain(record)
    .filter(isSourceType)
    .flatMap((level) => level.membersNamed("ToString"))
    .filter((each) => isOverride(each) && (each.owner === record || each.modifiers.has("sealed")));
  const mayPrint = (member: SourceMember): boolean =>
    descendants(member.node).some(
      (node) => node.kind === "invocation_expression" && nameOf(node.get("function")) === "PrintMembers",
    );
  return (
    !written ||
    usesBase(written) ||
    written.owner.members.some((each) => each.name !== "PrintMembers" && mayPrint(each))
  );
}

/** A base record has these though it does not declare them, so the name alone does not tell what `base.M()` runs. */
export function baseCallOperations(model: Model, access: Node): Operation[] {
  const [receiver, name] = [access.get("expression"), nameOf(access)];
  if (receiver?.kind !== "base" || !["Equals", "GetHashCode", "ToString"].includes(name)) return [];
  const operand = { type: typeOf(model, receiver) };
  const base = symbolOf(operand.type);
  const isWritten = !base || !isRecord(base) || base.membersNamed(name).length > 0;
  // Only the text tells one base record from another.
  const sort = isWritten ? "inherited" : name === "ToString" ? base.name : "record";
  return [operationOn("call", name, operand, predefined(sort))];
}

export function isStored(member: SourceMember): boolean {
  return holdsState(member) && !isStatic(member);
}

function isPrinted(member: SourceMember): boolean {
  const isReadable = member.kind === "field" || (member.kind === "property" && !!accessorOf(member, "get"));
  return isReadable && member.access === "public" && !isStatic(member) && !isOverride(member);
}

function writtenMember(record: SourceType, name: RecordMember): SourceMember | undefined {
  return record.membersNamed(name).find((member) => {
    const [only, ...others] = member.parameters;
    if (name === ".ctor") return isCopyConstructor(member);
    if (name === "GetHashCode") return !only;
    return others.length === 0 && (name === "Equals" ? symbolOf(only?.type) === record : !!only);
  });
}

function usesBase({ node }: SourceMember): boolean {
  return descendants(node).some((each) => receiverOf(each)?.kind === "base");
}
