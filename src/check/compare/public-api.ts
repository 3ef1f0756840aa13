import { covers, isPublicApi } from "../../model/symbols/access.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import type { Model } from "../../model/model.js";
import { isAbstract, isVirtual, type BoundMember, type SourceType } from "../../model/symbols/symbols.js";
import { instanceType } from "../../model/symbols/types.js";
import type { Draft } from "../../edit/draft.js";
import { disturbanceOf, servesAsBefore } from "../scope/disturbance.js";
import { sameShapeAcross } from "../scope/equivalence.js";
import { supertypeSymbols } from "../../model/hierarchy/hierarchy.js";

/** Whether code outside the workspace could stop compiling: something that it sees goes, or it owes something new. */
export function breaksPublicApi(draft: Draft): boolean {
  const { affected, names } = disturbanceOf(draft);
  return affected.some(({ old, now }) => {
    if (!old || !isPublicApi(old)) return false;
    if (now?.key !== old.key || now.kind !== old.kind || !isPublicApi(now)) return true;
    if (now.modifiers.has("sealed") && !old.modifiers.has("sealed")) return true;
    const keys = new Set(supertypeSymbols(now).map(({ key }) => key));
    const losesSupertype = supertypeSymbols(old).some((each) => !keys.has(each.key) && isPublicApi(each));
    return losesSupertype || [...names].some((name) => breaksMembers(draft, old, now, name));
  });
}

function breaksMembers(draft: Draft, old: SourceType, now: SourceType, name: string): boolean {
  const find = (model: Model, type: SourceType): readonly BoundMember[] =>
    lookupMembers(model, instanceType(type), { name }).members;
  const isSeen = ({ member }: BoundMember): boolean =>
    member.access === "public" || (covers(member.access, "protected") && !old.modifiers.has("sealed"));
  const [olds, nows] = [find(draft.before, old).filter(isSeen), find(draft.model, now)];
  const isOpen = ({ member }: BoundMember): boolean => isVirtual(member) && !member.modifiers.has("sealed");
  const isKept = (was: BoundMember): boolean =>
    nows.some(
      (is) =>
        servesAsBefore(draft, was, is, old) && (isOpen(is) || !isOpen(was) || old.modifiers.has("sealed")),
    );
  const isOwed = (is: BoundMember): boolean =>
    isAbstract(is.member) && !olds.some((was) => isAbstract(was.member) && sameShapeAcross(draft, was, is));
  return !olds.every(isKept) || nows.some(isOwed);
}
