import { mappedMember } from "../../src/model/hierarchy/dispatch.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { collide, mustBeExplicit } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isSourceMember,
  type BoundMember,
  type Member,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { check, type Checked } from "../../src/check/check.js";
import type { Objection } from "../../src/check/faults.js";
import {
  PRINTED_FORM_CHANGES,
  SEEN_BY_FRAMEWORK,
  SEEN_BY_REFLECTION,
  SERIALIZED_FORM_CHANGES,
} from "../../src/check/reasons.js";
import type { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit, type NewMember } from "../../src/edit/edits.js";
import { addForwarder } from "../../src/moves/forwarders.js";
import { underCondition } from "../../src/edit/generate/members.js";
import { addAccessor } from "../../src/moves/overrides.js";
import { NOT_IMPLEMENTED } from "../../src/edit/generate/signatures.js";
import { implementSlot, type Form } from "../../src/moves/stubs.js";
import { canBeAbstract, declareAbstract, stubSubclasses } from "./abstract.js";
import { forwarding, viaOf } from "./forward.js";
import { ownCondition, gapsOf } from "./missing.js";
import { slotKey } from "../../src/moves/pull-up/interface-base.js";
import { reuseNamesake, storingProperty } from "./reuse.js";

export const FORM_CHANGES = [
  PRINTED_FORM_CHANGES,
  SERIALIZED_FORM_CHANGES,
  SEEN_BY_FRAMEWORK,
  SEEN_BY_REFLECTION,
];

export interface Manner {
  /** The name to forward to. */
  readonly via: string | undefined;
  readonly isAbstract: boolean;
  isExplicit(name: string): boolean;
  /** Whether the class does not compile yet, and so has no printed or serialized form to keep. */
  readonly isRepair: boolean;
}

/**
 * Public members come first, since one may fill several slots. The slots that are then still open get explicit ones.
 * Each step is checked, for the next must see what its names mean.
 */
export function fillSlots(
  start: Draft,
  type: SourceType,
  slots: readonly BoundMember[],
  manner: Manner,
): Checked {
  const { model } = start;
  const excuses = ({ reason, members }: Objection): boolean =>
    manner.isRepair && (FORM_CHANGES.includes(reason) || members.some(isLinqContains));
  const policy = { changesSupertypes: true, keepsAccess: true, excuses };
  const leaders = leadersOf(
    slots.filter((slot) => !manner.isExplicit(slot.member.name) && !mustBeExplicit(type, slot)),
  );
  const abstracts = manner.isAbstract ? leaders.filter((slot) => canBeAbstract(model, type, slot)) : [];
  const concrete = leaders.filter((slot) => !abstracts.includes(slot));
  const edits = [
    ...declareAbstract(model, type, abstracts),
    ...concrete.flatMap((slot) => fill(model, type, slot, "public", manner)),
  ];
  const first = check(start.apply(edits), policy);

  const next = first.draft.model;
  const grown = next.typeByKey(type.key);
  if (!grown) throw new Error(`Adding members lost the type ${type.name}.`);
  const keys = new Set(slots.map(slotKey));
  const open = gapsOf(grown, true).filter(({ other }) => keys.has(slotKey(other)));
  const rest = [
    ...open.flatMap(({ other }) => fill(next, grown, other, "explicit", manner)),
    ...stubSubclasses(
      next,
      grown,
      abstracts.map(({ member }) => member.name),
    ),
  ];
  return rest.length ? check(first.draft.apply(rest), policy) : first;
}

/** LINQ's `Contains` calls a collection's own, so a public one takes nothing over from it. */
function isLinqContains({ owner, name }: Member): boolean {
  return owner.key === "System.Linq.Enumerable" && name === "Contains";
}

function fill(
  model: Model,
  type: SourceType,
  slot: BoundMember,
  form: Form,
  { via, isExplicit }: Manner,
): Edit[] {
  const completed = completion(type, slot);
  if (completed) return completed;
  const reused = via === undefined && reuseNamesake(model, type, slot, isExplicit(slot.member.name));
  if (reused) return reused;
  const stored = via === undefined ? storingProperty(type, slot, form) : undefined;
  const { body, helpers = [] } =
    (via === undefined ? undefined : forwarding(model, viaOf(model, type, via), slot)) ?? {};
  return [stored ?? implementSlot(type, slot, form, { body }), ...helpers].map((member) =>
    addMember(type.node, underConditionOf(slot, type, member)),
  );
}

/** What an interface has only under an `#if` is implemented under the same one (CS0539). */
function underConditionOf({ member }: BoundMember, type: SourceType, written: NewMember): NewMember {
  const condition =
    isSourceMember(member) && member.owner.project === type.project ? ownCondition(member) : undefined;
  return underCondition(written, [condition]);
}

/** Of slots that collide, the one to be public: that of the most derived interface, or with the most accessors. */
function leadersOf(slots: readonly BoundMember[]): BoundMember[] {
  const beats = (one: BoundMember, other: BoundMember): boolean =>
    (one.owner.symbol !== other.owner.symbol && isSubtype(one.owner.symbol, other.owner.symbol)) ||
    one.member.accessors.length > other.member.accessors.length;
  const leaders: BoundMember[] = [];
  for (const slot of slots) {
    const rivals = leaders.filter((each) => collide(each, slot));
    const [rival] = rivals;
    if (!rival) leaders.push(slot);
    else if (rivals.length === 1 && beats(slot, rival) && !beats(rival, slot))
      leaders[leaders.indexOf(rival)] = slot;
  }
  return leaders;
}

/** Where a member fills a slot but for one accessor, the accessors that it has go on serving. */
function completion(type: SourceType, slot: BoundMember): Edit[] | undefined {
  const mapped = mappedMember(instanceType(type), slot);
  if (mapped.kind !== "member") return undefined;
  const { member } = mapped;
  const lacking = slot.member.accessors.filter(({ kind }) => !accessorOf(member, kind));
  const isHidden = slot.member.accessors.some(({ kind }) => accessorOf(member, kind)?.access !== "public");
  if (!member.explicitInterface) return isHidden ? [addForwarder(type, slot, member)] : undefined;
  return lacking.length > 0 && isSourceMember(member)
    ? lacking.flatMap((each) => addAccessor(member, each, NOT_IMPLEMENTED))
    : undefined;
}
