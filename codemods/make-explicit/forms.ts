import { isPublicApi } from "../../src/model/symbols/access.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { constructionsOf, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { initializerOf, isAutoProperty, isPositional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { contains, receiverOf } from "../../src/syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isRecord,
  isVirtual,
  memberLabel,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { needsValue } from "../../src/model/flow/null-values.js";
import { DISPATCH_CHANGES, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { unite, type Edit } from "../../src/edit/edits.js";
import { changeAccess, makeExplicit, spellOutArguments } from "../../src/moves/interfaces/explicit.js";
import { addForwarder } from "../../src/moves/forwarders.js";

/** A public member, and the slots that it fills. */
export interface Implementation {
  readonly member: SourceMember;
  readonly slots: readonly BoundMember[];
}

export function obstacleTo({ member, slots }: Implementation): Obstacle | undefined {
  const refuse = (why: string): Obstacle =>
    obstacle(WOULD_NOT_COMPILE, member.nameNode, `${memberLabel(member)} ${why}.`);
  if (isOverride(member)) return refuse("overrides a public member, and so must be public (CS0507)");
  if (isPositional(member))
    return refuse("is declared by a record's parameter, which makes it public (CS8866)");
  if (member.modifiers.has("required"))
    return refuse("is required, and so must be as visible as its type (CS9032)");
  if (
    isRecord(member.owner) &&
    member.name === "Equals" &&
    symbolOf(member.parameters[0]?.type) === member.owner
  )
    return refuse("is the equality of a record, and so must be public (CS8873)");
  if (slots.some((slot) => slot.member.accessors.some(({ kind }) => !accessorOf(member, kind))))
    return refuse("leaves an accessor to the interface, which an explicit member cannot (CS0551)");
  return member.kind === "operator"
    ? refuse("is an operator, whose uses have no receiver to cast")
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
    !mustBeSetByName(member) &&
    !mayBeOverridden(model, member)
  );
}

/** A constructor's write through a cast does not count as giving a non-nullable property its value (CS8618). */
function mustBeSetByName(member: SourceMember): boolean {
  const { type, node } = member;
  const isGuarded = nullableContextAt(node.file, node.start).warnings && needsValue(type);
  return isGuarded && isAutoProperty(member) && !initializerOf(member);
}

/** The runtime takes a variant match in a subclass before the exact one in its base, so a cast may reach that. */
export function interception(model: Model, { member, slots }: Implementation): Obstacle | undefined {
  const variant = slots.filter(({ owner }) => owner.symbol.typeParameters.some(({ variance }) => variance));
  const intercepts = (type: SourceType): boolean =>
    variant.some(
      ({ owner }) =>
        constructionsOf(instanceType(type), owner.symbol).length >
        constructionsOf(instanceType(member.owner), owner.symbol).length,
    );
  const derived = variant.length > 0 ? subtypesOf(model, member.owner).find(intercepts) : undefined;
  const [use] = derived ? usesOf(model, member).certain : [];
  return (
    use &&
    obstacle(DISPATCH_CHANGES, use, `Through a cast, this may reach the ${member.name} of ${derived?.name}.`)
  );
}

function mayBeOverridden(model: Model, member: SourceMember): boolean {
  return (
    isAbstract(member) || (isVirtual(member) && isPublicApi(member)) || overridesOf(model, member).length > 0
  );
}

export function inPlace(model: Model, { member, slots }: Implementation): Edit[] {
  return slots.flatMap((slot) => [
    ...makeExplicit(member, slot),
    ...spellOutArguments(model, member, slot.member),
  ]);
}

/** The member stays for the class and its subclasses, as hidden as it can be. */
export function behindForwarders(model: Model, { member, slots }: Implementation): Edit[] {
  const { owner } = member;
  const overrides = overridesOf(model, member);
  const family = [member, ...overrides];
  const isCalledOnBase = usesOf(model, member).certain.some((site) => receiverOf(site)?.kind === "base");
  const isOpen = mayBeOverridden(model, member) || isCalledOnBase;
  const hidden = isOpen
    ? family.flatMap((each) => changeAccess(each, "protected"))
    : changeAccess(member, "private", ["virtual"]);
  const insiders = [owner, ...(isOpen ? subtypesOf(model, owner) : [])].flatMap((type) => type.declarations);
  const callers = slots
    .slice(0, 1)
    .flatMap((slot) => family.flatMap((each) => spellOutArguments(model, each, slot.member)));
  return [
    ...hidden,
    unite(...family),
    ...slots.map((slot) => addForwarder(owner, slot, member)),
    ...callers.filter((patch) => !insiders.some((part) => contains(part, patch))),
  ];
}
