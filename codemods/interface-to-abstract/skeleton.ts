import { isAbstract, isStatic, type BoundMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { unite, type Edit, type NewMember } from "../../src/edit/edits.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { Table, type Row } from "../../src/moves/pull-up/rows.js";
import { commentsIn, extentOf } from "../../src/syntax/tree/trivia.js";
import { declareMember } from "../../src/edit/generate/signatures.js";
import { declareSlot } from "../../src/moves/pull-up/interface-members.js";
import {
  initializerOf,
  isAutoProperty,
  isConditional,
  isPositional,
} from "../../src/model/symbols/member-syntax.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { canBeAutoProperty, isReadWrite, withFirstValue } from "../../src/moves/auto-property.js";
import type { Model } from "../../src/model/model.js";
import { interfaceBase, interfaceTable } from "../../src/moves/pull-up/interface-base.js";
import { isOpenType } from "../../src/model/symbols/types.js";
import { resultType } from "../../src/model/hierarchy/dispatch.js";
import type { Design } from "./design.js";

/** A property with a getter and a setter, which every class has as an auto-property. */
export function isStorage({ sources }: Table, { slot, entries }: Row): boolean {
  const isAuto = ({ member }: PlacedMember): boolean =>
    isAutoProperty(member) && !member.explicitInterface && !isStatic(member);
  return !!slot && isReadWrite(slot) && entries.length === sources.length && entries.every(isAuto);
}

/** The same, where the classes say nothing of it that the interface does not. */
export function isBareStorage(table: Table, row: Row): boolean {
  const isBare = ({ member }: PlacedMember): boolean =>
    !initializerOf(member) &&
    !isPositional(member) &&
    !isConditional(member.node) &&
    member.modifiers.size === 1 &&
    member.attributes.length + commentsIn(extentOf(member.node)).length === 0;
  return isStorage(table, row) && row.entries.every(isBare);
}

/** What a base holds beside the classes' own code and the declarations that they override. */
export function skeletonEdits(
  { stored, unwritten, classes }: Design,
  settings: Node,
): { members: NewMember[]; edits: Edit[] } {
  const copies = stored.map(({ entries }) => entries.map(({ member }) => member));
  return {
    members: [
      ...stored.flatMap(({ slot, entries }) =>
        slot ? autoProperty(slot, settings, entries[0]?.member.nameNode) : [],
      ),
      ...unwritten.map((slot) =>
        classes.length === 0 && canBeAutoProperty(slot) ? autoProperty(slot, settings) : declareSlot(slot),
      ),
    ],
    edits: [...removeMembers(copies.flat()), ...copies.map((members) => unite(...members))],
  };
}

function autoProperty(slot: BoundMember, settings: Node, standsFor?: Node): NewMember {
  return withFirstValue(declareMember(slot, { modifiers: ["public"], standsFor }), slot, settings);
}

/** An explicit implementation that could not become public has no abstract form, so a skeleton needs its code. */
export function isExplicit({ entries, slot }: Row): boolean {
  return !!slot && isAbstract(slot.member) && entries.every(({ member }) => member.explicitInterface);
}

/** Whether a skeleton takes code that may need the classes' type arguments, as `T Value { get; set; } = "none"` does. */
export function movesTypedCode(model: Model, iface: SourceType, classes: readonly SourceType[]): boolean {
  if (iface.arity === 0) return false;
  const table = interfaceTable(model, interfaceBase(model, iface, classes, true));
  const hasTypedValue = (row: Row): boolean =>
    isStorage(table, row) && !isBareStorage(table, row) && !!row.slot && isOpenType(resultType(row.slot));
  return table.slotRows.some((row) => isExplicit(row) || hasTypedValue(row));
}
