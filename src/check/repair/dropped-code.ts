import { isPublicApi } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { unique } from "../../base/collections.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import { bodiesOf, initializerOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import { memberOf } from "../../model/symbols/source-member.js";
import { isSourceMember, memberLabel, type Member, type SourceMember } from "../../model/symbols/symbols.js";
import { keywordOf, symbolOf } from "../../model/symbols/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { expressionOf, valueUseOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertAfter, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { typeCode } from "../../edit/generate/type-code.js";
import { membersNow } from "../scope/counterparts.js";
import { editedMembers } from "../scope/disturbance.js";
import { blaming, patching, type Fault } from "../faults.js";
import { WOULD_NOT_COMPILE } from "../reasons.js";
import { hasFeature } from "../../model/features.js";

/** Code that no class runs is not copied, and may have been all that wrote a field of another type (CS0649). */
export function droppedCodeFaults(draft: Draft): Fault[] {
  const hasBody = (member: SourceMember | undefined): boolean => !!member && bodiesOf(member.node).length > 0;
  // A member that another takes the place of has not kept its code.
  const keepsBody = (old: SourceMember): boolean =>
    draft.tokensNow(old.nameNode).some((name) => hasBody(memberOf(draft.model, name)));
  const dropped = editedMembers(draft, "old").filter((member) => hasBody(member) && !keepsBody(member));
  return dropped.flatMap((member) =>
    foreignWrites(draft.before, member)
      .flatMap((field) => membersNow(draft, field))
      .filter(isSourceMember)
      .filter((field) => !initializerOf(field) && !mayBeWritten(draft.model, field))
      .map((field) => {
        const message = `Nothing would write ${memberLabel(field)} (CS0649).`;
        const canInitialize = field.owner.kind !== "struct" && !field.node.file.generated;
        return {
          finding: blaming(obstacle(WOULD_NOT_COMPILE, member.nameNode, message), [member]),
          repairs: canInitialize ? patching(spellOutDefault(field)) : [],
        };
      }),
  );
}

function foreignWrites(model: Model, member: SourceMember): Member[] {
  const written = nodesOf(member)
    .filter((node) => node.kind === "identifier" && isWritten(node))
    .flatMap((site) => candidatesOf(bind(model, site)).map((binding) => binding.member));
  return unique(written).filter(
    (each) => each.kind === "field" && each.owner !== member.owner && !isPublicApi(each),
  );
}

function isWritten(site: Node): boolean {
  return !["read", "nameof"].includes(valueUseOf(site));
}

/** Setting a part of a struct counts too. */
export function mayBeWritten(model: Model, field: SourceMember): boolean {
  const { certain, possible } = usesOf(model, field);
  const isStruct = symbolOf(field.type)?.kind === "struct" && !keywordOf(field.type);
  return (
    possible.length > 0 ||
    certain.some((site) => isWritten(site) || (isStruct && expressionOf(site).field === "expression"))
  );
}

export function spellOutDefault(field: SourceMember): Patch {
  const value = hasFeature(field.owner.node, "default-literal")
    ? "default"
    : code`default(${typeCode(field.type)})`;
  return insertAfter(field.nameNode, code` = ${value}`);
}
