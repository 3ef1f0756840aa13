import { accessorOf, isStatic, type BoundMember } from "../../src/model/symbols/symbols.js";
import { unite, type Edit, type NewMember } from "../../src/edit/edits.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import { Table, type Row } from "../../src/moves/pull-up/rows.js";
import { code } from "../../src/edit/code.js";
import { commentsIn, extentOf } from "../../src/syntax/tree/trivia.js";
import { declareMember } from "../../src/edit/generate/signatures.js";
import { declareSlot } from "../../src/moves/pull-up/interface-members.js";
import {
  initializerOf,
  isAutoProperty,
  isConditional,
  isPositional,
} from "../../src/model/symbols/member-syntax.js";
import { needsValue } from "../../src/model/flow/null-values.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { resultType } from "../../src/model/hierarchy/dispatch.js";
import type { Design } from "./design.js";

function isReadWrite({ member }: BoundMember): boolean {
  return member.kind === "property" && !!accessorOf(member, "get") && !!accessorOf(member, "set", "init");
}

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
        classes.length === 0 && isReadWrite(slot) ? autoProperty(slot, settings) : declareSlot(slot),
      ),
    ],
    edits: [...removeMembers(copies.flat()), ...copies.map((members) => unite(...members))],
  };
}

/** It starts as null, which the base must say that it knows (CS8618). */
function autoProperty(slot: BoundMember, settings: Node, standsFor?: Node): NewMember {
  const declared = declareMember(slot, { modifiers: ["public"], standsFor });
  const { annotations, warnings } = nullableContextAt(settings.file, settings.start);
  const type = resultType(slot);
  if (!annotations || !warnings || !needsValue(type)) return declared;
  return { ...declared, code: code`${declared.code} = ${type.kind === "parameter" ? "default" : "null"}!;` };
}
