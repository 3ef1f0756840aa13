import { withContainers } from "../../src/model/symbols/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf, wholeNameOf } from "../../src/syntax/tree/queries.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { constructionsOf, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { givesNull } from "../../src/model/flow/null-values.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isStatic,
  memberLabel,
  type BoundMember,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { seenThrough } from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { expressionOf, isOnThis, isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import { castReceiver, forgiveNull } from "../../src/edit/generate/casts.js";
import { BOXED_COPY, UNKNOWN_RECEIVER } from "../../src/check/reasons.js";
import { code, replace, type Patch } from "../../src/edit/code.js";

import { isWritable, typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Objection } from "../../src/check/faults.js";
import { afterInitializer } from "./initializers.js";

export const WRITTEN_FROM_OUTSIDE = refusal(
  "written-from-outside",
  "Code outside the class sets the property, and has no interface through which it could go on doing so.",
  "Pass the value to a constructor or a method of the class, then run again.",
);

/** Sends each write from outside a property's type through an interface that has the setter. */
export function rerouteWrites(
  model: Model,
  member: SourceMember,
  slots: readonly BoundMember[],
): Patch[] | Obstacle {
  const isOutside = (site: Node): boolean => !withContainers(model.typeAround(site)).includes(member.owner);
  const sites = [member, ...overridesOf(model, member)]
    .flatMap((each) => usesOf(model, each).certain)
    .filter((site) => isWrite(valueUseOf(site)) && isOutside(site));
  const patches: Patch[] = [];
  for (const site of sites) {
    const rerouted = reroute(model, site, member, slots);
    if ("reason" in rerouted) return rerouted;
    patches.push(...rerouted, ...nullPatches(model, site, member));
  }
  return patches;
}

/** The compiler does not know that a write through the interface is one of the class's property, with its rules for null. */
function nullPatches(model: Model, write: Node, member: SourceMember): Patch[] {
  const value = expressionOf(write).parent?.get("right");
  if (!value || !nullableContextAt(write.file, write.start).warnings) return [];
  return givesNull(model, value) && member.attributes.includes("AllowNull") ? forgiveNull(value) : [];
}

function reroute(
  model: Model,
  site: Node,
  member: SourceMember,
  slots: readonly BoundMember[],
): Patch[] | Obstacle {
  const label = memberLabel(member);
  const refuse = (why: string): Obstacle =>
    obstacle(WRITTEN_FROM_OUTSIDE, site, `This sets ${label}, ${why}.`);
  const slot = slots.find(
    (each) =>
      accessorOf(each.member, "set") && (valueUseOf(site) === "write" || accessorOf(each.member, "get")),
  );
  const binding = bind(model, site);
  if (!slot || isStatic(member) || binding.kind !== "member")
    return refuse("and no interface offers the setter");
  if (member.owner.kind === "struct")
    return obstacle(BOXED_COPY, site, `Through a cast, this would set ${label} on a copy.`);
  const [owner = binding.owner] = constructionsOf(binding.owner, member.owner);
  const iface = seenThrough(owner, slot.owner);
  if (!isWritable(iface)) return refuse("and the interface cannot be named here");
  const receiver = receiverOf(site);
  if (receiver?.kind === "base") {
    // The check would hold `base.` to the very member, so what is written anew is judged here.
    const isRedone = subtypesOf(model, member.owner).some((type) =>
      type.members.some(({ name }) => name === member.name),
    );
    if (isRedone || site.kind !== "identifier") return refuse("through base, which a cast cannot stand for");
    return [replace(wholeNameOf(site), code`((${typeCode(iface)})this).${site.text}`)];
  }
  if (receiver || (site.kind === "identifier" && isOnThis(site))) return castReceiver(site, iface);
  return (
    afterInitializer(model, site, iface) ?? refuse("in an initializer, where there is no receiver to cast")
  );
}

/** The getter stays as it is, so it does not matter whose member an unknown read is of. */
export function isMereRead({ reason, place }: Objection): boolean {
  return (
    reason === UNKNOWN_RECEIVER && isNode(place) && place.kind !== "opaque" && !isWrite(valueUseOf(place))
  );
}

function isNode(place: Objection["place"]): place is Node {
  return "children" in place;
}

export function settersOf(member: SourceMember): Node[] {
  return member.declarations
    .flatMap(({ node }) => node.get("accessors")?.namedChildren ?? [])
    .filter((node) => node.get("name")?.text !== "get");
}
