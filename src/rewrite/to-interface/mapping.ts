import { implementationOf, interfaceSlots } from "../../model/dispatch.js";
import { asAncestor, implementersOf, isSubtype } from "../../model/hierarchy.js";
import { isStatic, type BoundMember, type Member, type SourceType } from "../../model/symbols.js";
import { instanceType } from "../../model/types.js";
import { corresponds, memberBefore, membersNow, typeBefore } from "../checks/counterparts.js";
import { dispatchOn } from "../checks/equivalence.js";
import { Draft } from "../draft.js";
import { addMember, type Edit } from "../edits.js";
import { addForwarder, forwardTo } from "../forwarders.js";
import { implementSlot, type Body } from "../stubs.js";

/**
 * Gives a class an explicit forwarder wherever the member that ran for it does not implement the interface by itself:
 * it is not public, it returns a narrower type (CS0738), or another of its name would take over.
 */
export function forwarderEdits(draft: Draft, contract: SourceType): Edit[] {
  return implementersOf(draft.model, contract).flatMap((type) => {
    const [old, owner] = [typeBefore(draft, type), asAncestor(type, contract)];
    if (!old || !owner || !isSubtype(old, typeBefore(draft, contract) ?? contract)) return [];
    return interfaceSlots(owner).flatMap((slot) => {
      const target = misplacedTarget(draft, old, type, slot);
      return target ? forwarder(type, slot, target) : [];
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

function forwarder(type: SourceType, slot: BoundMember, target: Member): Edit {
  if (target.name === slot.member.name) return addForwarder(type, slot, target);
  const body: Body = (accessor, written) =>
    forwardTo()(accessor, Object.create(written, { name: { value: target.name } }));
  const standsFor = target.declarations[0]?.name;
  return addMember(type.node, implementSlot(type, slot, "explicit", { body, standsFor }));
}
