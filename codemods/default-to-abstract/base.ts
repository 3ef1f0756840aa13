import { memberKey, slotOf } from "../../src/model/hierarchy/defaults.js";
import type { Model } from "../../src/model/model.js";
import type { Member, SourceMember } from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import { publicCopyCollides } from "../../src/moves/defaults/copies.js";
import { handoverEdits, type Written } from "../../src/moves/defaults/edits.js";
import { copyKey, planCopies, staysHidden } from "../../src/moves/defaults/implementers.js";
import { Draft } from "../../src/edit/draft.js";
import type { Edit } from "../../src/edit/edits.js";
import { declareAbstract, declareSlot, deriveFromBase } from "../../src/moves/pull-up/interface-members.js";
import { addBase } from "../../src/moves/pull-up/new-base.js";
import { isOverridable, makeOverride } from "../../src/moves/pull-up/overriding.js";
import { crefFrom, newTypeName, type Placement } from "../../src/edit/generate/new-type.js";
import { qualifiedName } from "../../src/edit/generate/type-code.js";
import type { Design } from "./design.js";
import { hasFeature } from "../../src/model/features.js";

export interface Plan {
  readonly design: Design;
  readonly placement: Placement;
  readonly defaults: readonly SourceMember[];
}

/** Derives the classes from a base that relies on the defaults as they did, and then hands the defaults over. */
export function writeBase(model: Model, plan: Plan, explicit: ReadonlySet<string>): Written {
  const name = qualifiedName(newTypeName(plan.placement));
  const isVirtualInBase = (member: SourceMember): boolean => {
    const slot = slotOf({ member, owner: plan.design.base.iface });
    const mayBePublic =
      slot.member.access === "public" ||
      hasFeature(member.owner.node, "implicit-implementation-of-non-public-members");
    return (
      mayBePublic &&
      !explicit.has(copyKey(name, member)) &&
      !staysHidden(model, plan.defaults, slot.member) &&
      !publicCopyCollides([], slot)
    );
  };
  // The check adds the usings without which the next step could not read the base.
  const derived = check(
    Draft.of(model).apply(deriveClasses(model, plan, plan.defaults.filter(isVirtualInBase))),
  ).draft;

  const base = derived.model
    .typesNamed(plan.placement.name)
    .find((type) => type.qualifiedName === name && !model.typeByKey(type.key));
  const keys = new Set(plan.defaults.map(memberKey));
  const iface = derived.model.typeByKey(plan.placement.beside.key);
  const defaults = iface?.members.filter((member) => keys.has(memberKey(member))) ?? [];
  const handover = { defaults, explicit, base, isUnlisted: !plan.design.listsInterface };
  const copies = planCopies(derived.model, handover);
  const unlisted =
    base && handover.isUnlisted ? changeBaseList(derived.model, base, { drop: () => true }) : [];
  return { draft: derived.apply([...handoverEdits(derived.model, defaults, copies), ...unlisted]), copies };
}

function deriveClasses(
  model: Model,
  { design, placement }: Plan,
  overridable: readonly SourceMember[],
): Edit[] {
  const { base, table, classes, declared, listsInterface } = design;
  const declarations = declared.flatMap((row) => declareAbstract(table, row) ?? []);
  const overriders = overridable.flatMap((member) => ownVersions(design, member));
  const provided = new Set([
    ...declared.flatMap(({ entries }) => entries.map(({ member }) => member)),
    ...overriders,
  ]);
  const derivation = {
    name: newTypeName(placement),
    interfaces: listsInterface ? [base.iface] : [],
    provided,
  };
  return [
    ...addBase(model, {
      placement,
      classes,
      typeParameters: base.typeParameters,
      supertypes: [base.iface],
      members: [...declarations.map(({ member }) => member), ...design.unwritten.map(declareSlot)],
      summary: `The code that implementations of ${crefFrom(placement, placement.beside)} share.`,
    }),
    ...declarations.flatMap(({ edits }) => edits),
    ...overriders.flatMap((member) => makeOverride(member, member.accessors)),
    ...classes.flatMap((type) => deriveFromBase(table, base, type, derivation)),
  ];
}

/** The classes' own versions of a default that can override it. The others hide it, and keep the interface listed. */
function ownVersions({ table }: Design, member: SourceMember): SourceMember[] {
  const slot = slotOf(asDeclared(member)).member;
  const shapeOf = ({ accessors, access }: Member): string =>
    accessors
      .map((accessor) => `${accessor.kind} ${accessor.access === access}`)
      .sort()
      .join();
  return table.slotRows
    .filter((row) => row.slot?.member === slot)
    .flatMap(({ entries }) => entries.map((entry) => entry.member))
    .filter((own) => own.parameters.at(-1)?.isParams === slot.parameters.at(-1)?.isParams)
    .filter((own) => isOverridable(own) && shapeOf(own) === shapeOf(slot) && !own.modifiers.has("required"));
}
