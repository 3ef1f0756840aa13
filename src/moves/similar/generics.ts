import { unique, uniqueBy } from "../../base/collections.js";
import { isSubtype } from "../../model/hierarchy/hierarchy.js";
import type { SourceType, Type, TypeParameter } from "../../model/symbols/symbols.js";
import {
  isValueType,
  parameterType,
  symbolOf,
  typeKey,
  UNKNOWN,
  withoutNullable,
} from "../../model/symbols/types.js";
import { nullableContextAt } from "../../model/directive-context.js";
import type { PullUpPlan } from "../pull-up/plan.js";
import { isMergePlan } from "./edits.js";
import { usedParameters } from "./merges.js";
import type { MergePlan } from "./plan.js";

/** The type parameters of a new base: those that it has anyway, then those that its merges need, all with their constraints. */
export function withMergedParameters(
  plan: PullUpPlan,
  own: readonly TypeParameter[],
  baseName: string,
): readonly TypeParameter[] {
  if (!isMergePlan(plan)) return own;
  const { types } = plan;
  const used = [...plan.merges, ...plan.declarations].flatMap(usedParameters);
  const more = used.filter((parameter) => types.argumentsOf(parameter).length > 0);
  const all = uniqueBy(
    [
      ...own,
      ...more.toSorted(
        (one, other) => Number(types.isSelf(one)) - Number(types.isSelf(other)) || one.index - other.index,
      ),
    ],
    ({ name }) => name,
  );
  const base: Type = { kind: "unread", name: baseName, args: all.map(parameterType) };
  return all.map((parameter) => constrained(plan, parameter, base));
}

/** What a class gives a type parameter that a merge has added; nothing for any other. */
export function mergedArgument(
  plan: PullUpPlan,
  type: SourceType,
  { name }: TypeParameter,
): Type | undefined {
  if (!isMergePlan(plan)) return undefined;
  const { types } = plan;
  const parameter = [...plan.merges, ...plan.declarations]
    .flatMap(usedParameters)
    .find((each) => each.name === name && types.isAdded(each));
  return (
    parameter &&
    (types.argumentsOf(parameter)[types.sources.findIndex((source) => source.type === type)] ?? UNKNOWN)
  );
}

function constrained(plan: MergePlan, parameter: TypeParameter, base: Type): TypeParameter {
  const differences = [...plan.merges, ...plan.declarations].flatMap(
    ({ alignment }) => alignment.differences,
  );
  const asked = differences.flatMap((each) =>
    each.kind === "constraint" && each.parameter.name === parameter.name ? [each.bound] : [],
  );
  const isCastTo = differences.some(
    (each) =>
      each.kind === "this" && each.type.kind === "parameter" && each.type.parameter.name === parameter.name,
  );
  const bounds = uniqueBy(
    [...parameter.constraints, ...asked.filter((bound) => typeof bound !== "string")],
    typeKey,
  );
  const isImplied = (bound: Type): boolean =>
    bounds.some((other) => {
      const [low, high] = [symbolOf(other), symbolOf(bound)];
      return !!low && !!high && low !== high && high.arity === 0 && isSubtype(low, high);
    });
  const isClass = (bound: Type): boolean => symbolOf(bound)?.kind === "class";
  const kept = bounds.filter((bound) => !isImplied(bound));
  // One class comes first, and leaves no room for `class` or `notnull` (CS0406, CS0450).
  const classes = isCastTo ? [base] : kept.filter(isClass);
  const words = unique([
    ...parameter.keywords,
    ...asked.filter((bound) => typeof bound === "string"),
    ...(isAlwaysStruct(plan, parameter) ? ["struct"] : []),
  ]);
  const primary = ["unmanaged", "struct", "class", "class?", "notnull"];
  const kind =
    classes.length > 0 && !words.includes("struct")
      ? undefined
      : primary.find((word) => words.includes(word));
  return {
    ...parameter,
    keywords: [...(kind ? [kind] : []), ...words.filter((word) => !primary.includes(word))],
    constraints: [...classes, ...kept.filter((bound) => !isClass(bound))],
  };
}

/** State of a type parameter that may be a class would have to be given a value (CS8618). */
function isAlwaysStruct({ types, merges }: MergePlan, parameter: TypeParameter): boolean {
  const args = types.argumentsOf(parameter);
  const holders = merges.filter(
    ({ signature: [type], original: { member } }) =>
      type?.kind === "parameter" &&
      type.parameter === parameter &&
      member.kind !== "method" &&
      nullableContextAt(member.node.file, member.node.start).warnings,
  );
  return holders.length > 0 && args.every((type) => isValueType(type) && withoutNullable(type) === type);
}
