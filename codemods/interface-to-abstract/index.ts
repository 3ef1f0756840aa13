import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isAbstract, type SourceType } from "../../src/model/symbols/symbols.js";
import { baseNameFor, derivableClasses } from "../../src/moves/pull-up/interface-base.js";
import { PULL_UP_REASONS, MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { attemptBase, prepare } from "./attempt.js";
import { firstDesign, worthOf, type Candidate } from "./design.js";
import { isMergePlan } from "../../src/moves/similar/edits.js";
import { SIMILAR_REASONS } from "../../src/moves/similar/reasons.js";
import { SIMILAR_OPTIONS } from "../../src/kit/similar.js";
import { example } from "./example.js";
import { NEEDS_INTERFACE, obstacleToReplacing, USED_AS_INTERFACE } from "./replace.js";
import { PULLED_MEMBER_OPTION } from "../../src/kit/pull-up.js";
import { proposeMost } from "../../src/kit/propose.js";
import { targetTypes, dueAmong } from "../../src/kit/targets.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { linesAtMost } from "../../src/kit/estimate.js";

export const interfaceToAbstract: Codemod = {
  name: "interface-to-abstract",
  family: "patterns",
  scan: { kind: "sharing", rank: 3, alternative: "interface-to-default", flags: ["similar"] },
  summary: "Move the code that an interface's classes repeat into an abstract base class",
  description:
    "Adds an abstract class that implements the interface, and derives the classes from it. A member that is the same " +
    "in all of them moves up; one that is the same in two or more becomes virtual; the rest become abstract. The " +
    "fields, helpers and events that the moved code needs go with it, and state that constructors set gets a base " +
    "constructor. Structs, and classes that have a base already, stay as they are.\n\n" +
    "A body becomes the virtual one only if it is typical: no stub, not found in tests alone, and, among seven or " +
    "more classes, shared by half. Otherwise the base is for just the classes that share it. --member overrules this.\n\n" +
    "A named interface gets its base even where nothing is repeated, or with one class or none. A property that " +
    "each class has as a get and set auto-property becomes one in the base, --member moves a lone class's member, " +
    "and the rest is abstract.\n\n" +
    "Prefer it when the shared code needs state, or when a target cannot run default interface members.",
  finds: "an interface with two or more classes that implement some member identically",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    PULLED_MEMBER_OPTION,
    { name: "name", takes: "new-name", description: "the base class; ShapeBase for IShape if not given" },
    {
      name: "replace",
      takes: "nothing",
      description: "remove the interface, and point its uses at the class",
    },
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
    NEEDS_INTERFACE,
    USED_AS_INTERFACE,
  ],
  appliesTo: (_, type) => type.kind === "interface",

  *run(model, request) {
    const found = dueAmong(request, targetTypes(model, request, /\binterface\b/)).flatMap(
      (type) => candidateOf(model, request, type) ?? [],
    );
    const candidates = found.filter((each) => "iface" in each);
    yield* found.filter((each) => "kind" in each);
    // A class has one base, so of two interfaces that want it, the one that saves more goes first.
    const worths = new Map(candidates.map((each) => [each, worthOf(firstDesign(each))]));
    for (const candidate of candidates.sort(
      (one, other) => (worths.get(other) ?? 0) - (worths.get(one) ?? 0),
    )) {
      const subject = subjectOf(candidate.iface);
      const found = candidate.replaces ? obstacleToReplacing(candidate) : undefined;
      if (found && (worths.get(candidate) || candidate.isSkeleton)) yield refused(subject, found);
      else yield* proposeMost(request, subject, (excluded) => attemptBase(candidate, excluded));
    }
  },
};

function candidateOf(model: Model, request: Request, iface: SourceType): Candidate | Outcome | undefined {
  const isNamed = request.types.length > 0;
  if (iface.kind !== "interface")
    return isNamed ? nearMiss(subjectOf(iface), `${iface.name} is not an interface.`) : undefined;
  const name = request.names[0] ?? baseNameFor(iface);
  const { classes, whyNot: reason } = derivableClasses(model, iface, name, (node) => request.ignores(node));
  const candidate = {
    model,
    request,
    iface,
    classes,
    name,
    replaces: request.has("replace"),
    isSkeleton: false,
  };
  const implementers = implementersOf(model, iface);
  const small =
    request.scan &&
    !isNamed &&
    classes.length >= 2 &&
    tooSmall(request, subjectOf(iface), linesAtMost(classes.flatMap(({ members }) => members)));
  if (small) return small;
  if (classes.length >= 2)
    return isNamed && repeatsNothing(candidate) ? { ...candidate, isSkeleton: true } : candidate;
  if (implementers.some((type) => type.name === name && isAbstract(type)) && isNamed)
    return nearMiss(subjectOf(iface), `${iface.name} has the base class ${name} already.`);
  if (isNamed && (classes.length === 1 || implementers.length === 0))
    return { ...candidate, isSkeleton: true };
  if (implementers.length < 2 && !isNamed) return undefined;
  return nearMiss(
    subjectOf(iface),
    `${isNamed ? "No class" : "Fewer than two classes"} can derive from a base for ${iface.name}${reason ? `: ${reason}` : ""}.`,
  );
}

/** Code that is repeated and cannot move is to be reported, and so is a named member that differs. */
function repeatsNothing(candidate: Candidate): boolean {
  if (candidate.request.members.length > 0) return false;
  const { plan } = prepare(candidate, new Set());
  const wantsName = isMergePlan(plan) && [...plan.verdicts.values()].includes("nameless");
  return plan.moves.length === 0 && !wantsName && plan.blocked.every(({ differs }) => differs);
}
