import { basename } from "node:path";
import { isStatement, walk, type Analysis } from "../../model/flow/walk.js";
import { obstacle, risk } from "../../model/obstacle.js";
import {
  invocationOf,
  isInNameof,
  lastIdentifier,
  receiverOf,
  unwrap,
  wholeNameOf,
} from "../../syntax/tree/queries.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import type { Node } from "../../syntax/tree/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import { hasToken } from "../../syntax/tree/tokens.js";
import { bind } from "../../model/binding/bind.js";
import { nullSourceOf } from "../../model/flow/null-sources.js";
import { blaming, type Objection } from "../../check/faults.js";
import { memberLabel, type SourceMember } from "../../model/symbols/symbols.js";
import { CALLS } from "../../model/binding/calls/calls.js";
import { parameterUses } from "../../edit/generate/parameters.js";
import { Model } from "../../model/model.js";
import { passedValues } from "../../model/flow/value-use.js";
import { kinds } from "../../syntax/tree/kinds.js";

export const MAY_BE_CALLED_ON_NULL = risk(
  "may-be-called-on-null",
  "Null can reach a call of the extension method, which does something before it uses its receiver. A default member throws at once.",
  "Test for null at that call, or check that the receiver is never null and pass --unsafe.",
);

const EFFECTS = kinds(
  ...CALLS,
  "assignment_expression",
  "await_expression",
  "throw_expression",
  "throw_statement",
  "try_statement",
  "using_statement",
);

/** The first call that null can reach, unless the method would throw there just as a member does. */
export function nullCallFindings(model: Model, member: SourceMember): Objection[] {
  const throwsAlike = throwsFirstOnNull(model, member);
  for (const site of usesOf(model, member).certain) {
    const call = member.kind === "method" ? invocationOf(site) : site;
    const binding = bind(model, site);
    // A delegate to an instance method throws as it is made.
    if (binding.kind !== "member" || (call && throwsAlike) || isInNameof(site)) continue;
    if (wholeNameOf(site).kind === "conditional_access_expression") continue;
    const receiver = binding.isReduced
      ? receiverOf(site)
      : passedValues(call ?? site, binding).find(({ parameter }) => parameter === member.parameters[0])
          ?.value;
    const source = receiver && nullSourceOf(model, receiver);
    if (!source) continue;
    const message = `${memberLabel(member)} may be called on null, which comes from ${source.text} in ${basename(source.file.path)}.`;
    return [blaming(obstacle(MAY_BE_CALLED_ON_NULL, site, message), [member])];
  }
  return [];
}

/** Whether, on every way through a method, a member of its receiver is used before anything else has an effect. */
function throwsFirstOnNull(model: Model, member: SourceMember): boolean {
  const [receiver] = member.parameters;
  const bodies = bodiesOf(member.node);
  // An iterator runs later, and an `async` method keeps its exception in its task.
  if (!receiver || member.modifiers.has("async") || bodies.some((body) => hasToken(body, "yield")))
    return false;
  const uses = new Set(parameterUses(model, member, receiver));
  const dereferences = (node: Node): boolean => {
    if (node.field === "right" && node.parent?.kind === "foreach_statement") return uses.has(node);
    const access =
      node.kind === "invocation_expression" ? node.get("function") : node.field !== "function" && node;
    const value =
      access && /^(member|element)_access_/.test(access.kind) ? access.get("expression") : undefined;
    if (!value || !uses.has(unwrap(value)) || node.field === "left") return false;
    return candidatesOf(bind(model, node)).every(({ isReduced }) => !isReduced);
  };
  let hasEffect = false;
  const analysis: Analysis<true> = {
    join: () => true,
    before: (node) =>
      void (hasEffect ||= EFFECTS.has(node.kind) && (isStatement(node) || node.kind === "throw_expression")),
    after(node) {
      if (
        dereferences(node) ||
        (node.kind === "assignment_expression" &&
          uses.has(receiverOf(lastIdentifier(node.get("left")) ?? node) ?? node))
      )
        return undefined;
      hasEffect ||= EFFECTS.has(node.kind) || !!(node.first("++") ?? node.first("--"));
      return true;
    },
  };
  const ends = bodies.map((body) => walk([body], analysis, true));
  return !hasEffect && ends.every(({ end, exit }) => !end && !exit);
}
