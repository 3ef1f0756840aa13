import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import { memberLabel, type SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { CONDITIONAL_CODE } from "../../src/check/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { UserError } from "../../src/base/user-error.js";
import { genericsOf } from "../../src/moves/pull-up/sibling-generics.js";
import { attemptExtraction, type Extraction } from "./attempt.js";
import { commonRows, conditionalMember } from "./common-members.js";
import { example } from "./example.js";
import {
  argumentsOf,
  CONSTRAINT_NOT_MET,
  constrainedOf,
  spreadConstraint,
  type Constrained,
} from "./spread.js";
import { hasFeature } from "../../src/model/features.js";
import { proposeMost } from "../../src/kit/propose.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { PLACEMENT_OPTIONS } from "../../src/kit/placement.js";

export const extractInterface: Codemod = {
  name: "extract-interface",
  family: "contracts",
  summary: "Give some classes or structs an interface of their common public members",
  description:
    "Declares an interface of the public instance members that the named types have or inherit and that agree in " +
    "their types, with the public accessors that all have, and with the doc comments. The types list it and keep " +
    "their code.\n\n" +
    "With --constrain, a generic type's parameter must implement it, and so must those of the generics that pass " +
    "their own parameter on. That is how a repository gets an Id on every T.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "a class, struct or record to implement it",
    },
    { name: "member", takes: "member", repeatable: true, description: "take only this member" },
    {
      name: "name",
      takes: "new-name",
      description: "the interface; ICatalog for one type Catalog if not given",
    },
    { name: "read-only", takes: "nothing", description: "take only getters" },
    {
      name: "constrain",
      takes: "type",
      repeatable: true,
      description: "a generic type whose parameter must implement it",
    },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...CHECK_REASONS, CONSTRAINT_NOT_MET, NAME_TAKEN],
  appliesTo: (_, type) => !whyNoImplementer(type),

  run(model, request) {
    const [first, ...others] = request.types;
    if (!first) return [];
    const [name = others.length ? undefined : `I${first.name}`] = request.names;
    if (!name) throw new UserError("An interface for several types needs a name.", "Give one with --name.");
    const types = [first, ...others] as const;
    const isDone = types.every(({ interfaces }) => interfaces.some((each) => symbolOf(each)?.name === name));
    const why =
      isDone && isExtracted(first, name)
        ? `${first.name} already implements ${name}.`
        : types.map(whyNoImplementer).find(Boolean);
    return why ? types.map((type) => nearMiss(subjectOf(type), why)) : extract(model, request, types, name);
  },
};

/** An interface of that name and another arity is no sign that the work is done. */
function isExtracted(type: SourceType, name: string): boolean {
  return type.interfaces.some(
    (each) =>
      each.kind === "named" &&
      each.symbol.name === name &&
      each.args.every(({ kind }) => kind === "parameter"),
  );
}

function whyNoImplementer({ name, kind, modifiers, node }: SourceType): string | undefined {
  if (kind === "interface") return `${name} is an interface; split-interface gives it a base.`;
  if (kind !== "class" && kind !== "struct") return `${name} is no class or struct.`;
  if (modifiers.has("static")) return `${name} is static, and so cannot implement an interface (CS0714).`;
  return modifiers.has("ref") && !hasFeature(node, "ref-struct-interfaces")
    ? `Before C# 13, the ref struct ${name} cannot implement an interface (CS8343).`
    : undefined;
}

function extract(model: Model, request: Request, types: Extraction["types"], name: string): Outcome[] {
  const subject = subjectOf(types[0]);
  const generics = genericsOf(types);
  const all = commonRows(generics.sources, { names: request.members, isReadOnly: request.has("read-only") });
  const roots = request
    .typeValues("constrain")
    .flatMap((generic) => parametersToConstrain(model, generic, types));
  const extraction = { model, request, types, name, generics, spread: spreadConstraint(model, roots, types) };
  const conditional = all
    .flatMap((row) => conditionalMember(row) ?? [])
    .map((member) =>
      refused(
        { ...subject, member: member.name },
        obstacle(CONDITIONAL_CODE, member.nameNode, `${memberLabel(member)} is compiled only under an #if.`),
      ),
    );
  const names = listed(types.map((type) => type.name));
  const misses = request.members
    .filter((member) => !all.some((row) => row.name === member))
    .map((member) =>
      nearMiss(
        { ...subject, member },
        `${member} is not a public instance method, property, indexer or event of one type in ${names}.`,
      ),
    );

  return proposeMost(request, subject, (excluded) => {
    const rows = all.filter((row) => !conditionalMember(row) && !excluded.has(row.name));
    const leftBehind = [...conditional, ...misses];
    if (rows.length) return attemptExtraction(extraction, rows, leftBehind);
    return leftBehind.length
      ? leftBehind
      : [nearMiss(subject, `No public instance member is common to ${names}.`)];
  });
}

/** The generic's only type parameter, or those that it is given the named types for. */
function parametersToConstrain(
  model: Model,
  generic: SourceType,
  types: readonly SourceType[],
): Constrained[] {
  const all = generic.typeParameters.map((parameter) => constrainedOf(generic, parameter));
  const isGivenOne = (each: Constrained): boolean =>
    argumentsOf(model, each).some(({ type }) => types.some((one) => one === symbolOf(type)));
  const given = all.length > 1 ? all.filter(isGivenOne) : all;
  if (all.length === 0)
    throw new UserError(`--constrain: ${generic.name} has no type parameter.`, "Name a generic type.");
  return given.length ? given : all.slice(0, 1);
}
