import type { Node } from "../../../syntax/tree/types.js";
import { rootOf } from "../../hierarchy/dispatch.js";
import { hasFeature } from "../../features.js";
import type { Model } from "../../model.js";
import { isStatic, type Type } from "../../symbols/symbols.js";
import { UNKNOWN } from "../../symbols/types.js";
import { applicableForms, type Overload } from "./applicability.js";
import { isDynamic, lambdaIn, type Argument } from "./arguments.js";
import { isBetter } from "./betterness.js";
import type { Candidate, MethodGroup } from "../bindings.js";
import { identical } from "../conversions/conversions.js";
import { delegateSignature } from "../conversions/delegates.js";
import { valueType } from "../expressions/expression-type.js";
import { untypedParameterUses, usesMissingMember } from "../expressions/lambdas.js";
import { isBelow, levelOf } from "../names/member-lookup.js";
import { returnsFit } from "./method-groups.js";
import { isAlwaysCompiled, isNeverCompiled } from "../variants.js";

/** Making a delegate of a method. Its result is left open while types are being inferred from it. */
export interface Conversion {
  readonly result: Type | undefined;
}

/** What a member is chosen for. */
export interface Call {
  readonly at: Node;
  readonly args: readonly Argument[];
  readonly typeArguments: readonly Type[];
  readonly only?: MethodGroup["only"];
  readonly conversion?: Conversion | undefined;
}

/**
 * Overload resolution. It gives one member where the known types settle it, and otherwise every member that no
 * surely applicable one beats.
 */
export function bestOverloads(model: Model, members: readonly Candidate[], call: Call): Overload[] {
  const applicable = members
    .filter(({ member }) => !isNeverCompiled(member, call.at))
    .flatMap((candidate) => applicableForms(model, candidate, call.typeArguments, call.args))
    .filter((each) => !call.conversion || mayBecomeDelegate(model, each, call.conversion));
  const isUsable = ({ member, fit }: Overload): boolean =>
    fit !== "no" && (!call.only || isStatic(member) === (call.only === "static"));
  // With a dynamic argument, the choice is made when the call runs.
  if (applicable.length < 2 || call.args.some((argument) => isDynamic(model, argument)))
    return applicable.filter(isUsable);

  const without = (all: Overload[], wins: (one: Overload, other: Overload) => boolean): Overload[] =>
    all.filter((other) => !all.some((one) => one !== other && isSure(one, other, call) && wins(one, other)));
  const nearest = without(withSoundLambdas(model, applicable, call), isNearer).filter(isUsable);
  const beats = (one: Overload, other: Overload): boolean =>
    one.constraintsFit === "yes" &&
    !isNearer(other, one) &&
    (comparePriority(one, other, call.at) || Number(isBetter(model, one, other, call.args))) > 0;
  return without(nearest, beats);
}

/** A method that becomes a delegate gets no defaults, and its `params` is not expanded. */
function mayBecomeDelegate(model: Model, overload: Overload, { result }: Conversion): boolean {
  if (overload.isExpanded || overload.defaults > 0) return false;
  return !result || returnsFit(model, valueType(overload), result) !== "no";
}

/** Whether one overload takes the arguments in every case in which another does. */
function isSure(one: Overload, other: Overload, { args, at }: Call): boolean {
  const takes = (argument: Argument, index: number): boolean => {
    const [own, rival] = [one.passed[index]?.type ?? UNKNOWN, other.passed[index]?.type ?? UNKNOWN];
    if (identical(own, rival) === "yes") return true;
    return one.argumentFits[index] === "yes" && !mayBreakBody(argument, own, rival);
  };
  return args.every(takes) && isAlwaysCompiled(one.member, at, other.member);
}

/** A lambda's body may compile with the parameters of one delegate type, and not with those of another. */
function mayBreakBody(argument: Argument, one: Type, other: Type): boolean {
  const lambda = lambdaIn(argument);
  if (!lambda) return false;
  const [own, rival] = [parameterTypes(one), parameterTypes(other)];
  const differs = own.some((type, index) => identical(type, rival[index] ?? UNKNOWN) === "no");
  return differs && untypedParameterUses(lambda).length > 0;
}

function parameterTypes(delegate: Type): Type[] {
  return delegateSignature(delegate)?.parameters.map(({ type }) => type) ?? [];
}

/** Drops the overloads with which a lambda's body would not compile, where they type its parameters differently. */
function withSoundLambdas(model: Model, overloads: Overload[], { args }: Call): Overload[] {
  let sound = overloads;
  for (const [index, argument] of args.entries()) {
    const lambda = lambdaIn(argument);
    const typeIn = (overload: Overload | undefined): Type => overload?.passed[index]?.type ?? UNKNOWN;
    if (!lambda || !sound.some((each) => mayBreakBody(argument, typeIn(sound[0]), typeIn(each)))) continue;
    const kept = sound.filter((each) => !usesMissingMember(model, lambda, parameterTypes(typeIn(each))));
    if (kept.length > 0) sound = kept;
  }
  return sound;
}

/** Any applicable member of a derived type wins over all of its bases', and an override counts as its base's. */
function isNearer(one: Overload, other: Overload): boolean {
  return !one.isReduced && isBelow(levelOf(one.member), levelOf(other.member));
}

/** `OverloadResolutionPriority` orders the members of one type. */
function comparePriority(one: Overload, other: Overload, at: Node): number {
  const counts = hasFeature(at, "overload-resolution-priority");
  return counts && levelOf(one.member) === levelOf(other.member) ? priorityOf(one) - priorityOf(other) : 0;
}

function priorityOf({ member }: Overload): number {
  const written = rootOf(member).attributes.find((text) => text.startsWith("OverloadResolutionPriority("));
  return written ? Number(/-?\d+/.exec(written)?.[0] ?? 0) : 0;
}
