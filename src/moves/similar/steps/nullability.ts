import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { nullableContextAt } from "../../../model/directive-context.js";
import { isInside, nodesOfRun } from "../../../model/flow/control-flow.js";
import type { Model } from "../../../model/model.js";
import { enclosing, lastIdentifier, MEMBER_DECLARATIONS, nameOf } from "../../../syntax/tree/queries.js";
import { needsNotNull, rulesOutNull } from "../../../model/flow/null-values.js";
import { obstacle } from "../../../model/obstacle.js";
import { sitesNamed } from "../../../model/uses/uses.js";
import { blaming, type Objection } from "../../../check/faults.js";
import type { Node } from "../../../syntax/tree/types.js";
import { STEP_NULLABILITY } from "../reasons.js";
import type { Step } from "./steps.js";

/** A value that may be null, and that both a step and the code around it use, may have been checked in only one. */
export function nullabilityFindings(
  model: Model,
  steps: readonly Step[],
  isProperty: (step: Step) => boolean = () => false,
): Objection[] {
  // The null state of a property carries from one use to the next.
  const properties = steps
    .filter(isProperty)
    .flatMap(({ hole }) => hole.runs.flat().filter((value) => nameOf(value)));
  const isFollowed = (site: Node): boolean => properties.some((value) => lastIdentifier(value) === site);
  const [site] = steps.flatMap((step) =>
    step.hole.runs.flatMap((run) => doubtsIn(model, step, run, isFollowed)),
  );
  const message = `${site?.text} may be null, and is used on both sides of a step.`;
  return site ? [blaming(obstacle(STEP_NULLABILITY, site, message))] : [];
}

function doubtsIn(
  model: Model,
  { inputs, answer }: Step,
  run: readonly Node[],
  isFollowed: (site: Node) => boolean,
): Node[] {
  const [first] = run;
  const method = first && enclosing(first, MEMBER_DECLARATIONS);
  if (!first || !method || !nullableContextAt(first.file, first.start).warnings) return [];
  const passed = [...inputs, ...(answer.kind === "local" ? [answer] : [])];
  const mayBeNull = (site: Node): boolean =>
    !!(
      passed.find(({ names }) => names.some((each) => nameOf(each) === nameOf(site)))?.type ??
      typeOf(model, site)
    ).annotated;
  return nodesOfRun(run)
    .filter((site) => site.kind === "identifier" && mayBeNull(site))
    .filter((site) =>
      sitesNamed(nameOf(site), [site.file], [method])
        .filter((other) => !isInside(run, other) && !(isFollowed(site) && isFollowed(other)))
        .some((other) => {
          const [earlier, later] = other.start < site.start ? [other, site] : [site, other];
          return rulesOutNull(model, earlier) && needsNotNull(model, later);
        }),
    );
}
