import { isPublicApi } from "../../model/access.js";
import { knownUses } from "../../model/inherited-uses.js";
import { initializerOf } from "../../model/member-syntax.js";
import { isSourceMember, type SourceType } from "../../model/symbols.js";
import { memberBefore } from "../checks/counterparts.js";
import { mayBeWritten, spellOutDefault } from "../checks/dropped-code.js";
import type { Patch } from "../code.js";
import { Draft } from "../draft.js";
import { removeMembers } from "../members.js";

/**
 * A copied field that only another subclass wrote would warn (CS0649). It goes if nothing uses it, and else spells
 * out the value that it has.
 */
export function unsetFieldEdits(draft: Draft, heirs: readonly SourceType[]): Patch[] {
  const { model } = draft;
  const fields = heirs
    .flatMap(({ key }) => model.typeByKey(key)?.members ?? [])
    .filter((member) => member.kind === "field" && !isPublicApi(member) && !initializerOf(member))
    .filter((field) => draft.segmentAt(field.nameNode)?.isMoved);
  return fields.flatMap((field) => {
    const old = memberBefore(draft, field);
    if (!old || !isSourceMember(old) || !mayBeWritten(draft.before, old) || mayBeWritten(model, field))
      return [];
    if (field.access !== "public" && knownUses(model, field).length === 0) return removeMembers([field]);
    return [spellOutDefault(field)];
  });
}
