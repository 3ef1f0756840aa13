import { crefOf } from "../../src/model/crefs.js";
import { memberKey, slotOf } from "../../src/model/defaults.js";
import type { Model } from "../../src/model/model.js";
import type { Member, SourceMember } from "../../src/model/symbols.js";
import { asDeclared } from "../../src/model/types.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import { check } from "../../src/rewrite/checks/check.js";
import { publicCopyCollides } from "../../src/rewrite/default-copies.js";
import { handoverEdits } from "../../src/rewrite/default-edits.js";
import { copyKey, planCopies, staysHidden } from "../../src/rewrite/default-heirs.js";
import { Draft } from "../../src/rewrite/draft.js";
import type { Edit } from "../../src/rewrite/edits.js";
import { declareAbstract, deriveFromBase } from "../../src/rewrite/lift/contract-members.js";
import { addBase } from "../../src/rewrite/lift/new-base.js";
import { isOverridable, makeOverride } from "../../src/rewrite/lift/overriding.js";
import { newTypeName, type Placement } from "../../src/rewrite/new-type.js";
import { qualifiedName } from "../../src/rewrite/type-code.js";
import type { Written } from "../default-handover.js";
import type { Design } from "./design.js";

export interface Plan {
  readonly design: Design;
  readonly placement: Placement;
  readonly defaults: readonly SourceMember[];
}

/** Derives the classes from a base that relies on the defaults as they did, and then hands the defaults over. */
export function writeBase(model: Model, plan: Plan, explicit: ReadonlySet<string>): Written {
  const name = qualifiedName(newTypeName(plan.placement));
  const isVirtualInBase = (member: SourceMember): boolean => {
    const slot = slotOf({ member, owner: plan.design.base.contract });
    const mayBePublic = slot.member.access === "public" || member.owner.project.languageVersion >= 10;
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
  const contract = derived.model.typeByKey(plan.placement.beside.key);
  const defaults = contract?.members.filter((member) => keys.has(memberKey(member))) ?? [];
  const handover = { defaults, explicit, base, isUnlisted: !plan.design.listsContract };
  const copies = planCopies(derived.model, handover);
  const unlisted =
    base && handover.isUnlisted ? changeBaseList(derived.model, base, { drop: () => true }) : [];
  return { draft: derived.apply([...handoverEdits(derived.model, handover, copies), ...unlisted]), copies };
}

function deriveClasses(
  model: Model,
  { design, placement }: Plan,
  overridable: readonly SourceMember[],
): Edit[] {
  const { base, table, classes, declared, listsContract } = design;
  const declarations = declared.flatMap((row) => declareAbstract(table, row) ?? []);
  const overriders = overridable.flatMap((member) => ownVersions(design, member));
  const provided = new Set([
    ...declared.flatMap(({ entries }) => entries.map(({ member }) => member)),
    ...overriders,
  ]);
  const derivation = {
    name: newTypeName(placement),
    interfaces: listsContract ? [base.contract] : [],
    provided,
  };
  return [
    ...addBase(model, {
      placement,
      classes,
      typeParameters: base.typeParameters,
      supertypes: [base.contract],
      members: declarations.map(({ member }) => member),
      summary: `The code that implementations of <see cref="${crefOf(placement.beside)}"/> share.`,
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
