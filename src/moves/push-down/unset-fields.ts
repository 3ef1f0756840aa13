import { isPublicApi } from "../../model/symbols/access.js";
import { knownUses } from "../../model/uses/inherited-uses.js";
import { initializerOf } from "../../model/symbols/member-syntax.js";
import { isSourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { memberBefore } from "../../check/scope/counterparts.js";
import { mayBeWritten, spellOutDefault } from "../../check/repair/dropped-code.js";
import type { Patch } from "../../edit/code.js";
import { Draft } from "../../edit/draft.js";
import { removeMembers } from "../../edit/generate/members.js";

/**
 * A copied field that only another subclass wrote would warn (CS0649). It goes if nothing uses it, and else spells
 * out the value that it has.
 */
export function unsetFieldEdits(draft: Draft, derivedTypes: readonly SourceType[]): Patch[] {
  const { model } = draft;
  const fields = derivedTypes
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
