import type { CodeAction } from "vscode-languageserver/node.js";
import type { Refactoring } from "./refactorings.js";

/** Of a list's time, what is kept for each codemod. It is enough to find that there is nothing to do. */
const LEAST_SHARE = 1 / 20;
/** The weight of the latest run in a codemod's usual time. */
const RECENCY = 1 / 4;

type Offer = (refactoring: Refactoring, deadline: number) => CodeAction | undefined;

/** Shares the time of a list among its codemods. Those that are usually quick go first, so that most get a verdict. */
export class Pace {
  private readonly usual = new Map<string, number>();

  /** Each turn plans one refactoring. The clock runs from this call. */
  turns(
    refactorings: readonly Refactoring[],
    milliseconds: number,
    offer: Offer,
  ): (() => [Refactoring, CodeAction | undefined])[] {
    const end = performance.now() + milliseconds;
    const least = milliseconds * LEAST_SHARE;
    const usualOf = ({ codemod }: Refactoring): number => this.usual.get(codemod.name) ?? 0;
    if (milliseconds === Infinity) return refactorings.map((each) => () => [each, offer(each, Infinity)]);
    return refactorings
      .toSorted((one, other) => usualOf(one) - usualOf(other))
      .map((each, index) => () => {
        const start = performance.now();
        const keptForOthers = least * (refactorings.length - 1 - index);
        const action = offer(each, Math.max(end - keptForOthers, start + least));
        const taken = action?.data ? milliseconds : performance.now() - start;
        this.usual.set(each.codemod.name, usualOf(each) * (1 - RECENCY) + taken * RECENCY);
        return [each, action];
      });
  }
}
