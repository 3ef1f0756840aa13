import type { Codemod } from "../../src/kit/codemod.js";
import { refused, subjectOf } from "../../src/kit/outcomes.js";
import { likelyBase } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isRecord, type SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf, typeKey, typeLabel } from "../../src/model/symbols/types.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { whyNoBase } from "../../src/moves/pull-up/new-base.js";
import { PULL_UP_REASONS, MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { UserError } from "../../src/base/user-error.js";
import { example } from "./example.js";
import { PULLED_MEMBER_OPTION } from "../../src/kit/pull-up.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { proposeSiblingBase } from "../../src/kit/sibling-base.js";

const NO_COMMON_BASE = refusal(
  "no-common-base",
  "A class has one base, so a new one can go only above classes that have the same base now, or none.",
  "Share the code through an interface: see extract-interface and interface-to-default.",
);

export const extractBase: Codemod = {
  name: "extract-base",
  family: "hierarchy",
  summary: "Give some classes a new base class for what they share",
  description:
    "Adds an abstract class between the named classes and their present base, if they have one, and moves up the " +
    "members that are the same in all of them. It takes the type parameters and constraints that those need, and " +
    "passes on the old base's constructors. For one class, name the members to move.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "a class to derive from the new base",
    },
    PULLED_MEMBER_OPTION,
    { name: "name", takes: "new-name", required: true, description: "the base class" },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...CHECK_REASONS, MEETS_ABSTRACT_CLASS, NAME_TAKEN, NO_COMMON_BASE],
  appliesTo: (_, type) => type.kind === "class" && !type.modifiers.has("static"),

  run(model, request) {
    const [first, ...others] = request.types;
    const [name] = request.names;
    if (!first || !name) return [];
    if (others.length === 0 && request.members.length === 0) {
      throw new UserError(
        "One class shares nothing.",
        "Name a second with --type, or the members to move with --member.",
      );
    }
    const found = request.types.map((type) => obstacleToDeriving(model, type, first)).find(Boolean);
    return found
      ? request.types.map((type) => refused(subjectOf(type), found))
      : proposeSiblingBase(model, request, { classes: [first, ...others], name, target: first });
  },
};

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
  const isSame =
    symbolOf(base) === symbolOf(wanted) &&
    (base?.kind === "named" || (base && typeKey(base)) === (wanted && typeKey(wanted)));
  return isSame
    ? undefined
    : refuse(
        `${first.name} derives from ${wanted ? typeLabel(wanted) : "object"}, and ${type.name} from ${base ? typeLabel(base) : "object"}`,
      );
}
