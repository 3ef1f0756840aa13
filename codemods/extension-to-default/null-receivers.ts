import { argumentNodes, callOf } from "../../src/model/binding/calls/calls.js";
import { Model } from "../../src/model/model.js";
import { nameOf, wrapped } from "../../src/syntax/tree/queries.js";
import { isSourceMember, type Parameter, type SourceMember } from "../../src/model/symbols/symbols.js";
import { recipientsOf } from "../../src/model/flow/value-use.js";
import { isTestedForNull } from "../../src/model/flow/null-values.js";
import { parameterUses } from "../../src/edit/generate/parameters.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** The place that shows that a method expects null: it declares or tests for it, or only hands the value to one that does. */
export function nullExpectation(
  model: Model,
  member: SourceMember,
  parameter: Parameter,
  callers: readonly Parameter[] = [],
): Node | undefined {
  if (parameter.type.annotated || parameter.attributes.some((text) => /Null/.test(text)))
    return member.nameNode;
  const uses = parameterUses(model, member, parameter);
  const test = uses.find((site) => isTestedForNull(model, site, parameter.type) || isGivenToNullTest(site));
  if (test || callers.includes(parameter)) return test;
  const isHandedOn = (site: Node): boolean =>
    recipientsOf(model, wrapped(site)).some(
      (next) =>
        isSourceMember(next.member) &&
        nullExpectation(model, next.member, next.parameter, [...callers, parameter]),
    );
  return uses.every(isHandedOn) ? uses[0] : undefined;
}

/** A call such as `ThrowIfNull(x)` or `Equals(x, null)`. */
function isGivenToNullTest(site: Node): boolean {
  const { parent } = wrapped(site);
  if (parent?.kind === "cast_expression") return isGivenToNullTest(parent);
  const call = parent?.kind === "argument" ? callOf(parent) : undefined;
  const name = nameOf(call?.get("function"));
  return (
    /Null/.test(name) ||
    (/Equals$/.test(name) && !!call && argumentNodes(call).some(({ text }) => text === "null"))
  );
}
