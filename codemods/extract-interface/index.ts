import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  isFunctionMember,
  isStatic,
  memberLabel,
  type Member,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { CONDITIONAL_CODE } from "../../src/check/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { UserError } from "../../src/base/user-error.js";
import { genericsOf } from "../../src/moves/pull-up/sibling-generics.js";
import { attemptExtraction, type Extraction } from "./attempt.js";
import { commonRows, conditionalMember, type Row } from "./common-members.js";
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
import { PULL_UP_REASONS } from "../../src/moves/pull-up/reasons.js";
import { classMembersNamed } from "../../src/model/hierarchy/dispatch.js";
import { Generalizer } from "./differing-types.js";
import { extractCommonBase } from "./common-base.js";

export const extractInterface: Codemod = {
  name: "extract-interface",
  family: "contracts",
  summary: "Give some classes, structs or interfaces an interface of their common members",
  description:
    "Declares an interface of the public instance members that the named types have or inherit and that agree in " +
    "their types, with the public accessors that all have, and with the doc comments. The types list it and keep " +
    "their code. Named interfaces get a common base, to which the members that they share move.\n\n" +
    "With --similar, members that differ in a type make the interface generic: an int Id and a Guid Id give a TId.\n\n" +
    "With --constrain, a generic type's parameter must implement it, and so must those of the generics that pass " +
    "their own parameter on. That is how a repository gets an Id on every T. For a generic interface, each of them gains " +
    "the type parameter that it lacks, and its uses the argument.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "a class, struct or record to implement it, or an interface to inherit it",
    },
    { name: "member", takes: "member", repeatable: true, description: "take only this member" },
    {
      name: "name",
      takes: "new-name",
      description: "the interface; ICatalog for one type Catalog if not given",
    },
    { name: "read-only", takes: "nothing", description: "take only getters" },
    {
      name: "similar",
      takes: "nothing",
      description: "also take members that differ in a type, as a type parameter",
    },
    {
      name: "constrain",
      takes: "type",
      repeatable: true,
      description: "a generic type whose parameter must implement it",
    },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...CHECK_REASONS, CONSTRAINT_NOT_MET, NAME_TAKEN],
  appliesTo: (_, type) => !whyNoImplementer(type),

  run(model, request) {
    const [first, ...others] = request.types;
    if (!first) return [];
    const isBase = request.types.every(({ kind }) => kind === "interface");
    const [name = others.length || isBase ? undefined : `I${first.name}`] = request.names;
    if (!name) throw new UserError("The new interface needs a name.", "Give one with --name.");
    const types = [first, ...others] as const;
    const isDone = types.every(({ interfaces }) => interfaces.some((each) => symbolOf(each)?.name === name));
    const why =
      isDone && (request.has("similar") || isExtracted(first, name))
        ? `${first.name} already ${isBase ? "inherits" : "implements"} ${name}.`
        : (isBase ? [] : types).map(whyNoImplementer).find(Boolean);
    if (why) return types.map((type) => nearMiss(subjectOf(type), why));
    return (isBase ? extractCommonBase : extract)(model, request, types, name);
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
  if (kind === "interface")
    return `${name} is an interface, and others of the named types are not; name only one kind.`;
  if (kind !== "class" && kind !== "struct") return `${name} is no class or struct.`;
  if (modifiers.has("static")) return `${name} is static, and so cannot implement an interface (CS0714).`;
  return modifiers.has("ref") && !hasFeature(node, "ref-struct-interfaces")
    ? `Before C# 13, the ref struct ${name} cannot implement an interface (CS8343).`
    : undefined;
}

function extract(model: Model, request: Request, types: Extraction["types"], name: string): Outcome[] {
  const subject = subjectOf(types[0]);
  const generics = genericsOf(types);
  const choice = { names: request.members, isReadOnly: request.has("read-only") };
  const generalizer = request.has("similar") ? new Generalizer(types) : undefined;
  const all = commonRows(generics.sources, choice, generalizer);
  const similar = generalizer ? [] : commonRows(generics.sources, choice, new Generalizer(types));
  const roots = request
    .typeValues("constrain")
    .flatMap((generic) => parametersToConstrain(model, generic, types));
  const differences = generalizer?.differences ?? [];
  const extraction = {
    model,
    request,
    types,
    name,
    generics,
    differences,
    spread: spreadConstraint(model, roots, types),
  };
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
    .map((member) => nearMiss({ ...subject, member }, whyNotCommon(member, types, similar)));

  return proposeMost(request, subject, (excluded) => {
    const rows = all.filter((row) => !conditionalMember(row) && !excluded.has(row.name));
    const leftBehind = [...conditional, ...misses];
    if (rows.length) return attemptExtraction(extraction, rows, leftBehind);
    return leftBehind.length
      ? leftBehind
      : [
          nearMiss(
            subject,
            similar[0]
              ? whyNotCommon(similar[0].name, types, similar)
              : `No public instance member is common to ${names}.`,
          ),
        ];
  });
}

function whyNotCommon(name: string, types: readonly SourceType[], similar: readonly Row[]): string {
  const names = listed(types.map((type) => type.name));
  if (similar.some((row) => row.name === name)) return `${name} has different types in ${names}.`;
  const named = (type: SourceType): Member[] =>
    classMembersNamed(instanceType(type), name).map(({ member }) => member);
  const isOffered = (member: Member): boolean =>
    isFunctionMember(member) && member.access === "public" && !isStatic(member);
  const lacking = types.find((type) => !named(type).some(isOffered));
  if (!lacking) return `${name} is not declared alike in ${names}.`;
  const [member] = named(lacking);
  if (!member) return `${lacking.name} has no member ${name}.`;
  if (member.kind === "field") return `${memberLabel(member)} is a field, which an interface cannot ask for.`;
  return `${memberLabel(member)} is ${isStatic(member) ? "static" : "not public"}.`;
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
