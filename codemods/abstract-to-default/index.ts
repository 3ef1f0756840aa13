import type { Codemod } from "../../src/kit/codemod.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import { holdsState } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { isShared } from "../../src/moves/class-to-interface/convert.js";
import { baseClassOf } from "../../src/moves/class-to-interface/obstacles.js";
import { instanceMembers, isConcrete, isHelper, rolesOf } from "../../src/moves/class-to-interface/roles.js";
import {
  CONVERSION_OPTIONS,
  CONVERSION_REASONS,
  conversions,
  isAbstractClass,
} from "../../src/kit/class-to-interface.js";
import { example } from "./example.js";

export const abstractToDefault: Codemod = {
  name: "abstract-to-default",
  family: "patterns",
  summary: "Turn an abstract class into an interface with default members",
  description:
    "Makes the class an interface, or dissolves it into one that it already implements, and keeps its code there as " +
    "default members. Overrides become plain members, and calls through a subclass get a cast. With --type, state, " +
    "the code that needs it and the work of constructors are first pushed into the subclasses. Static members stay " +
    "one for all.\n\n" +
    "Prefer it when the subclasses need their base for something else, and every target can run default members.",
  finds: "an abstract class that shares code but no state",
  options: CONVERSION_OPTIONS,
  example,
  reasons: CONVERSION_REASONS,

  appliesTo: (_, type) =>
    isAbstractClass(type) && !baseClassOf(type) && instanceMembers(type).some(isConcrete),

  run: (model, request) => conversions(model, request, { whyNot: whyNotStateless, keepsCode: true }),
};

function whyNotStateless(model: Model, base: SourceType): string | undefined {
  const hasState =
    instanceMembers(base).some((member) => holdsState(member) || member.kind === "finalizer") ||
    base.membersNamed(".ctor").some(isConcrete);
  if (hasState)
    return `${base.name} has state or a constructor that does work; name it with --type to push that into the subclasses.`;
  const { kept } = rolesOf(model, base, () => true);
  if (![...kept].some(isShared)) return `${base.name} has no code that an interface could hold.`;
  const goesDown = instanceMembers(base).find(
    (member) => isConcrete(member) && !kept.has(member) && !isHelper(member),
  );
  return goesDown && directSubtypes(model, base).length === 0
    ? `${base.name} has no subclass to take ${goesDown.name}.`
    : undefined;
}
