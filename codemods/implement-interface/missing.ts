import { uniqueBy } from "../../src/base/collections.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { interfaceDiagnostics } from "../../src/model/diagnostics/implementations.js";
import { mappedMember } from "../../src/model/hierarchy/dispatch.js";
import { isWrittenTwice, ownConditionOf } from "../../src/model/symbols/member-syntax.js";
import { listedSlots } from "../../src/model/hierarchy/slots.js";
import {
  memberLabel,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { canDeclare } from "../../src/edit/generate/signatures.js";
import { slotKey } from "../../src/moves/pull-up/interface-base.js";
import type { Condition } from "../../src/syntax/preprocessor/conditions.js";

/** A slot that a type does not fill. */
export interface Gap extends Diagnostic {
  readonly other: BoundMember;
}

const UNFILLED = new Set(["CS0535", "CS0277", "CS0736", "CS0737", "CS0738", "CS0425", "CS8705", "CS8928"]);

/** It takes in the slots that only an unread base could fill, and with `isStrict` those filled with a warning. */
export function gapsOf(type: SourceType, isStrict = false): Gap[] {
  const known = interfaceDiagnostics(type).filter(
    ({ code }) => UNFILLED.has(code) || (isStrict && code === "CS8767"),
  );
  const gaps = [...known, ...listedSlots(type).flatMap((slot) => leftToUnreadBase(type, slot))];
  const writable = gaps.flatMap(({ other, ...rest }) =>
    other && canDeclare(other) ? { ...rest, other } : [],
  );
  return uniqueBy(writable, ({ other }) => slotKey(other));
}

function leftToUnreadBase(type: SourceType, other: BoundMember): Diagnostic[] {
  const mapped = mappedMember(instanceType(type), other);
  if (mapped.kind !== "unknown" || mapped.otherwise.kind !== "missing") return [];
  return [
    { code: "CS0535", type, other, message: `${type.name} may not implement ${memberLabel(other.member)}` },
  ];
}

/** The `#if` condition that an interface's member has of its own. */
export function ownCondition(member: SourceMember): Condition | undefined {
  return isWrittenTwice(member) ? undefined : ownConditionOf(member.node);
}
