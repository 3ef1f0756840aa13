import { bind } from "../../../model/binding/bind.js";
import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { isOnThis } from "../../../model/flow/value-use.js";
import type { Model } from "../../../model/model.js";
import { isConditional, isWrittenTwice } from "../../../model/symbols/member-syntax.js";
import { isSourceMember, isStatic, type SourceMember, type Type } from "../../../model/symbols/symbols.js";
import { sameType } from "../../../model/symbols/types.js";
import { usesOf } from "../../../model/uses/uses.js";
import { lastIdentifier } from "../../../syntax/tree/queries.js";
import type { Alignment } from "../alignment/differences.js";
import type { Step } from "./steps.js";

/** The private method that one class's part of a step only calls, and nothing else does. It becomes the override. */
export function helperOf(
  model: Model,
  { hole, inputs, answer, isAsync }: Step,
  { members, types }: Alignment,
  index: number,
): SourceMember | undefined {
  const [only, ...more] = hole.runs[index] ?? [];
  const call =
    only?.kind === "expression_statement" && answer.kind === "nothing" ? only.namedChildren[0] : only;
  const name = call?.kind === "invocation_expression" ? lastIdentifier(call.get("function")) : undefined;
  if (!call || !name || !isOnThis(name) || more.length > 0 || isAsync) return undefined;
  const binding = bind(model, name);
  const helper = binding.kind === "member" && isSourceMember(binding.member) ? binding.member : undefined;
  const copy = members[index]?.member;
  if (helper?.kind !== "method" || helper.access !== "private" || helper.owner !== copy?.owner)
    return undefined;

  const fits = (own: Type, shared: Type): boolean =>
    sameType(own, types.seenFrom(index, shared)) && !own.annotated === !shared.annotated;
  const args = argumentNodes(call);
  const takesInputs =
    [args, helper.parameters].every(({ length }) => length === inputs.length) &&
    inputs.every(({ names, type, refKind }, place) => {
      const parameter = helper.parameters[place];
      return (
        !refKind &&
        args[place]?.text === names[index]?.text &&
        parameter &&
        !parameter.refKind &&
        fits(parameter.type, type)
      );
    });
  const givesResult = fits(helper.type, answer.kind === "value" ? answer.type : model.framework("void"));
  const isPlain =
    !isStatic(helper) &&
    !helper.refKind &&
    helper.attributes.length + helper.typeParameters.length + copy.typeParameters.length === 0 &&
    !helper.modifiers.has("partial") &&
    !isWrittenTwice(helper) &&
    !isConditional(helper.node);
  const { certain, possible } = usesOf(model, helper);
  return takesInputs && givesResult && isPlain && certain.length + possible.length === 1 ? helper : undefined;
}
