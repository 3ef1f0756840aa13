import { typeOf } from "../../src/model/binding/expression-type.js";
import { nullableContextAt } from "../../src/model/context.js";
import type { Model } from "../../src/model/model.js";
import { enclosing } from "../../src/model/nodes.js";
import { obstacle, risk } from "../../src/model/obstacle.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import type { Node } from "../../src/syntax/types.js";
import { nodesOf, type Step } from "./steps.js";

export const STEP_NULLABILITY = risk(
  "null-state-is-lost",
  "What the compiler knows about null on one side of a step does not reach the other, so it may warn.",
  "Run again with --unsafe, and add a null check or `!` where the compiler warns.",
);

/** A value that may be null, and that both a step and the code around it use, may have been checked in only one. */
export function nullabilityFindings(model: Model, steps: readonly Step[]): Finding[] {
  const mayBeNull = (node: Node): boolean => node.kind === "identifier" && !!typeOf(model, node).annotated;
  const isSharedAcross = (run: readonly Node[], site: Node): boolean => {
    const body = enclosing(site, "method_declaration")?.get("body");
    const [first, last] = [run[0], run.at(-1)];
    const outside =
      body && first && last
        ? site.file.text.slice(body.start, first.start) + site.file.text.slice(last.end, body.end)
        : "";
    return new RegExp(`(?<![\\w])${site.text}\\s*([.[)]|[!=]=|is\\b|\\?\\?)`).test(outside);
  };
  const doubts = steps
    .flatMap(({ hole }) => hole.runs)
    .flatMap((run) =>
      nodesOf(run).filter(
        (node) =>
          mayBeNull(node) && nullableContextAt(node.file, node.start).warnings && isSharedAcross(run, node),
      ),
    );
  return doubts
    .slice(0, 1)
    .map((site) =>
      blaming(
        obstacle(STEP_NULLABILITY, site, `${site.text} may be null, and is used on both sides of a step.`),
        [],
      ),
    );
}
