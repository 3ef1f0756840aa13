import { lookupMembers } from "../../../model/binding/names/member-lookup.js";
import { implementedBy, signatureKey } from "../../../model/hierarchy/dispatch.js";
import { supertypesOf } from "../../../model/hierarchy/hierarchy.js";
import { implicitUses } from "../../../model/uses/implicit-uses.js";
import { extensionClassesNamed } from "../../../model/uses/imports.js";
import { obstacle } from "../../../model/obstacle.js";
import { PATTERN_METHODS, QUERY_METHODS } from "../../../model/uses/pattern-methods.js";
import { isSourceType, memberLabel, type Member, type SourceType } from "../../../model/symbols/symbols.js";
import { instanceType, isNamed } from "../../../model/symbols/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf, type Shift } from "../../scope/disturbance.js";
import { blaming, type Objection } from "../../faults.js";
import { FOUND_BY_PATTERN } from "../../reasons.js";

const SEQUENCE = "System.Collections.Generic.IEnumerable`1";

/** A method that a type gains may take over a `foreach`, `await`, deconstruction, query or collection initializer. */
export function gainedPatternFindings(draft: Draft): Objection[] {
  const { affected, names, shifts } = disturbanceOf(draft);
  return affected.flatMap(({ old, now }) =>
    PATTERN_METHODS.filter((name) => names.has(name)).flatMap((name) => {
      const gained =
        old && now && (gainedRival(draft, old, now, name) ?? relayeredOverload(shifts, old, name));
      const [use] = gained ? implicitUses(draft.before, old, name).certain : [];
      if (!gained || !use) return [];
      const message = `This would find ${memberLabel(gained)} by its name, in place of what it calls now.`;
      return blaming(
        obstacle(FOUND_BY_PATTERN, use, message),
        [memberBefore(draft, gained) ?? gained],
        [old],
      );
    }),
  );
}

/** Overloads that come to be declared in different classes, or in one, are chosen among differently. */
function relayeredOverload(shifts: readonly Shift[], type: SourceType, name: string): Member | undefined {
  const rivals = shifts.find((shift) => shift.type === type && shift.name === name)?.rivals ?? [];
  const competes = (one: Member): boolean =>
    rivals.some((other) => other !== one && other.parameters.length === one.parameters.length);
  return rivals.findLast(competes);
}

function gainedRival(
  { before, model }: Draft,
  old: SourceType,
  now: SourceType,
  name: string,
): Member | undefined {
  const olds = lookupMembers(before, instanceType(old), { name }).members.filter(
    ({ member }) => member.access !== "private",
  );
  const gained = lookupMembers(model, instanceType(now), { name }).members.find(
    (each) =>
      each.member.access !== "private" && !olds.some((was) => signatureKey(was) === signatureKey(each)),
  )?.member;
  if (!gained) return undefined;
  const overloads = olds.some(({ member }) => member.parameters.length === gained.parameters.length);
  const replacesSequence =
    name === "GetEnumerator" &&
    gained.parameters.length === 0 &&
    supertypesOf(instanceType(old)).some((each) => isNamed(each, SEQUENCE)) &&
    !implementedBy(gained).some(({ owner }) => isNamed(owner, SEQUENCE));
  return overloads ||
    QUERY_METHODS.includes(name) ||
    replacesSequence ||
    extensionClassesNamed(before, old.node, name).some(isSourceType)
    ? gained
    : undefined;
}
