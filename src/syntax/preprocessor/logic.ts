import { memoizeIn } from "../../base/memoize.js";
import { Unreadable } from "../limits.js";
import { ALWAYS, both, either, negation, type Condition } from "./conditions.js";
import { Formulas, type Formula } from "./formulas.js";

// Conditions of any files, combined and compared. Code outside any `#if` has no condition.

/** Whether every configuration that meets all of some conditions meets one of some others. */
export function impliesAny(
  given: readonly (Condition | undefined)[],
  wanted: readonly (Condition | undefined)[],
): boolean {
  if (wanted.some((each) => !each || given.includes(each))) return true;
  const formulas = new Formulas();
  try {
    const met = given.reduce<Formula>(
      (all, each) => formulas.and(all, formulas.adopt(each?.formula ?? true)),
      true,
    );
    return (
      wanted.reduce(
        (rest, each) => formulas.and(rest, formulas.not(formulas.adopt(each?.formula ?? true))),
        met,
      ) === false
    );
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
}

const impliesOne = memoizeIn((given: Condition, wanted: Condition): boolean => impliesAny([given], [wanted]));

export function implies(given: Condition | undefined, wanted: Condition | undefined): boolean {
  return !wanted || impliesOne(given ?? ALWAYS, wanted);
}

/** Whether no configuration meets both. */
export function excludes(one: Condition | undefined, other: Condition | undefined): boolean {
  return !!one && !!other && excludesOne(one, other);
}

const excludesOne = memoizeIn((one: Condition, other: Condition): boolean => impliesAny([one, other], []));

export function sameCondition(one: Condition | undefined, other: Condition | undefined): boolean {
  return implies(one, other) && implies(other, one);
}

export function allOf(conditions: readonly (Condition | undefined)[]): Condition | undefined {
  const formulas = new Formulas();
  const all = conditions.reduce<Condition>(
    (sum, each) => (!each || implies(sum, each) ? sum : both(formulas, sum, adopted(formulas, each))),
    ALWAYS,
  );
  return all === ALWAYS ? undefined : all;
}

/** Of one condition or more. */
export function anyOf([first, ...rest]: readonly (Condition | undefined)[]): Condition | undefined {
  const formulas = new Formulas();
  return rest.reduce(
    (sum, each) => (implies(each, sum) ? sum : sum && each && either(formulas, sum, adopted(formulas, each))),
    first && adopted(formulas, first),
  );
}

export function not(condition: Condition): Condition {
  const formulas = new Formulas();
  return negation(formulas, adopted(formulas, condition));
}

function adopted(formulas: Formulas, condition: Condition): Condition {
  return { ...condition, formula: formulas.adopt(condition.formula) };
}
