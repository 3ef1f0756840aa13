import { implementationOf, interfaceSlots } from "../../model/hierarchy/dispatch.js";
import { asAncestor, implementersOf, isSubtype } from "../../model/hierarchy/hierarchy.js";
import { knownUses } from "../../model/uses/inherited-uses.js";
import type { Model } from "../../model/model.js";
import {
  isSourceMember,
  isStatic,
  type BoundMember,
  type Member,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { instanceType } from "../../model/symbols/types.js";
import {
  corresponds,
  memberBefore,
  membersNow,
  typeBefore,
  typeNow,
} from "../../check/scope/counterparts.js";
import { dispatchOn } from "../../check/scope/equivalence.js";
import { replace, standingFor } from "../../edit/code.js";
import { explicitHeader } from "../defaults/copies.js";
import { Draft } from "../../edit/draft.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { addForwarder, forwardTo } from "../forwarders.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { implementSlot, type Body } from "../stubs.js";
import { identifier } from "../../edit/generate/type-code.js";

/**
 * Gives a class an explicit forwarder wherever the member that ran for it does not implement the interface by itself:
 * it is not public, it returns a narrower type (CS0738), or another of its name would take over.
 */
export function forwarderEdits(draft: Draft, base: SourceType): Edit[] {
  const iface = typeNow(draft, base);
  if (!iface) return [];
  return implementersOf(draft.model, iface).flatMap((type) => {
    const [old, owner] = [typeBefore(draft, type), asAncestor(type, iface)];
    if (!old || !owner || !isSubtype(old, base)) return [];
    return interfaceSlots(owner).flatMap((slot) => {
      const target = misplacedTarget(draft, old, type, slot);
      return target ? forwarder(draft.model, type, slot, target) : [];
    });
  });
}

function misplacedTarget(
  draft: Draft,
  old: SourceType,
  type: SourceType,
  slot: BoundMember,
): Member | undefined {
  const before = memberBefore(draft, slot.member);
  const results = before ? dispatchOn(old, before) : [];
  const [ran] = results;
  if (ran?.kind !== "member" || results.length > 1 || isStatic(slot.member)) return undefined;
  const mapped = implementationOf(instanceType(type), slot);
  const known = mapped.kind === "unknown" ? mapped.otherwise : mapped;
  if (known.kind === "member" && corresponds(draft, ran.member, known.member)) return undefined;
  const own = membersNow(draft, ran.member).filter(
    (member) => member.owner.kind === "class" && isSubtype(type, member.owner) && !member.explicitInterface,
  );
  return own.find(({ name }) => name === slot.member.name) ?? own[0];
}

/** A copy under another name that nothing calls becomes the explicit implementation itself. */
function forwarder(model: Model, type: SourceType, slot: BoundMember, target: Member): Edit[] {
  const { kind, name } = target;
  if (name === slot.member.name || !isSourceMember(target)) return [addForwarder(type, slot, target)];
  const { node, nameNode } = target;
  if (target.owner === type && kind === "method" && knownUses(model, target).length === 0) {
    return [
      ...changeModifiers(node, { access: "none" }),
      ...explicitHeader(target, slot.owner),
      replace(nameNode, standingFor(nameNode, identifier(slot.member.name))),
    ];
  }
  const body: Body = (accessor) => forwardTo()(accessor, target);
  return [addMember(type.node, implementSlot(type, slot, "explicit", { body, standsFor: nameNode }))];
}
