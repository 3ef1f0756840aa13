import { activeInitializers, isPlainValue } from "../../model/flow/construction.js";
import { isInert } from "../../model/flow/initializers.js";
import type { Model } from "../../model/model.js";
import { idleInitializer } from "../../model/spelling.js";
import { initializerOf, isAutoProperty } from "../../model/symbols/member-syntax.js";
import { isStatic, type SourceMember } from "../../model/symbols/symbols.js";
import { enclosing, NESTED_FUNCTIONS } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { copy, replace, type Code, type Patch } from "../../edit/code.js";
import { camelCase } from "../../edit/generate/names.js";
import type { Move } from "../pull-up/plan.js";
import { parameterInitializer, type Row } from "../pull-up/rows.js";
import type { Surroundings } from "./alignment/aligner.js";
import { isHole, type Difference, type Hole } from "./alignment/differences.js";
import { alignInitializers } from "./alignment/members.js";
import { valueNames } from "./steps/value-names.js";

type ValueHole = Extract<Hole, { kind: "expression" }>;

/** What the copies of a field or property start as. */
export interface InitialValues {
  /** Apart from any hole. */
  readonly differences: readonly Difference[];
  /** The initializers, if they differ, which constructors then pass up. */
  readonly passed: readonly Node[];
  /** The one value in which they differ, if they are otherwise the same. */
  readonly constant?: ValueHole;
}

/** Nothing where the initializers differ and cannot become an argument of the base's constructor. */
export function initialValuesOf(surroundings: Surroundings, { entries }: Row): InitialValues | undefined {
  const { model } = surroundings;
  const members = entries.map(({ member }) => member);
  const written = members.flatMap((member) =>
    parameterInitializer(model, member).length || idleInitializer(member)
      ? []
      : (initializerOf(member) ?? []),
  );
  if (written.length === 0) return { differences: [], passed: [] };
  const aligned =
    written.length === members.length ? alignInitializers(surroundings, entries, written) : undefined;
  const [hole, ...more] = aligned?.filter(isHole) ?? [];
  if (aligned && !hole) return { differences: aligned, passed: [] };
  if (!members.every(canBePassed)) return undefined;
  const isFixed = (value: Node): boolean => isInert(model, value) && !enclosing(value, NESTED_FUNCTIONS);
  if (aligned && hole?.kind === "expression" && more.length === 0 && hole.runs.flat().every(isFixed))
    return { differences: aligned.filter((each) => !isHole(each)), passed: written, constant: hole };
  return written.every((value) => isInert(model, value)) ? { differences: [], passed: written } : undefined;
}

/** Any other property can be abstract, and keep its initializer. */
function canBePassed(member: SourceMember): boolean {
  return (
    !isStatic(member) && (member.kind === "field" || (member.access === "private" && isAutoProperty(member)))
  );
}

/**
 * A move whose constructors pass up only the value in which their initializers differ, so that the rest is written
 * once, in the base's constructor. That runs later than an argument, so the rest has no effect or is the only one.
 */
export function passingOnly(
  model: Model,
  move: Move,
  constant: ValueHole,
  moves: readonly Move[],
  patches: readonly Patch[],
): Move {
  const { route, sharers, original } = move;
  const [initializer, own] = [initializerOf(original.member), constant.runs[sharers.indexOf(original)]?.[0]];
  if (!route || !initializer || !own || own === initializer) return move;
  const constants = new Map(
    sharers.map(({ member }, index) => [initializerOf(member), constant.runs[index]?.[0]]),
  );
  const others = moves.flatMap((each) => (each.row === move.row ? [] : [...(each.route?.values() ?? [])]));
  const isAlone =
    sharers.every(({ member }) => activeInitializers(model, member.owner).length === 1) &&
    others.every(({ value }) => !value || isPlainValue(model, value));
  const [name] = valueNames(model, constant.runs.flat(), constant.type, "", true).filter(Boolean);
  if (
    ![...route.values()].every(({ value }) => constants.has(value)) ||
    !(isAlone || isInert(model, initializer))
  )
    return move;
  const store = (parameter: string): Code => copy(initializer, [...patches, replace(own, parameter)]);
  const isArray = own.parent?.kind === "array_rank_specifier";
  return initializer.kind === "initializer_expression" || !(name ?? isArray)
    ? move
    : {
        ...move,
        route: new Map([...route].map(([caller, { value }]) => [caller, { value: constants.get(value) }])),
        parameter: {
          name: isArray ? `${camelCase(original.member.name)}Length` : camelCase(name ?? ""),
          type: constant.type,
          store,
        },
      };
}
