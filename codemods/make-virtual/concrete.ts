import type { Attempt } from "../../src/kit/propose.js";
import { DISPATCH_CHANGES } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import type { Model } from "../../src/model/model.js";
import type { Objection } from "../../src/check/faults.js";
import {
  isFunctionMember,
  isOverride,
  isStatic,
  isVirtual,
  memberLabel,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { check } from "../../src/check/check.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import { isPositional, sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import { namesakesBelow, virtualWords } from "../../src/moves/virtuality.js";
import { remodify } from "../../src/edit/generate/modifiers.js";

/** Why a member that has its code cannot become virtual. */
export function whyNotVirtual(member: SourceMember): string | undefined {
  const [{ owner, modifiers }, label] = [member, memberLabel(member)];
  if (isVirtual(member) && !modifiers.has("sealed")) return `${label} is virtual already.`;
  if (member.kind === "field") return `${label} is a field, which cannot be virtual.`;
  if (!isFunctionMember(member) || isPositional(member))
    return `${label} is not declared as a member that can be virtual.`;
  if (sharesDeclaration(member)) return `${label} is declared along with other events.`;
  if (isStatic(member)) return `${label} is static (CS0112).`;
  if (member.access === "private") return `${label} is private (CS0621).`;
  const isClosed = owner.kind === "struct" || owner.modifiers.has("sealed");
  return isClosed ? `Nothing can derive from ${owner.name} (CS0549).` : undefined;
}

/** A member that hides a virtual one must say so (CS0114). One that says `override` did not compile, and now will. */
export function attemptOpening(model: Model, member: SourceMember): Attempt {
  const below = namesakesBelow(model, member.owner, asDeclared(member), collide).map((each) => each.member);
  const hiders = below.filter((each) => !isOverride(each) && !isPositional(each));
  const overriders = below.filter(isOverride).map(({ owner }) => owner);
  const draft = Draft.of(model).apply([
    ...remodify(member, { drop: ["sealed"], add: virtualWords(member) }),
    ...hiders.flatMap((each) => remodify(each, { add: ["new"] })),
  ]);
  const excuses = ({ reason, types }: Objection): boolean =>
    reason === DISPATCH_CHANGES && types.some((type) => overriders.some((each) => isSubtype(type, each)));
  return {
    checked: check(draft, { keepsAccess: true, excuses }),
    summary: `Make ${memberLabel(member)} virtual`,
  };
}
