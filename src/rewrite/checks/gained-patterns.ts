import { lookupMembers } from "../../model/binding/member-lookup.js";
import { implementedBy, signatureKey } from "../../model/dispatch.js";
import { supertypesOf } from "../../model/hierarchy.js";
import { implicitUses } from "../../model/implicit-uses.js";
import { extensionClassesNamed } from "../../model/imports.js";
import { obstacle } from "../../model/obstacle.js";
import { isSourceType, memberLabel, type Member, type SourceType } from "../../model/symbols.js";
import { instanceType, isNamed } from "../../model/types.js";
import type { Draft } from "../draft.js";
import { memberBefore } from "./counterparts.js";
import { disturbanceOf } from "./disturbance.js";
import { blaming, type Finding } from "./findings.js";
import { FOUND_BY_PATTERN } from "./reasons.js";

/** The methods that the language calls by name, and that an overload or extension may have stood in for. */
const CALLED_BY_NAME = ["GetEnumerator", "GetAsyncEnumerator", "GetAwaiter", "Deconstruct", "Add"];
const SEQUENCE = "System.Collections.Generic.IEnumerable`1";

/** A method that a type gains may take over a `foreach`, `await`, deconstruction or collection initializer. */
export function gainedPatternFindings(draft: Draft): Finding[] {
  const { affected, names } = disturbanceOf(draft);
  return affected.flatMap(({ old, now }) =>
    CALLED_BY_NAME.filter((name) => names.has(name)).flatMap((name) => {
      const gained = old && now && gainedRival(draft, old, now, name);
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
  return overloads || replacesSequence || extensionClassesNamed(before, old.node, name).some(isSourceType)
    ? gained
    : undefined;
}
