import type { Codemod, Outcome, Request } from "../../src/engine/codemod.js";
import { nearMiss, proposeMost, refused, subjectOf, targetTypes } from "../../src/engine/outcomes.js";
import { withContainers } from "../../src/model/access.js";
import { implementersOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isRecord, type SourceType } from "../../src/model/symbols.js";
import { CHECK_REASONS } from "../../src/rewrite/checks/reasons.js";
import { baseNameFor, implementsOnce, listsAlways } from "../../src/rewrite/lift/contract-base.js";
import { whyNoBase } from "../../src/rewrite/lift/new-base.js";
import { LIFT_REASONS, MEETS_ABSTRACT_CLASS } from "../../src/rewrite/lift/reasons.js";
import { NAME_TAKEN } from "../../src/rewrite/new-type.js";
import { attemptBase } from "./attempt.js";
import { bestDesign, worthOf, type Candidate } from "./design.js";
import { example } from "./example.js";
import { NEEDS_INTERFACE, obstacleToReplacing, USED_AS_INTERFACE } from "./replace.js";

export const interfaceToAbstract: Codemod = {
  name: "interface-to-abstract",
  family: "patterns",
  summary: "Move the code that an interface's classes repeat into an abstract base class",
  description:
    "Adds an abstract class that implements the interface, and derives the classes from it. A member that is the same " +
    "in all of them moves up; one that is the same in two or more becomes virtual; the rest become abstract. The " +
    "fields, helpers and events that the moved code needs go with it, and state that constructors set gets a base " +
    "constructor. Structs, and classes that have a base already, stay as they are.\n\n" +
    "A body becomes the virtual one only if it is typical: no stub, not found in tests alone, and, among seven or " +
    "more classes, shared by half. Otherwise the base is for just the classes that share it. --member overrules this.\n\n" +
    "Prefer it when the shared code needs state, or when a target cannot run default interface members.",
  finds: "an interface with two or more classes that implement some member identically",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    {
      name: "member",
      takes: "member",
      repeatable: true,
      description: "move only this member, and what it needs",
    },
    { name: "name", takes: "new-name", description: "the base class; ShapeBase for IShape if not given" },
    {
      name: "replace",
      takes: "nothing",
      description: "remove the interface, and point its uses at the class",
    },
  ],
  example,
  reasons: [
    ...LIFT_REASONS,
    ...CHECK_REASONS,
    MEETS_ABSTRACT_CLASS,
    NAME_TAKEN,
    NEEDS_INTERFACE,
    USED_AS_INTERFACE,
  ],
  appliesTo: (model, type) => type.kind === "interface" && implementersOf(model, type).length >= 2,

  *run(model, request) {
    const found = targetTypes(model, request, /\binterface\b/).flatMap(
      (type) => candidateOf(model, request, type) ?? [],
    );
    const candidates = found.filter((each) => "contract" in each);
    yield* found.filter((each) => "kind" in each);
    // A class has one base, so of two interfaces that want it, the one that saves more goes first.
    const worths = new Map(candidates.map((each) => [each, worthOf(bestDesign(each, new Set()))]));
    for (const candidate of candidates.sort(
      (one, other) => (worths.get(other) ?? 0) - (worths.get(one) ?? 0),
    )) {
      const subject = subjectOf(candidate.contract);
      const found = candidate.replaces ? obstacleToReplacing(candidate) : undefined;
      if (found && worths.get(candidate)) yield refused(subject, found);
      else yield* proposeMost(request, subject, (excluded) => attemptBase(candidate, excluded));
    }
  },
};

function candidateOf(model: Model, request: Request, contract: SourceType): Candidate | Outcome | undefined {
  const isNamed = request.types.length > 0;
  if (contract.kind !== "interface")
    return isNamed ? nearMiss(subjectOf(contract), `${contract.name} is not an interface.`) : undefined;
  const name = request.names[0] ?? baseNameFor(contract);
  const implementers = implementersOf(model, contract);
  const whyNot = (type: SourceType): string | undefined => {
    if (!implementsOnce(type, contract)) return `${type.name} implements it in two ways`;
    if (!listsAlways(model, type, contract)) return `${type.name} implements it only under an #if`;
    if (withContainers(contract).includes(type) || type.name === name)
      return `${type.name} cannot derive from ${name}`;
    return request.ignores(type.node) ? `${type.name} is ignored` : whyNoBase(model, type);
  };
  // A record's base is a record, and a class's is not.
  const free = implementers.filter((type) => !whyNot(type));
  const [records, plain] = [free.filter(isRecord), free.filter((type) => !isRecord(type))];
  const classes = records.length > plain.length ? records : plain;
  if (classes.length >= 2)
    return { model, request, contract, classes, name, replaces: request.has("replace") };
  if (implementers.length < 2 && !isNamed) return undefined;
  const reason = implementers.map(whyNot).find(Boolean);
  return nearMiss(
    subjectOf(contract),
    `Fewer than two classes can derive from a base for ${contract.name}${reason ? `: ${reason}` : ""}.`,
  );
}
