import { boundMembersNamed, type Implementation } from "../../model/hierarchy/dispatch.js";
import { instantiationOf } from "../../model/hierarchy/instantiation.js";
import { classChain, isSubtype, supertypesOf, supertypeSymbols } from "../../model/hierarchy/hierarchy.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isFunctionMember,
  isStatic,
  isVirtual,
  memberLabel,
  type Member,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { instanceType, typeLabel } from "../../model/symbols/types.js";
import type { Draft } from "../../edit/draft.js";
import { corresponds, memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { dispatchOn, hasCode, isComparedBelow, reachedOn, sameImplementation } from "../scope/equivalence.js";
import { blaming, type Objection, type CheckOptions } from "../faults.js";
import { DISPATCH_CHANGES, UNREAD_CODE, WOULD_NOT_COMPILE } from "../reasons.js";
import { sealedClassFindings } from "./sealed-classes.js";

/** Does each class still run the same code for each member that can be called on it, and have the same supertypes? */
export function hierarchyFindings(draft: Draft, options: CheckOptions): Objection[] {
  const { affected, names } = disturbanceOf(draft);
  const changed = affected.flatMap(({ old, now }) => {
    if (!old || !now || now.kind === "interface") return [];
    const dispatches = isComparedBelow(draft, old)
      ? []
      : [...names].flatMap((name) => dispatchFindings(draft, old, now, name));
    const supertypes = options.changesSupertypes ? [] : supertypeFindings(draft, old, now);
    return [...dispatches, ...supertypes, ...requiredFindings(draft, old, now)];
  });
  return [...changed, ...sealedClassFindings(draft)];
}

function callable(type: SourceType, name: string): Member[] {
  return supertypesOf(instanceType(type))
    .flatMap((each) => boundMembersNamed(each, name).map(({ member }) => member))
    .filter((member) => isFunctionMember(member) || member.kind === "operator")
    .filter((member) => !isStatic(member) || isVirtual(member));
}

function dispatchFindings(draft: Draft, old: SourceType, now: SourceType, name: string): Objection[] {
  const olds = callable(old, name);
  return callable(now, name).flatMap((member) => {
    const source = memberBefore(draft, member);
    // A class's copy of an interface member is reached through the interface, which is compared by itself.
    const counterparts = olds.filter(
      (was) =>
        corresponds(draft, was, member) &&
        (isVirtual(member) || was.owner.kind !== "interface" || member.owner.kind === "interface"),
    );
    const expected = counterparts.flatMap((was) => dispatchOn(old, was).filter(hasCode));
    if (source?.isExtension)
      expected.push({ kind: "member", member: source, owner: instanceType(source.owner) });
    const results = reachedOn(draft, now, member);
    const changed = expected.find((was) => !results.some((is) => sameImplementation(draft, was, is)));
    return changed && results[0] ? dispatchFinding(draft, old, member, changed, results[0]) : [];
  });
}

function dispatchFinding(
  draft: Draft,
  type: SourceType,
  member: Member,
  was: Implementation,
  is: Implementation,
): Objection {
  const [ran, runs] = [
    was.kind === "member" ? was.member : undefined,
    is.kind === "member" ? is.member : undefined,
  ];
  const blamed = [ran, memberBefore(draft, member), memberBefore(draft, runs)];
  const unread = [was, is].find((each) => each.kind === "unknown");
  const found = unread
    ? obstacle(
        UNREAD_CODE,
        type.nameNode,
        `The base ${typeLabel(unread.base)} of ${type.name} was not read, and may have a ${member.name} of its own.`,
      )
    : obstacle(
        DISPATCH_CHANGES,
        type.nameNode,
        `In ${type.name}, ${memberLabel(member)} runs ${ran ? memberLabel(ran) : "inherited code"}, and would run ${runs ? memberLabel(runs) : "other code"}.`,
      );
  return blaming(found, blamed, [type]);
}

/** Code that creates a class must set each required member, which `new()` as a constraint cannot (CS9035, CS9040). */
function requiredFindings(draft: Draft, old: SourceType, now: SourceType): Objection[] {
  const { names } = disturbanceOf(draft);
  const required = (type: SourceType, name: string): Member | undefined =>
    classChain(type)
      .flatMap((each) => each.membersNamed(name))
      .find(({ modifiers }) => modifiers.has("required"));
  return [...names].flatMap((name) => {
    const gained = required(old, name) ? undefined : required(now, name);
    const creation = gained && instantiationOf(draft.before, old);
    if (!creation) return [];
    const message = `This creates a ${old.name}, and would have to set ${name} (CS9035).`;
    return blaming(obstacle(WOULD_NOT_COMPILE, creation, message), [memberBefore(draft, gained)], [old]);
  });
}

/** A class that gains or loses an existing supertype answers type tests and overloads differently. */
function supertypeFindings(draft: Draft, old: SourceType, now: SourceType): Objection[] {
  const [olds, nows] = [supertypeSymbols(old), supertypeSymbols(now)];
  const existed = ({ key, declarations }: (typeof nows)[number]): boolean =>
    key !== "System.Object" && (declarations.length === 0 || !!draft.before.typeByKey(key));
  const [oldKeys, newKeys] = [new Set(olds.map(({ key }) => key)), new Set(nows.map(({ key }) => key))];
  const gained = nows.find(
    (is) => !oldKeys.has(is.key) && existed(is) && !olds.some((was) => corresponds(draft, was, is)),
  );
  const lost = olds.find(
    (was) =>
      !newKeys.has(was.key) &&
      !nows.some((is) => corresponds(draft, was, is)) &&
      (was.declarations.length === 0 || draft.model.typeByKey(was.key)),
  );
  const changed = gained ?? lost;
  if (!changed || isSubtype(changed, now)) return [];
  const message = `${old.name} would ${gained ? "become" : "no longer be"} a ${changed.name}.`;
  return [blaming(obstacle(DISPATCH_CHANGES, old.nameNode, message), [], [old])];
}
