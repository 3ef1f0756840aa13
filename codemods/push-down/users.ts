import type { Outcome } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { implementedBy } from "../../src/model/hierarchy/dispatch.js";
import { directSubtypes, isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { implicitUses } from "../../src/model/uses/implicit-uses.js";
import { isInside, knownUses, overridesWithin, reachedThrough } from "../../src/model/uses/inherited-uses.js";
import type { Model } from "../../src/model/model.js";
import { slotsServedBy } from "../../src/model/hierarchy/slots.js";
import { isStatic, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { isOnThis } from "../../src/model/flow/value-use.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** Members of a base type, and the types that `--to` names for them. */
export interface Push {
  readonly model: Model;
  readonly base: SourceType;
  readonly members: readonly SourceMember[];
  readonly targets: readonly SourceType[];
}

/** A place that needs the base itself to have a member, once the moving members have gone. */
export function useThroughBase(
  model: Model,
  member: SourceMember,
  moving: readonly SourceMember[],
): Node | undefined {
  const { owner } = member;
  const goesAlong = (site: Node): boolean => isOnThis(site) && moving.some((each) => isInside(each, site));
  const named = knownUses(model, member).find(
    (site) => reachedThrough(model, site, member) === owner && !goesAlong(site),
  );
  if (named || isStatic(member)) return named;
  if (owner.kind !== "interface" && implementedBy(member).length > 0) return member.nameNode;
  const below = new Set(
    directSubtypes(model, owner).flatMap((type) => implicitUses(model, type, member.name).certain),
  );
  return implicitUses(model, owner, member.name).certain.find((site) => !below.has(site));
}

/** Whether a type, or one below it, names or overrides a member, has it used on it, or implements an interface with it. */
export function isUsedBy(model: Model, type: SourceType, member: SourceMember): boolean {
  const serves = (each: SourceType): boolean =>
    each.kind !== "interface" && slotsServedBy(member, each).length > 0;
  return (
    overridesWithin(model, member, type).length > 0 ||
    knownUses(model, member).some((site) => isSubtype(reachedThrough(model, site, member), type)) ||
    (member.owner.kind !== "interface" && [type, ...subtypesOf(model, type)].some(serves)) ||
    implicitUses(model, type, member.name).certain.length > 0
  );
}

export function summaryOf({ base, members }: Push, derivedTypes: readonly SourceType[]): string {
  return `Move ${listed(members.map(({ name }) => name))} from ${base.name} to ${listed(derivedTypes.map(({ name }) => name))}`;
}

export function unused({ base }: Push, member: SourceMember): Outcome {
  return nearMiss(
    subjectOf(member),
    `Nothing below ${base.name} uses ${member.name}; name the type that should have it with --to.`,
  );
}
