import { unique } from "../../src/model/collections.js";
import {
  boundMembersNamed,
  explicitImplementation,
  implementationOf,
  interfaceSlots,
  overridden,
  rootOf,
  sameShape,
} from "../../src/model/dispatch.js";
import { baseChain, constructionsOf, implementersOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isAbstract,
  memberLabel,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { asDeclared, instanceType } from "../../src/model/types.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import type { Patch } from "../../src/rewrite/code.js";
import { topOverrides } from "../../src/rewrite/descent/overrides.js";
import { changeModifiers } from "../../src/rewrite/modifiers.js";
import { restateConstraints } from "../../src/rewrite/signatures.js";
import { typeCode } from "../../src/rewrite/type-code.js";
import { NEEDED_IN_CLASS } from "./reasons.js";

/** Why the overrides of a copy could not implement the interface themselves once the copy has gone. */
export function overridesObstacle(
  model: Model,
  member: SourceMember,
  slot: BoundMember,
): Obstacle | undefined {
  for (const each of topOverrides(model, member)) {
    const stays = (why: string): Obstacle =>
      obstacle(
        NEEDED_IN_CLASS,
        each.nameNode,
        `${memberLabel(each)} overrides ${memberLabel(member)}, and ${why}.`,
      );
    if (each.accessors.length !== member.accessors.length) return stays("inherits one of its accessors");
    const remapped = interfaceSlots(instanceType(slot.member.owner)).find(({ member: other }) =>
      isTakenOver(each.owner, other),
    );
    if (remapped) return stays(`listing the interface would change what runs for ${remapped.member.name}`);
  }
  return undefined;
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

/** With a copy gone, a subclass's member implements nothing unless the subclass lists the interface. */
export function releaseOverrides(
  model: Model,
  contract: SourceType,
  copies: readonly SourceMember[],
): Patch[] {
  const overrides = copies.flatMap((member) => topOverrides(model, member));
  const headers = overrides.flatMap((member) => {
    const staysOpen = !isAbstract(member) && topOverrides(model, member).length > 0;
    const above = overridden(asDeclared(member));
    return member.declarations.flatMap(({ node }) => [
      ...changeModifiers(node, { drop: ["override", "sealed"], add: staysOpen ? ["virtual"] : [] }),
      ...(above ? restateConstraints(member, node, above) : []),
    ]);
  });
  const implementers = new Set(implementersOf(model, contract));
  const listings = unique(overrides.map(({ owner }) => owner))
    .filter((type) => !implementers.has(type))
    .flatMap((type) =>
      changeBaseList(model, type, {
        add: constructionsOf(instanceType(type), contract).slice(0, 1).map(typeCode),
      }),
    );
  return [...headers, ...listings];
}
