import { resultType } from "../../src/model/dispatch.js";
import { isPositional } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { overridesOf } from "../../src/model/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  memberLabel,
  type BoundMember,
  type SourceMember,
} from "../../src/model/symbols.js";
import { usesOf } from "../../src/model/uses.js";
import { WOULD_NOT_COMPILE } from "../../src/rewrite/checks/reasons.js";
import { unite, type Edit } from "../../src/rewrite/edits.js";
import { changeAccess, makeExplicit } from "../../src/rewrite/explicit.js";
import { addForwarder } from "../../src/rewrite/forwarders.js";

/** A public member, and the slots that it fills. */
export interface Implementation {
  readonly member: SourceMember;
  readonly slots: readonly BoundMember[];
}

export function obstacleTo(model: Model, { member, slots }: Implementation): Obstacle | undefined {
  const refuse = (why: string): Obstacle =>
    obstacle(WOULD_NOT_COMPILE, member.nameNode, `${memberLabel(member)} ${why}.`);
  if (isOverride(member)) return refuse("overrides a public member, and so must be public (CS0507)");
  if (isPositional(member))
    return refuse("is declared by a record's parameter, which makes it public (CS8866)");
  if (member.modifiers.has("required"))
    return refuse("is required, and so must be as visible as its type (CS9032)");
  if (member.kind === "operator") return refuse("is an operator, whose uses have no receiver to cast");
  const isLooser = (slot: BoundMember): boolean => !!resultType(slot).annotated && !member.type.annotated;
  return slots.some(isLooser) &&
    member.node.file.projects[0].nullable === "enable" &&
    usesOf(model, member).certain.length > 0
    ? refuse("is never null, but through the interface its callers would be warned that it may be (CS8602)")
    : undefined;
}

/** An explicit member fills one slot, has just its accessors (CS0550), is not virtual, and as an event has bodies (CS0071). */
export function canChangeInPlace(model: Model, { member, slots }: Implementation): boolean {
  const [slot, ...others] = slots;
  return (
    !!slot &&
    others.length === 0 &&
    member.accessors.every(({ kind }) => accessorOf(slot.member, kind)) &&
    member.node.kind !== "event_field_declaration" &&
    !member.modifiers.has("partial") &&
    !isAbstract(member) &&
    overridesOf(model, member).length === 0
  );
}

export function inPlace({ member, slots }: Implementation): Edit[] {
  return slots.flatMap((slot) => makeExplicit(member, slot));
}

/** The member stays for the class and its overrides, as hidden as it can be. */
export function behindForwarders(model: Model, { member, slots }: Implementation): Edit[] {
  const overrides = overridesOf(model, member);
  const isOpen = isAbstract(member) || overrides.length > 0;
  const hidden = isOpen
    ? [member, ...overrides].flatMap((each) => changeAccess(each, "protected"))
    : changeAccess(member, "private", ["virtual"]);
  return [
    ...hidden,
    unite(member, ...overrides),
    ...slots.map((slot) => addForwarder(member.owner, slot, member)),
  ];
}
