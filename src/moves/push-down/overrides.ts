import { overridden } from "../../model/hierarchy/dispatch.js";
import { isSubtype } from "../../model/hierarchy/hierarchy.js";
import { isPositional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import { isOverride, type SourceMember } from "../../model/symbols/symbols.js";
import { asDeclared } from "../../model/symbols/types.js";
import type { Patch } from "../../edit/code.js";
import { remodify } from "../../edit/generate/modifiers.js";
import type { PushDown, Share } from "./shares.js";
import { dropOverride } from "../virtuality.js";

/** The overrides that override a member itself, and not another override of it. */
export function topOverrides(model: Model, member: SourceMember): SourceMember[] {
  return overridesOf(model, member).filter((each) => overridden(asDeclared(each))?.member === member);
}

/** Whether a member's overrides and copies still have something above them to override. */
export function staysOverridable({ redeclared }: PushDown, member: SourceMember): boolean {
  return isOverride(member) || redeclared.has(member);
}

/** Puts right the overrides of a member that leaves their base. Those below a copy go on overriding that. */
export function overrideEdits(pushDown: PushDown, member: SourceMember, shares: readonly Share[]): Patch[] {
  const { model, published } = pushDown;
  const hasCopyAbove = (override: SourceMember): boolean =>
    shares.some(
      ({ derived, copies }) =>
        derived !== override.owner && isSubtype(override.owner, derived) && copies.includes(member),
    );
  const freed = staysOverridable(pushDown, member)
    ? []
    : topOverrides(model, member).filter((each) => !hasCopyAbove(each));
  const access = published.has(member) ? "public" : undefined;
  return overridesOf(model, member).flatMap((override) => {
    if (isPositional(override)) return [];
    return freed.includes(override) ? dropOverride(model, override, access) : remodify(override, { access });
  });
}
