import { uniqueBy, unique } from "../../../base/collections.js";
import { baseChain } from "../../../model/hierarchy/hierarchy.js";
import { holdsState } from "../../../model/symbols/member-syntax.js";
import {
  observersOf,
  observes,
  reflectionOn,
  writersOf,
  type Observer,
} from "../../../model/observers/observers.js";
import { obstacle } from "../../../model/obstacle.js";
import {
  accessorOf,
  isOverride,
  isSourceType,
  isStatic,
  type SourceMember,
  type SourceType,
} from "../../../model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../../model/symbols/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore } from "../../scope/counterparts.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { blaming, type Objection } from "../../faults.js";
import { SEEN_BY_REFLECTION, SERIALIZED_FORM_CHANGES } from "../../reasons.js";
import { memoize } from "../../../base/memoize.js";

/** The instance fields and properties of a class and of each of its bases, its own first. */
type Levels = readonly (readonly SourceMember[])[];

/** Would anything that lists a class's members, and does not name them, see others, or in another order? */
export function observerFindings(draft: Draft): Objection[] {
  return disturbanceOf(draft).affected.flatMap(({ old, now }) => {
    if (!old || !now || old.kind === "interface" || now.kind === "interface") return [];
    const [before, after] = [levelsOf(old), levelsOf(now)];
    const outline = (levels: Levels): string =>
      levels
        .map((level) => level.map(describe).join())
        .filter(Boolean)
        .join("|");
    const culprits = changedMembers(draft, before, after);
    if (culprits.length === 0 && outline(before) === outline(after)) return [];
    // Serializers are dear to find, and tell a mere change of owner only where attributes ask them to.
    const isMarked = [old.node, ...culprits.map(({ node }) => node)].some((node) =>
      node.first("attribute_list"),
    );
    const observers =
      outline(before) === outline(after) && !isMarked
        ? reflectionOn(draft.before, old, ["fields", "properties", "both"])
        : (readsAlike(old, before, after) ? writersOf : observersOf)(draft.before, old);
    return observers.flatMap((observer) => observedChange(observer, old, before, after, culprits) ?? []);
  });
}

/** Code that only fills a class in, by name, cannot tell in which order or at which level its members stand. */
function readsAlike({ nameNode: place }: SourceType, before: Levels, after: Levels): boolean {
  return (["properties", "fields", "both"] as const).every((sees) => {
    const reader: Observer = {
      kind: "deserializer",
      sees,
      seesPrivate: false,
      certain: false,
      place,
      description: "",
    };
    return viewOf(reader, before) === viewOf(reader, after);
  });
}

function levelsOf(type: SourceType): Levels {
  return baseChain(instanceType(type))
    .map(symbolOf)
    .map((symbol) => (symbol && isSourceType(symbol) ? dataOf(symbol) : []));
}

const dataOf = memoize(({ members }: SourceType): readonly SourceMember[] =>
  members.filter(
    (member) =>
      (member.kind === "field" || member.kind === "property") &&
      !isStatic(member) &&
      !member.explicitInterface,
  ),
);

/** Its name, and whether outsiders can read and write it. */
const exposureOf = memoize(
  (member: SourceMember): string =>
    `${member.name} ${member.access === "public"} ${accessorOf(member, "set", "init")?.access === "public"}`,
);

const describe = memoize((member: SourceMember): string => `${exposureOf(member)} ${isOverride(member)}`);

const keyOf = memoize((member: SourceMember): string => `${member.owner.key} ${describe(member)}`);

/** The members, of the model before, that left a class, came into it or changed. */
function changedMembers(draft: Draft, before: Levels, after: Levels): SourceMember[] {
  const [olds, nows] = [before.flat(), after.flat()];
  const [oldKeys, newKeys] = [new Set(olds.map(keyOf)), new Set(nows.map(keyOf))];
  const come = nows
    .filter((member) => !oldKeys.has(keyOf(member)))
    .map((member) => memberBefore(draft, member));
  return [
    ...olds.filter((member) => !newKeys.has(keyOf(member))),
    ...come.filter((each): each is SourceMember => !!each && "node" in each),
  ];
}

function names(members: readonly SourceMember[]): string {
  return unique(members.map(({ name }) => name)).join();
}

function observedChange(
  observer: Observer,
  type: SourceType,
  before: Levels,
  after: Levels,
  culprits: readonly SourceMember[],
): Objection | undefined {
  const [old, now] = [before, after].map((levels) => viewOf(observer, levels));
  if (old === now) return undefined;
  const blamed = culprits.filter((member) => takes(observer, member));
  const isCertain = observer.certain && observer.kind !== "reflection";
  const message = `The members of ${type.name} would change or move, and ${observer.description.replace(/^A /, "a ")}.`;
  return blaming(
    obstacle(isCertain ? SERIALIZED_FORM_CHANGES : SEEN_BY_REFLECTION, observer.place, message),
    blamed,
    [type],
  );
}

/** A format that stores private fields stores the hidden field of an auto-property too. */
function takes(observer: Observer, member: SourceMember): boolean {
  const storesFields = observer.seesPrivate && observer.sees !== "properties" && observer.name === undefined;
  return observes(observer, member) || (storesFields && !observer.onlyMarked && holdsState(member));
}

/** What an observer makes of a class, as text to compare. */
function viewOf(observer: Observer, levels: Levels): string {
  const { kind, format, seesPrivate } = observer;
  const seen = levels.map((level) => level.filter((member) => takes(observer, member)));
  // Reflection and the formats that store hidden members tell which class declares each.
  if (seesPrivate || format === "data-contract")
    return seen
      .flat()
      .map((member) => `${member.owner.name}.${describe(member)}`)
      .sort()
      .join();
  const settable = uniqueBy(seen.flat(), ({ name }) => name)
    .map(exposureOf)
    .sort()
    .join();
  if (kind === "deserializer" || kind === "binding") return settable;
  const [ownFirst, baseFirst] = [names(seen.flat()), names(seen.toReversed().flat())];
  return format === "xml" ? `${baseFirst} ${settable}` : ownFirst;
}
