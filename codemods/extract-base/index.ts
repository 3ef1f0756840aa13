import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { refused, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { directSubtypes, likelyBase } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isRecord, isSourceType, type SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf, typeLabel } from "../../src/model/symbols/types.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { whyNoBase } from "../../src/moves/pull-up/new-base.js";
import { PULL_UP_REASONS, MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { UserError } from "../../src/base/user-error.js";
import { example } from "./example.js";
import { PULLED_MEMBER_OPTION } from "../../src/kit/pull-up.js";
import { SIMILAR_OPTIONS } from "../../src/kit/similar.js";
import { SIMILAR_REASONS } from "../../src/moves/similar/reasons.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { proposeSiblingBase, type SiblingBase } from "../../src/kit/sibling-base.js";
import { unique } from "../../src/base/collections.js";
import { baseKeyOf, groupsIn, isWorthABase, type Group } from "./groups.js";
import { outlineOf } from "../../src/kit/screening.js";

const NO_COMMON_BASE = refusal(
  "no-common-base",
  "A class has one base, so a new one can go only above classes that have the same base now, or none.",
  "Share the code through an interface, or name only the classes that have one base.",
);

export const extractBase: Codemod = {
  name: "extract-base",
  family: "hierarchy",
  scan: { kind: "sharing", rank: 4, flags: ["similar"] },
  summary: "Give some classes a new base class for what they share",
  description:
    "Adds an abstract class between some classes and their present base, if they have one, and moves up the " +
    "members that are the same in all of them, and the statements that their constructors open with. It takes the " +
    "type parameters and constraints that those need, and passes on the old base's constructors. For one class, " +
    "name the members to move.\n\n" +
    "The base is named for the words that the classes share: CommandPaletteBase for BlameCommandPalette and " +
    "OpenFileCommandPalette. Where they share none, or that name is taken, the change waits for --name.",
  finds: "classes with the same base, or with none, that repeat members",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "a class to derive from the new base" },
    PULLED_MEMBER_OPTION,
    { name: "name", takes: "new-name", description: "the base class" },
    ...SIMILAR_OPTIONS,
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [
    ...PULL_UP_REASONS,
    ...SIMILAR_REASONS,
    ...CHECK_REASONS,
    MEETS_ABSTRACT_CLASS,
    NAME_TAKEN,
    NO_COMMON_BASE,
  ],
  appliesTo: (_, type) => type.kind === "class" && !type.modifiers.has("static"),

  suggests(model, type) {
    const linesEach = ({ classes, lines }: Group): number => lines / (classes.length - 1);
    const closestFirst = groupsIn(model, "similar")
      .filter(({ classes }) => classes.includes(type))
      .sort((one, other) => linesEach(other) - linesEach(one));
    return unique(closestFirst.flatMap(({ classes }) => classes)).filter((each) => each !== type);
  },

  run(model, request) {
    const [first, ...others] = request.types;
    if (!first) return extractFromGroups(model, request);
    if (others.length === 0 && request.members.length === 0) {
      throw new UserError(
        "One class shares nothing.",
        "Name a second with --type, or the members to move with --member.",
      );
    }
    const found = request.types.map((type) => obstacleToDeriving(model, type, first)).find(Boolean);
    return found
      ? request.types.map((type) => refused(subjectOf(type), found))
      : extract(model, request, { classes: [first, ...others], name: request.names[0] });
  },
};

/** A class that fits none of its best groups is unlikely to fit the next. */
const MOST_GROUPS_EACH = 3;

/** Gives each class to the best group that it turns out to fit. `--name` is for the best of all. */
function* extractFromGroups(model: Model, request: Request): Iterable<Outcome> {
  const targets = new Set(request.files);
  const tries = new Map<SourceType, number>();
  let name = request.names.find((each) => model.typesNamed(each).length === 0);
  for (const group of groupsIn(model, request.has("similar") ? "similar" : "same")) {
    const [first, ...others] = group.classes.filter(
      (type) =>
        (tries.get(type) ?? 0) < MOST_GROUPS_EACH &&
        !request.ignores(type.node) &&
        !obstacleToDeriving(model, type, type),
    );
    if (!first || others.length === 0) continue;
    const classes = [first, ...others] as const;
    const isTarget = classes.some(({ declarations }) => declarations.some(({ file }) => targets.has(file)));
    if (!isTarget || areAllSubclasses(model, classes)) continue;
    // `scan` leaves tests where they are, and the base's header is a line too.
    const lines = ((group.lines - group.linesOfTests) / (group.classes.length - 1)) * others.length - 1;
    const small = tooSmall(request, subjectOf(first), lines);
    const outcomes = small ? [small] : extract(model, request, { classes, name, isWorthIt: isWorthABase });
    const isDone = outcomes
      .flatMap((each) => outlineOf(each) ?? [])
      .some((outline) => request.scan?.mayList(model, outline) ?? true);
    for (const type of small ? [] : classes) tries.set(type, isDone ? Infinity : (tries.get(type) ?? 0) + 1);
    if (isDone) name = undefined;
    yield* outcomes;
  }
}

/** What all the subclasses of a base repeat belongs in that base, which is the work of `pull-up`. */
function areAllSubclasses(model: Model, classes: SiblingBase["classes"]): boolean {
  const base = symbolOf(likelyBase(classes[0]));
  return !!base && isSourceType(base) && directSubtypes(model, base).length === classes.length;
}

function extract(model: Model, request: Request, wanted: Omit<SiblingBase, "target">): Outcome[] {
  const { classes } = wanted;
  const selects = { type: classes };
  return proposeSiblingBase(model, request, { ...wanted, target: classes[0] }).map((outcome) => {
    if (outcome.kind === "proposal") return { ...outcome, selects };
    const outline = outlineOf(outcome);
    return outline ? { ...outcome, outline: { ...outline, selects } } : outcome;
  });
}

function obstacleToDeriving(model: Model, type: SourceType, first: SourceType): Obstacle | undefined {
  const [base, wanted] = [likelyBase(type), likelyBase(first)];
  const refuse = (message: string): Obstacle => obstacle(NO_COMMON_BASE, type.nameNode, `${message}.`);
  const why = type.modifiers.has("static")
    ? `${type.name} is static`
    : base
      ? undefined
      : whyNoBase(model, type);
  if (why) return refuse(why);
  if (isRecord(type) !== isRecord(first))
    return refuse(`Only one of ${first.name} and ${type.name} is a record`);
  return baseKeyOf(type) === baseKeyOf(first)
    ? undefined
    : refuse(
        `${first.name} derives from ${wanted ? typeLabel(wanted) : "object"}, and ${type.name} from ${base ? typeLabel(base) : "object"}`,
      );
}
