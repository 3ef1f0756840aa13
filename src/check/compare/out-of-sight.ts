import { implementedBy } from "../../model/hierarchy/dispatch.js";
import { directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { implicitUses } from "../../model/uses/implicit-uses.js";
import { obstacle } from "../../model/obstacle.js";
import { memberLabel, type Member, type TypeSymbol } from "../../model/symbols/symbols.js";
import { foreignMentions } from "../../model/uses/uses.js";
import type { Draft } from "../../edit/draft.js";
import { disturbanceOf, type Shift } from "../scope/disturbance.js";
import { blaming, type Objection } from "../faults.js";
import { gainedPatternFindings } from "./bindings/gained-patterns.js";
import { generatorFindings } from "./bindings/generator-text.js";
import { FOUND_BY_PATTERN, MENTIONED_IN_MARKUP, UNKNOWN_RECEIVER } from "../reasons.js";

/** Uses that have no name in C# to be checked by: those that the language makes, and those in other languages. */
export function outOfSightFindings(draft: Draft): Objection[] {
  const { shifts, edited } = disturbanceOf(draft);
  const goneTypes = edited.flatMap(({ old, now }) =>
    old && (old.key !== now?.key || old.kind !== now.kind) ? old : [],
  );
  return [
    ...shifts.flatMap((shift) =>
      shift.lost[0]
        ? [
            ...patternFindings(draft, shift, shift.lost[0]),
            ...markupFindings(draft, shift.name, shift.lost, shift.type),
          ]
        : [],
    ),
    ...gainedPatternFindings(draft),
    ...generatorFindings(draft),
    ...goneTypes.flatMap((type) => markupFindings(draft, type.name, [], type)),
  ];
}

function patternFindings(draft: Draft, { name, type, lost }: Shift, member: Member): Objection[] {
  // With the method gone, `foreach` falls back on the `IEnumerable` that the type implements.
  const hasFallback =
    name === "GetEnumerator" &&
    implementedBy(member).some(({ owner }) => /IEnumerable/.test(owner.symbol.key));
  if (hasFallback) return [];
  // A use on a class further down is judged by what that class has.
  const below = directSubtypes(draft.before, type).filter(({ kind }) => kind !== "interface");
  const theirs = new Set(
    type.kind === "class" ? below.flatMap((each) => implicitUses(draft.before, each, name).certain) : [],
  );
  const { certain: all, possible } = implicitUses(draft.before, type, name);
  const certain = all.filter((use) => !theirs.has(use));
  const [use] = [...certain, ...possible];
  if (!use) return [];
  const found = certain.length
    ? obstacle(
        FOUND_BY_PATTERN,
        use,
        `This finds ${memberLabel(member)} by its name, on ${type.name} itself.`,
      )
    : obstacle(UNKNOWN_RECEIVER, use, `This may find ${memberLabel(member)} by its name.`);
  return [blaming(found, lost, [type])];
}

function markupFindings(
  draft: Draft,
  name: string,
  members: readonly Member[],
  type: TypeSymbol,
): Objection[] {
  const [file] = foreignMentions(draft.before, name);
  if (!file) return [];
  const start = Math.max(0, file.text.search(new RegExp(`(?<!\\w)${name}(?!\\w)`, "i")));
  const found = obstacle(
    MENTIONED_IN_MARKUP,
    { file, start, end: start + name.length },
    `This may be a use of ${name}.`,
  );
  return [blaming(found, members, [type])];
}
