import { basename } from "node:path";
import { groupBy } from "../../base/collections.js";
import type { Plan } from "../../engine/plan/plan.js";
import type { Difference } from "../../kit/codemod.js";
import { listed } from "../../kit/outcomes.js";
import { printable } from "../../report/printable.js";
import { syntaxOf } from "../../syntax/parse.js";
import { enclosing, nameOf, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import type { Place } from "../../syntax/tree/types.js";
import { atMost, clipped, type Canvas } from "./layout.js";

const MOST_CODE_LINES = 4;

/** Where the copies of a plan differ: each difference under its name, with the code that each class has there. */
export function differenceLines(plan: Plan, { paint, width }: Canvas, option?: string): string[] {
  const differences = plan.changes
    .filter(({ standsAlone, included, asksFor }) => standsAlone && (included || asksFor))
    .flatMap((change) => change.differences)
    .filter((each) => option === undefined || each.option === option);
  const lines = differences.flatMap((difference, index) => [
    `${index + 1}. ${paint.cyan(printable(difference.name))}`,
    ...variantLines(difference).map((line) => clipped(`   ${printable(line)}`, width)),
  ]);
  return lines.length > 0 ? [paint.bold("Where the copies differ"), ...lines] : [];
}

function variantLines({ places }: Difference): string[] {
  const textOf = ({ file, start, end }: Place): string => file.text.slice(start, end).trim();
  return [...groupBy(places, textOf)].flatMap(([text, alike]) => {
    const owners = listed(alike.map((place) => ownerOf(place)));
    const code = atMost(text.split(/\s*[\r\n]\s*/), MOST_CODE_LINES);
    return code.length > 1
      ? [`${owners}:`, ...code.map((line) => `  ${line}`)]
      : `${owners}: ${text || "nothing"}`;
  });
}

function ownerOf({ file, start }: Place): string {
  const [node] = syntaxOf(file).nodesAt(start);
  const declaration = node && enclosing(node, TYPE_DECLARATIONS);
  return declaration ? nameOf(declaration.get("name")) : basename(file.path);
}
