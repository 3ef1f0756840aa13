import { boundMembersNamed, sameShape } from "../../src/model/dispatch.js";
import { asAncestor, directSubtypes, subtypesOf } from "../../src/model/hierarchy.js";
import { instantiationOf } from "../../src/model/instantiation.js";
import type { Model } from "../../src/model/model.js";
import { collide } from "../../src/model/slots.js";
import {
  isAbstract,
  isSourceMember,
  isStatic,
  type Accessor,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { asDeclared, instanceType, seenThrough } from "../../src/model/types.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { addMember } from "../../src/rewrite/edits.js";
import { commonAccessors, makeOverride } from "../../src/rewrite/lift/overriding.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import { addOverrideStub, owedOverrides } from "../../src/rewrite/overrides.js";
import { declareIn } from "../../src/rewrite/stubs.js";

/** A class has no static abstract members (CS0112), and one that is sealed or created has none at all. */
export function canBeAbstract(model: Model, type: SourceType, slot: BoundMember): boolean {
  if (isStatic(slot.member) || type.kind !== "class" || type.modifiers.has("sealed")) return false;
  return (isAbstract(type) || !instantiationOf(model, type)) && !!accessorsFor(model, type, slot);
}

/** Declares slots abstract. The subclasses' matching members override them, and a subclass with none gets a stub. */
export function declareAbstract(draft: Draft, type: SourceType, slots: readonly BoundMember[]): Draft {
  const { model } = draft;
  const edits = slots.flatMap((slot) => {
    const accessors = accessorsFor(model, type, slot) ?? [];
    return [
      addMember(type.node, declareIn(type, slot, { modifiers: ["public", "abstract"], accessors })),
      ...namesakesBelow(model, type, slot).flatMap(({ member }) => makeOverride(member, accessors, "public")),
    ];
  });
  const next = draft.apply([
    ...edits,
    ...(isAbstract(type) ? [] : changeModifiers(type.node, { add: ["abstract"] })),
  ]);
  const names = new Set(slots.map(({ member }) => member.name));
  const below = subtypesOf(next.model, next.model.typeByKey(type.key) ?? type);
  const stubs = below.flatMap((each) =>
    owedOverrides(each).flatMap(({ other }) =>
      other && names.has(other.member.name) ? addOverrideStub(next.model, each, other) : [],
    ),
  );
  return next.apply(stubs);
}

/** The accessors that serve the slot and that every matching member can override. */
function accessorsFor(
  model: Model,
  type: SourceType,
  slot: BoundMember,
): readonly Pick<Accessor, "kind" | "access">[] | undefined {
  const namesakes = namesakesBelow(model, type, slot);
  if (namesakes.length === 0) return slot.member.accessors;
  if (!namesakes.every(({ fits }) => fits)) return undefined;
  const members = namesakes.map(({ member }) => member);
  const isExact = members.every(({ accessors }) => accessors.length === slot.member.accessors.length);
  if (isExact) return slot.member.accessors;
  const common = commonAccessors(model, members);
  const serves = slot.member.accessors.every(({ kind }) =>
    common?.some((each) => each.kind === kind && each.access === "public"),
  );
  return serves ? common : undefined;
}

/** On each line of descent, the first member that would hide the abstract one, and whether it can override it. */
function namesakesBelow(
  model: Model,
  base: SourceType,
  slot: BoundMember,
): { member: SourceMember; fits: boolean }[] {
  const firstIn = (type: SourceType): { member: SourceMember; fits: boolean }[] => {
    const above = asAncestor(type, base) ?? instanceType(base);
    const wanted = {
      ...slot,
      owner: { ...slot.owner, args: slot.owner.args.map((each) => seenThrough(above, each)) },
    };
    const own = boundMembersNamed(instanceType(type), slot.member.name).find((each) =>
      collide(each, wanted),
    )?.member;
    if (!own || !isSourceMember(own)) return directSubtypes(model, type).flatMap(firstIn);
    return [{ member: own, fits: !isStatic(own) && sameShape(asDeclared(own), wanted) }];
  };
  return directSubtypes(model, base).flatMap(firstIn);
}
