import fc from "fast-check";

/** Every choice that goes into one program and its chain of codemods. The same seed gives the same choices. */
export interface Dice {
  /** A whole number from 0 up to, but not including, the limit. */
  below(limit: number): number;
  chance(percent: number): boolean;
  pick<T>(choices: readonly T[]): T;
  /** Each item with that chance, in order. */
  some<T>(items: readonly T[], percent: number): T[];
  /** So many different items, or all of them, in any order. */
  draw<T>(items: readonly T[], count: number): T[];
}

export function diceOf(seed: number): Dice {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit: number): number => numbers?.next().value % limit;
  const chance = (percent: number): boolean => below(100) < percent;
  return {
    below,
    chance,
    pick(choices) {
      const choice = choices[below(choices.length)];
      if (choice === undefined) throw new Error("There is nothing to pick from.");
      return choice;
    },
    some: (items, percent) => items.filter(() => chance(percent)),
    draw(items, count) {
      const left = [...items];
      return items.slice(0, count).flatMap(() => left.splice(below(left.length), 1));
    },
  };
}
