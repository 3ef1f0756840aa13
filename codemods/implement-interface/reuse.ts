import {
  accessorOf,
  isOverride,
  isSourceMember,
  isStatic,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import type { Edit, NewMember } from "../../src/edit/edits.js";
import { declareIn, implementSlot, type Form } from "../../src/moves/stubs.js";
import type { Model } from "../../src/model/model.js";
import { addForwarder, passingTo } from "../../src/moves/forwarders.js";
import { allowsPublic, overridesOf, rivalOf } from "../../src/model/hierarchy/slots.js";
import { camelCase } from "../../src/edit/generate/names.js";
import { canBeAutoProperty, withFirstValue } from "../../src/moves/auto-property.js";
import { isConditional } from "../../src/model/symbols/member-syntax.js";
import { openAccessors } from "../../src/moves/interfaces/explicit.js";
import { remodify } from "../../src/edit/generate/modifiers.js";
import { resultType, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { sameType } from "../../src/model/symbols/types.js";

/** Lets a member of the slot's name and types serve it, which is static or not public (CS0736, CS0737). */
export function reuseNamesake(
  model: Model,
  type: SourceType,
  slot: BoundMember,
  isExplicit: boolean,
): Edit[] | undefined {
  const rival = rivalOf(type, slot);
  if (!rival || !sameShape(rival, slot) || isStatic(slot.member)) return undefined;
  const { member } = rival;
  if (member.access === "public" && !isStatic(member)) return undefined;
  const canBePublic =
    isSourceMember(member) &&
    member.owner === type &&
    !isStatic(member) &&
    !isOverride(member) &&
    overridesOf(model, member).length === 0 &&
    slot.member.accessors.every(({ kind }) => accessorOf(member, kind)) &&
    allowsPublic(type, slot);
  return canBePublic && !isExplicit
    ? [...remodify(member, { access: "public" }), ...openAccessors(member, slot.member, member.access)]
    : [addForwarder(type, slot, member)];
}

/** A property that stores its value: in the field of its name that the type has, or else in one of its own. */
export function storingProperty(type: SourceType, slot: BoundMember, form: Form): NewMember | undefined {
  if (slot.member.kind !== "property" || slot.member.refKind) return undefined;
  const field = type.membersOfKind("field").find((each) => canBack(each, slot));
  if (field) return implementSlot(type, slot, form, { body: passingTo(field.name) });
  // A struct's constructors would have to assign it (CS0843), and a read-only one can have none (CS8341).
  const isOpenStruct = !type.modifiers.has("readonly") && type.membersNamed(".ctor").length === 0;
  if (!canBeAutoProperty(slot) || (type.kind === "struct" && !isOpenStruct)) return undefined;
  const modifiers = [form === "public" ? "public" : "", isStatic(slot.member) ? "static" : ""];
  const declared = declareIn(type, slot, {
    modifiers,
    explicitInterface: form === "explicit" ? slot.owner : undefined,
  });
  return type.kind === "class" || isStatic(slot.member)
    ? withFirstValue(declared, slot, type.nameNode)
    : declared;
}

function canBack(field: SourceMember, slot: BoundMember): boolean {
  const [{ member }, type] = [slot, resultType(slot)];
  const isFixed = field.modifiers.has("readonly") || field.modifiers.has("const");
  return (
    camelCase(field.name) === camelCase(member.name) &&
    field.name !== "value" &&
    isStatic(field) === isStatic(member) &&
    sameType(field.type, type) &&
    !field.type.annotated === !type.annotated &&
    !isConditional(field.node) &&
    !(isFixed && accessorOf(member, "set"))
  );
}
