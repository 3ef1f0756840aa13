import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { isConditional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { accessIn } from "../../model/symbols/source-member.js";
import { isStatic, type Access, type SourceType } from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { block, code, copy, join, replace, standingFor } from "../../edit/code.js";
import type { Edit, NewMember } from "../../edit/edits.js";
import { memberList } from "../../edit/generate/member-order.js";
import { copyMember, removeDeclaration, removeMembers } from "../../edit/generate/members.js";
import { changeModifiers, type ModifierChange } from "../../edit/generate/modifiers.js";
import { addType, nameObstacle, type Placement } from "../../edit/generate/new-type.js";
import { rolesOf } from "./roles.js";

/** Whether a class has static members or nested types that must stay one for all. */
export function hasSharedStatics(model: Model, base: SourceType): boolean {
  return base.nestedTypes.length > 0 || rolesOf(model, base, () => false).kept.size > 0;
}

/** Where they go when an interface cannot have them: `ShapeStatics`, beside `Shape`. */
function holderFor(base: SourceType): Placement {
  return { beside: base, name: `${base.name}Statics`, arity: 0 };
}

/** Whether they can leave as they are: a generic type has one set for each type argument. */
export function canHoldStatics(model: Model, base: SourceType): boolean {
  const nodes = [...base.members.filter(isStatic), ...base.nestedTypes].map(({ node }) => node);
  return (
    base.arity === 0 &&
    !nodes.some(isConditional) &&
    base.nestedTypes.every(({ modifiers }) => !modifiers.has("partial")) &&
    !nameObstacle(model, holderFor(base))
  );
}

/** Moves the static members and nested types of a new interface to a static class, which has no `protected` (CS1057). */
export function moveStatics(model: Model, iface: SourceType): Edit[] {
  const placement = holderFor(iface);
  const isFar = subtypesOf(model, iface).some(({ project }) => project !== iface.project);
  const opened = (access: Access): ModifierChange =>
    access.includes("protected") ? { access: isFar ? "public" : "internal" } : {};
  const statics = iface.members.filter(isStatic);
  const members = statics.map((member) =>
    copyMember(model, member, {
      modifiers: opened(member.access),
      patches: [
        ...(member.kind === "constructor"
          ? [replace(member.nameNode, standingFor(member.nameNode, placement.name))]
          : []),
        ...member.accessors.flatMap(({ node, access }) =>
          node && access !== member.access ? changeModifiers(node, opened(access)) : [],
        ),
      ],
    }),
  );
  const types = iface.nestedTypes.map(({ node, access }): NewMember => ({
    kind: "type",
    code: copy(extentOf(node), changeModifiers(node, opened(access))),
  }));
  const header = join([accessIn(iface.modifiers) ?? "", "static class", placement.name], " ");
  return [
    ...removeMembers(statics),
    ...iface.nestedTypes.map(({ node }) => removeDeclaration(node)),
    ...addType(model, placement, code`${header}${block(memberList([...members, ...types]))}`),
  ];
}
