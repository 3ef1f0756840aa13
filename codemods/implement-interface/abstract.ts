import { sameShape } from "../../src/model/hierarchy/dispatch.js";
import { subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { instantiationOf } from "../../src/model/hierarchy/instantiation.js";
import type { Model } from "../../src/model/model.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isStatic,
  type Accessor,
  type BoundMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";

import { addMember, type Edit } from "../../src/edit/edits.js";
import { commonAccessors, makeOverride } from "../../src/moves/pull-up/overriding.js";
import { addOverrideStub, owedOverrides } from "../../src/moves/overrides.js";
import { declareIn } from "../../src/moves/stubs.js";
import { makeTypeAbstract, namesakesBelow } from "../../src/moves/virtuality.js";

/** A class has no static abstract members (CS0112), and one that is sealed or created has none at all. */
export function canBeAbstract(model: Model, type: SourceType, slot: BoundMember): boolean {
  if (isStatic(slot.member) || type.kind !== "class" || type.modifiers.has("sealed")) return false;
  return (isAbstract(type) || !instantiationOf(model, type)) && !!accessorsFor(model, type, slot);
}

/** Declares slots abstract, and makes the subclasses' matching members override them. */
export function declareAbstract(model: Model, type: SourceType, slots: readonly BoundMember[]): Edit[] {
  const edits = slots.flatMap((slot) => {
    const accessors = accessorsFor(model, type, slot) ?? [];
    return [
      addMember(type.node, declareIn(type, slot, { modifiers: ["public", "abstract"], accessors })),
      ...namesakesBelow(model, type, slot, collide).flatMap(({ member }) =>
        makeOverride(member, accessors, "public"),
      ),
    ];
  });
  return slots.length ? [...edits, ...makeTypeAbstract(type)] : [];
}

/** Gives a stub to each subclass that had no match for a new abstract member. */
export function stubSubclasses(model: Model, type: SourceType, names: readonly string[]): Edit[] {
  if (names.length === 0) return [];
  return subtypesOf(model, type)
    .flatMap(owedOverrides)
    .flatMap(({ type: below, other }) =>
      other && names.includes(other.member.name) ? addOverrideStub(model, below, other) : [],
    );
}

/** The accessors that serve the slot and that every matching member can override. */
function accessorsFor(
  model: Model,
  type: SourceType,
  slot: BoundMember,
): readonly Pick<Accessor, "kind" | "access">[] | undefined {
  const namesakes = namesakesBelow(model, type, slot, collide);
  if (namesakes.length === 0) return slot.member.accessors;
  if (
    namesakes.some(({ member, inherited }) => isStatic(member) || !sameShape(asDeclared(member), inherited))
  )
    return undefined;
  const members = namesakes.map(({ member }) => member);
  const isExact = members.every(({ accessors }) => accessors.length === slot.member.accessors.length);
  if (isExact) return slot.member.accessors;
  const common = commonAccessors(model, members);
  const serves = slot.member.accessors.every(({ kind }) =>
    common?.some((each) => each.kind === kind && each.access === "public"),
  );
  return serves ? common : undefined;
}
