import {
  boundMembersNamed,
  explicitImplementation,
  implementationOf,
  interfaceSlots,
  rootOf,
  sameShape,
} from "./dispatch.js";
import { baseChain, constructionsOf } from "./hierarchy.js";
import type { Member, SourceType, TypeSymbol } from "../symbols/symbols.js";
import { instanceType } from "../symbols/types.js";

/** A member of an interface, or of one that it inherits, for which a class would run other code if it listed it again. */
export function remappedSlot(type: SourceType, iface: TypeSymbol): Member | undefined {
  return interfaceSlots(instanceType(iface))
    .map(({ member }) => member)
    .find((slot) => isTakenOver(type, slot));
}

/** A class that lists an interface again maps each of its members anew, to the nearest public one that fits. */
function isTakenOver(type: SourceType, slot: Member): boolean {
  const own = instanceType(type);
  return constructionsOf(own, slot.owner).some((owner) => {
    const bound = { member: slot, owner };
    const now = implementationOf(own, bound);
    const nearest = baseChain(own)
      .flatMap((each) =>
        each.kind === "named"
          ? [explicitImplementation(each, bound) ?? [], boundMembersNamed(each, slot.name)].flat()
          : [],
      )
      .find(
        (each) =>
          (each.member.access === "public" || each.member.explicitInterface) && sameShape(each, bound),
      );
    return !!nearest && now.kind === "member" && rootOf(nearest.member) !== rootOf(now.member);
  });
}
