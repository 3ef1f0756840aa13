import { isPublicApi } from "../../model/access.js";
import { knownUses } from "../../model/inherited-uses.js";
import { initializerOf } from "../../model/member-syntax.js";
import type { Model } from "../../model/model.js";
import { isSourceMember, type SourceMember, type SourceType } from "../../model/symbols.js";
import { keywordOf, symbolOf } from "../../model/types.js";
import { usesOf } from "../../model/uses.js";
import { expressionOf, valueUseOf } from "../../model/value-use.js";
import { memberBefore } from "../checks/counterparts.js";
import { code, insertAfter, type Patch } from "../code.js";
import { Draft } from "../draft.js";
import { removeMembers } from "../members.js";
import { typeCode } from "../type-code.js";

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
    const value =
      field.owner.project.languageVersion >= 7.1 ? "default" : code`default(${typeCode(field.type)})`;
    return [insertAfter(field.nameNode, code` = ${value}`)];
  });
}

/** Setting a part of a struct counts too. */
function mayBeWritten(model: Model, field: SourceMember): boolean {
  const { certain, possible } = usesOf(model, field);
  const isStruct = symbolOf(field.type)?.kind === "struct" && !keywordOf(field.type);
  return (
    possible.length > 0 ||
    certain.some(
      (site) =>
        !["read", "nameof"].includes(valueUseOf(site)) ||
        (isStruct && expressionOf(site).field === "expression"),
    )
  );
}
