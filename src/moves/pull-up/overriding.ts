import { isAutoProperty, isPositional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import type { PlacedMember } from "../../model/sameness.js";
import {
  accessorOf,
  isFunctionMember,
  isOverride,
  isStatic,
  type Access,
  type Accessor,
  type SourceMember,
} from "../../model/symbols/symbols.js";
import { isDuringConstruction, ownWrites } from "../../model/flow/value-use.js";
import type { Patch } from "../../edit/code.js";
import { removeWithSpace } from "../../edit/generate/members.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { hasFeature } from "../../model/features.js";
import { overrideHeaders } from "../virtuality.js";

type Shape = readonly Pick<Accessor, "kind" | "access">[];

/** The private setter of an auto-property that only constructors call, which can simply go. */
function idleSetter(model: Model, member: SourceMember): Accessor | undefined {
  const setter = accessorOf(member, "set");
  if (
    setter?.access !== "private" ||
    !isAutoProperty(member) ||
    !hasFeature(member.owner.node, "get-only-auto-properties")
  )
    return undefined;
  if (member.attributes.length > 0 || member.owner.modifiers.has("partial")) return undefined;
  return ownWrites(model, member).every((site) => isDuringConstruction(model, site, member))
    ? setter
    : undefined;
}

/** A private accessor cannot be overridden, so it becomes protected. */
function opened(accessors: readonly Accessor[]): Shape {
  return accessors.map(({ kind, access }) => ({ kind, access: access === "private" ? "protected" : access }));
}

function sameShape(one: Shape, other: Shape): boolean {
  return (
    one.length === other.length &&
    one.every(({ kind, access }) => other.some((each) => each.kind === kind && each.access === access))
  );
}

/** The accessors of a declaration that all these members can override. An override cannot add one (CS0546). */
export function commonAccessors(model: Model, members: readonly SourceMember[]): Shape | undefined {
  const agreed = (shapes: readonly Shape[]): Shape | undefined =>
    shapes.every((shape) => sameShape(shape, shapes[0] ?? [])) ? shapes[0] : undefined;
  const trimmed = (member: SourceMember): Shape => {
    const idle = idleSetter(model, member);
    return opened(member.accessors.filter((accessor) => accessor !== idle));
  };
  return agreed(members.map(({ accessors }) => opened(accessors))) ?? agreed(members.map(trimmed));
}

export function isOverridable(member: SourceMember): boolean {
  return (
    isFunctionMember(member) && !isStatic(member) && !member.explicitInterface && member.access !== "private"
  );
}

/** Whether the members that differ from a body could override it. */
export function canOverride(model: Model, original: PlacedMember, others: readonly PlacedMember[]): boolean {
  const members = [original, ...others].map(({ member }) => member);
  if (members.every(isOverride)) return true;
  const accessors = commonAccessors(model, members);
  const fits = (member: SourceMember): boolean =>
    isOverridable(member) && member.access === original.member.access;
  return members.every(fits) && accessors?.length === original.member.accessors.length;
}

/** Gives a member's accessors the shape of the declaration that it will override, or be overridden through. */
export function reshapeAccessors(member: SourceMember, shape: Shape): Patch[] {
  return member.accessors.flatMap(({ kind, access, node }) => {
    const wanted = shape.find((each) => each.kind === kind);
    if (!node || wanted?.access === access) return [];
    return wanted ? changeModifiers(node, { access: wanted.access }) : [removeWithSpace(node)];
  });
}

/** Makes a member override a new declaration above it.  */
export function makeOverride(member: SourceMember, shape: Shape, access?: Access): Patch[] {
  // A positional property overrides an abstract one by itself.
  if (isOverride(member) || isPositional(member)) return [];
  return [...overrideHeaders(member, { access }), ...reshapeAccessors(member, shape)];
}
