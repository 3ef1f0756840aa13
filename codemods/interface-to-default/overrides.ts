import { unique } from "../../src/base/collections.js";
import { constructionsOf, implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { remappedSlot } from "../../src/model/hierarchy/relisting.js";
import { memberLabel, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import type { Patch } from "../../src/edit/code.js";
import { topOverrides } from "../../src/moves/push-down/overrides.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { NEEDED_IN_CLASS } from "./reasons.js";
import { dropOverride } from "../../src/moves/virtuality.js";

/** Why the overrides of a copy could not implement the interface themselves once the copy has gone. */
export function overridesObstacle(
  model: Model,
  member: SourceMember,
  iface: SourceType,
): Obstacle | undefined {
  for (const each of topOverrides(model, member)) {
    const stays = (why: string): Obstacle =>
      obstacle(
        NEEDED_IN_CLASS,
        each.nameNode,
        `${memberLabel(each)} overrides ${memberLabel(member)}, and ${why}.`,
      );
    if (each.accessors.length !== member.accessors.length) return stays("inherits one of its accessors");
    const remapped = remappedSlot(each.owner, iface);
    if (remapped) return stays(`listing the interface would change what runs for ${remapped.name}`);
  }
  return undefined;
}

/** With a copy gone, a subclass's member implements nothing unless the subclass lists the interface. */
export function releaseOverrides(model: Model, iface: SourceType, copies: readonly SourceMember[]): Patch[] {
  const overrides = copies.flatMap((member) => topOverrides(model, member));
  const headers = overrides.flatMap((member) => dropOverride(model, member));
  const implementers = new Set(implementersOf(model, iface));
  const listings = unique(overrides.map(({ owner }) => owner))
    .filter((type) => !implementers.has(type))
    .flatMap((type) =>
      changeBaseList(model, type, {
        add: constructionsOf(instanceType(type), iface).slice(0, 1).map(typeCode),
      }),
    );
  return [...headers, ...listings];
}
