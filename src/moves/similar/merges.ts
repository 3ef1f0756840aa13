import { unique } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { fingerprintOfCode, type PlacedMember } from "../../model/sameness.js";
import { sharesDeclaration } from "../../model/symbols/member-syntax.js";
import type { Type, TypeParameter } from "../../model/symbols/symbols.js";
import { flatten, parameterType, typeKey } from "../../model/symbols/types.js";
import { tokensOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { chooseOriginal, type Destination } from "../pull-up/movability.js";
import { signatureOf, type Row } from "../pull-up/rows.js";
import { GRAINS, type Surroundings } from "./alignment/aligner.js";
import { columnsOf, isHole, type Alignment, type Hole } from "./alignment/differences.js";
import { alignMembers } from "./alignment/members.js";
import { annotationsIn } from "./alignment/type-parameters.js";
import { mayBeStatement } from "./alignment/whole-expressions.js";
import { initialValuesOf, type InitialValues } from "./initializers.js";
import { isWorthReading, netSaving } from "./price.js";
import { NO_STEP } from "./reasons.js";
import { typeParametersOf } from "./steps/calls.js";
import { stepOf, type Step } from "./steps/steps.js";

export interface SharedStep extends Step {
  /** Equal for steps that are the same in each class, which need only one declaration. */
  readonly key: string;
  /** Whether it is a value with no inputs, which a property can give. */
  readonly isValue: boolean;
}

/** How the copies of a member, one in each class, become one. */
export interface Merge extends Pick<InitialValues, "passed" | "constant"> {
  readonly row: Row;
  readonly alignment: Alignment;
  /** The copy whose text goes up. */
  readonly original: PlacedMember;
  readonly steps: readonly SharedStep[];
  /** Its result and parameters, as the base has them. */
  readonly signature: readonly Type[];
}

export interface MergeGoal {
  readonly destination: Destination;
  /** Why the member can have no steps, if it cannot. */
  readonly noSteps: Obstacle | undefined;
  /** How many steps the user has named. */
  readonly stepCount?: number;
}

/** The merge of a row that saves the most. Else the obstacle to the finest one, if the copies align at all. */
export function bestMerge(
  surroundings: Surroundings,
  row: Row,
  goal: MergeGoal,
): Merge | Obstacle | undefined {
  const attempts: (Merge | Obstacle)[] = [];
  for (const addsTypes of [true, false]) {
    for (const grain of GRAINS) {
      const alignment = alignMembers(surroundings, row.entries, grain, addsTypes);
      const merge = alignment && mergeOf(surroundings, row, alignment, goal);
      if (merge) attempts.push(merge);
      if (merge && "steps" in merge && merge.steps.length === 0) break;
    }
    if (!attempts.some((each) => !("steps" in each) || addedParameters(each).length > 0)) break;
  }
  const merges = attempts.filter((each) => "steps" in each);
  const merit = (merge: Merge): number =>
    Number(stepKeys(merge).length === goal.stepCount) * 1e6 +
    Number(isWorthReading(merge)) * 1e4 +
    netSaving(merge);
  return (
    merges.reduce<Merge | undefined>(
      (best, each) => (!best || merit(each) > merit(best) ? each : best),
      undefined,
    ) ?? attempts[0]
  );
}

export function stepKeys({ steps }: Merge): string[] {
  return unique(steps.map(({ key }) => key));
}

function mergeOf(
  surroundings: Surroundings,
  row: Row,
  aligned: Alignment,
  goal: MergeGoal,
): Merge | Obstacle | undefined {
  const { model, types } = surroundings;
  const initial = initialValuesOf(surroundings, row);
  if (!initial) return undefined;
  const alignment = { ...aligned, differences: [...aligned.differences, ...initial.differences] };
  const isRetyped = alignment.differences.some(({ kind }) => kind === "type");
  if (isRetyped && row.entries.some(({ member }) => sharesDeclaration(member))) return undefined;

  const holes = alignment.differences.filter(isHole);
  if (holes.some(isWholeBody)) return undefined;
  if (holes.length > 0 && goal.noSteps) return goal.noSteps;
  const steps = holes.map((hole) => stepOf(model, alignment, hole));
  const found = steps.find((step) => "reason" in step);
  if (found) return found;
  const made = steps.filter((step) => "hole" in step);
  const [, second] = made.flatMap(({ answer, hole }) =>
    answer.kind === "early-result" ? hole.runs.flat().slice(0, 1) : [],
  );
  if (second) return obstacle(NO_STEP, second, "Only one step of a member can return for it.");

  const columns = columnsOf(row.entries.map(({ member }) => signatureOf(member))) ?? [];
  const signature = columns.flatMap((column) => types.generalize(column) ?? []);
  // The copy that allows null wherever another does is the one whose code is ready for it.
  const ready = row.entries.filter(({ member }) =>
    signatureOf(member).every((type, index) =>
      columns[index]?.every((other) => annotationsIn(type) >= annotationsIn(other)),
    ),
  );
  const original = chooseOriginal(ready, goal.destination);
  const isLoosened = (names: readonly Node[]): boolean =>
    new Set(names.map((name) => name.parent?.get("type")?.kind === "nullable_type")).size > 1;
  const loosensInput = made.some(({ inputs }) =>
    inputs.some(({ names }) => names[0]?.parent?.kind === "parameter" && isLoosened(names)),
  );
  const loosensState =
    ready.length < row.entries.length && row.entries.some(({ member }) => member.kind !== "method");
  if (!original || signature.length < columns.length || loosensInput || loosensState) return undefined;
  const shared = made.map((step) => sharedStep(model, alignment, step));
  return {
    row,
    alignment,
    original,
    steps: shared,
    signature,
    passed: initial.passed,
    constant: initial.constant,
  };
}

/** Copies that differ in all their code share nothing. */
function isWholeBody({ runs }: Hole): boolean {
  return runs.every((run) => {
    const [first] = run;
    const body = first?.parent?.kind === "return_statement" ? first.parent.parent : first?.parent;
    return (
      !first || (!!body?.parent?.kind.endsWith("_declaration") && body.namedChildren.length === run.length)
    );
  });
}

function sharedStep(model: Model, { members }: Alignment, step: Step): SharedStep {
  const { hole, inputs, answer, isAsync } = step;
  const codes = members.map((member, index) => {
    const run = hole.runs[index] ?? [];
    return [fingerprintOfCode(model, member, run).key, ...run.flatMap(tokensOf).map(({ text }) => text)];
  });
  const label = (type: Type): string => `${typeKey(type)} ${annotationsIn(type)}`;
  const parameters = inputs.map(({ names, type, refKind }) => [
    refKind,
    label(type),
    ...names.map(({ text }) => text),
  ]);
  const given = "type" in answer ? label(answer.type) : "";
  const local = answer.kind === "local" ? answer.names.map(({ text }) => text) : [];
  const usesTypeParameter = members.some(({ member }) => typeParametersOf(member, step).length > 0);
  return {
    ...step,
    key: JSON.stringify([
      codes,
      parameters,
      answer.kind,
      given,
      local,
      usesTypeParameter && members[0]?.member.node.start,
    ]),
    isValue:
      hole.kind === "expression" &&
      inputs.length === 0 &&
      !isAsync &&
      !usesTypeParameter &&
      !hole.runs.flat().some(mayBeStatement),
  };
}

/** The type parameters of the base that some merged code names. */
export function usedParameters({
  alignment,
  steps = [],
  signature,
}: Pick<Merge, "alignment" | "signature"> & Partial<Merge>): TypeParameter[] {
  const types = [
    ...signature,
    ...steps.flatMap(({ inputs, answer }) =>
      [...inputs, ...("type" in answer ? [answer] : [])].map(({ type }) => type),
    ),
    ...alignment.differences.flatMap((each) => {
      if (each.kind !== "constraint") return "type" in each ? each.type : [];
      return typeof each.bound === "string"
        ? parameterType(each.parameter)
        : [parameterType(each.parameter), each.bound];
    }),
  ];
  return unique(
    types
      .flatMap(flatten)
      .flatMap((type) => (type.kind === "parameter" && type.parameter.of === "type" ? type.parameter : [])),
  );
}

export function addedParameters(merge: Pick<Merge, "alignment" | "signature">): TypeParameter[] {
  return usedParameters(merge).filter((parameter) => merge.alignment.types.isAdded(parameter));
}
