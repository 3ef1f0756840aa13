import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { directSubtypes, isSubtype, listedBase, parentsOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import {
  isSourceType,
  type SourceType,
  isOverride,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { MEETS_ABSTRACT_CLASS, PULL_UP_REASONS } from "../../src/moves/pull-up/reasons.js";
import { UserError } from "../../src/base/user-error.js";
import { declareInBase } from "./declare.js";
import { SIMILAR_REASONS } from "../../src/moves/similar/reasons.js";
import { SIMILAR_OPTIONS } from "../../src/kit/similar.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { example } from "./example.js";
import { pullIntoClass } from "./into-class.js";
import { pullIntoInterface } from "./into-interface.js";
import { PULLED_MEMBER_OPTION } from "../../src/kit/pull-up.js";
import { possibleBases, dueAmong } from "../../src/kit/targets.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { linesAtMost } from "../../src/kit/estimate.js";
import { groupBy } from "../../src/base/collections.js";
import { looksLikeTest } from "../../src/model/symbols/test-methods.js";
import { areSharedHelpers } from "./between.js";

export const pullUp: Codemod = {
  name: "pull-up",
  family: "hierarchy",
  scan: { kind: "sharing", rank: 2, flags: ["similar"] },
  summary: "Move members that subclasses repeat into their base class",
  description:
    "Moves a member that is the same in every direct subclass to the base, private ones too, and gives an abstract " +
    "member the body that two or more overrides share. State that constructors set gets a base constructor. It " +
    "repeats, so a member may rise several levels. A stub, a body found only in tests, or one that few of many " +
    "overrides share becomes the base's only when --member names it.\n\n" +
    "With --from it moves one class's member, also to an interface: from a class only the declaration goes, and " +
    "from an interface its default goes too.\n\n" +
    "With --similar it also merges near-copies. What only some subclasses have goes to a new abstract class " +
    "between them and the base, unless it is only helpers that the others cannot notice. So does code that needs a " +
    "type parameter which the base lacks.",
  finds:
    "a member that is the same in every direct subclass, or an abstract member that two or more override identically",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      description: "the base class or interface that takes the members",
    },
    PULLED_MEMBER_OPTION,
    {
      name: "from",
      takes: "type",
      description: "the one type whose member moves; --type is then its base if not given",
    },
    {
      name: "abstract",
      takes: "nothing",
      description: "only declare the member in the base, for each subclass to override",
    },
    ...SIMILAR_OPTIONS,
    {
      name: "name",
      takes: "new-name",
      description: "with --similar, a new class between the base and some subclasses",
    },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...SIMILAR_REASONS, MEETS_ABSTRACT_CLASS, NAME_TAKEN, ...CHECK_REASONS],
  appliesTo: (model, type) => type.kind === "class" && directSubtypes(model, type).length > 0,

  *run(model, request) {
    const [from] = request.typeValues("from");
    if ((from || request.has("abstract")) && request.members.length === 0) {
      throw new UserError(`${from ? "--from" : "--abstract"} needs --member.`, "Name the member to move.");
    }
    const bases = from && !request.types.length ? [directBaseOf(from)] : possibleBases(model, request);
    for (const base of dueAmong(request, bases)) yield* pullInto(model, request, base, from);
  },
};

function directBaseOf(from: SourceType): SourceType {
  const above = listedBase(from) ? [symbolOf(listedBase(from)) ?? []].flat() : parentsOf(from);
  const [only, ...others] = above.filter(isSourceType);
  if (only && others.length === 0) return only;
  throw new UserError(
    `${from.name} has ${only ? "several interfaces" : "no base in the workspace"}.`,
    "Name the type to move to with --type.",
  );
}

function pullInto(model: Model, request: Request, base: SourceType, from: SourceType | undefined): Outcome[] {
  const isNamed = request.types.length > 0 || !!from;
  const miss = (why: string): Outcome[] => (isNamed ? [nearMiss(subjectOf(base), why)] : []);
  if (from && (from === base || !isSubtype(from, base)))
    return miss(`${from.name} does not derive from ${base.name}.`);
  if (base.kind === "interface")
    return from
      ? pullIntoInterface(model, request, base, from)
      : miss(`${base.name} is an interface: name the class with --from.`);
  if (base.kind !== "class" || base.modifiers.has("sealed") || base.modifiers.has("static"))
    return miss(`Nothing can derive from ${base.name}.`);
  if (request.has("abstract")) return declareInBase(model, request, base, from);
  if (!from && directSubtypes(model, base).length < 2)
    return miss(`${base.name} has fewer than two subclasses; name one with --from.`);
  const small =
    request.scan && !isNamed && tooSmall(request, subjectOf(base), linesAtMost(mayRise(model, base)));
  return small ? [small] : pullIntoClass(model, request, base, from);
}

/** The members of the subclasses that a pull-up may take: those that all have, overrides, and helpers of a fair share. */
function mayRise(model: Model, base: SourceType): SourceMember[] {
  const classes = directSubtypes(model, base);
  const members = classes.flatMap((type) => type.members).filter(({ node }) => !looksLikeTest(node));
  return [...groupBy(members, ({ name }) => name).values()].flatMap((namesakes) =>
    namesakes.length >= classes.length || areSharedHelpers(model, base, namesakes)
      ? namesakes
      : namesakes.filter(isOverride),
  );
}
