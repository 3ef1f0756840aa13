import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { isDefault, nodesOf, selfUses, thisValues } from "../../src/model/hierarchy/defaults.js";
import { asAncestor } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import {
  isSourceMember,
  isVirtual,
  type Member,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import { copyDefault, removeDefault } from "../../src/moves/defaults/copies.js";
import type { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit } from "../../src/edit/edits.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { hasDirectives } from "./conditional.js";

/** Whether a member's code needs its interface: `this` as a value, or a member that is not among some. */
export function needsInterface(model: Model, member: SourceMember, moving: readonly SourceMember[]): boolean {
  const stays = (used: Member): boolean =>
    used.owner === member.owner && !moving.some((each) => each === used);
  const isHidden = (node: Node): boolean =>
    node.kind === "identifier" &&
    candidatesOf(bind(model, node)).some((each) => each.member.access === "private" && stays(each.member));
  return (
    selfUses(model, member).some(({ binding }) => stays(binding.member)) ||
    thisValues(member).length > 0 ||
    nodesOf(member).some(isHidden)
  );
}

/** A default can leave its body behind, as an explicit implementation of the declaration that moves. */
export function canLeaveBody(member: SourceMember): boolean {
  return isDefault(member) && isVirtual(member) && !hasDirectives(member);
}

/** Gives the old interface back the bodies of some defaults that a draft has moved whole. */
export function returnBodies(draft: Draft, members: readonly SourceMember[]): Edit[] {
  return members.flatMap((old) => {
    const iface = draft.model.typeByKey(old.owner.key);
    const [member] = membersNow(draft, old).filter(isSourceMember);
    const owner = iface && member && asAncestor(iface, member.owner);
    if (!owner) return [];
    return [
      addMember(iface.node, copyDefault(draft.model, { member, owner }, iface, "explicit")),
      ...removeDefault(member),
    ];
  });
}
