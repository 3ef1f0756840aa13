import { groupBy } from "../base/collections.js";
import { linePrintsOf, numbered } from "../model/line-prints.js";
import type { SourceMember } from "../model/symbols/symbols.js";

/** Prints miss lines that differ in a type or a call, which a merge can still share. */
const MARGIN = 1.5;

/** About the most lines that merging some members with their namesakes could save. It parses and binds no body. */
export function linesAtMost(members: readonly SourceMember[]): number {
  const repeated = [...groupBy(members, ({ name }) => name).values()]
    .filter(({ length }) => length > 1)
    .map((namesakes) => {
      const prints = namesakes.flatMap(({ node }) => {
        const lines = linePrintsOf(node, "similar");
        // A one-line member with its own constant gains nothing from a step.
        return lines.length > 1 ? numbered(lines) : linePrintsOf(node, "same");
      });
      return prints.length - new Set(prints).size;
    });
  return Math.ceil(MARGIN * repeated.reduce((sum, lines) => sum + lines, 0));
}
