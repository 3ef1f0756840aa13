import { argumentNodes, bindCall } from "../../model/binding/calls/calls.js";
import { groupBy } from "../../base/collections.js";
import { isAutoProperty } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { after, valueOf } from "../../syntax/tree/queries.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import {
  isSourceMember,
  type Parameter,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { seenThrough, typeKey } from "../../model/symbols/types.js";
import { isOnThis } from "../../model/flow/value-use.js";
import { baseCallOf, storeOf, type Store } from "../../model/flow/construction.js";
import type { Node } from "../../syntax/tree/types.js";

/** What one parameter of a called constructor is given. */
export interface Given {
  readonly parameter: Parameter;
  /** The written arguments, several for an expanded `params`, or else the default value. */
  readonly values: readonly Node[];
  readonly isExpanded: boolean;
}

/** One constructor that runs, with its arguments in the order that they are worked out. */
export interface Frame {
  readonly constructor: SourceMember;
  readonly given: readonly Given[];
}

/**
 * The constructors of the base that a constructor runs: the one that it calls, then each that `this(...)` leads to.
 * A class stands for its implicit constructor. Nothing where a call cannot be followed.
 */
export function framesOf(
  model: Model,
  caller: SourceMember | SourceType,
  base: SourceType,
): Frame[] | undefined {
  const offered = base.membersNamed(".ctor");
  if (offered.length === 0) return [];
  const call = "owner" in caller ? baseCallOf(caller) : undefined;
  const frames: Frame[] = [];
  let frame = call ? frameOf(model, call) : implicitFrame(offered);
  while (frame && frames.length < offered.length) {
    frames.push(frame);
    const next = baseCallOf(frame.constructor);
    if (!next?.first("this")) return frames;
    frame = frameOf(model, next);
  }
  return undefined;
}

function frameOf(model: Model, call: Node): Frame | undefined {
  const binding = bindCall(model, call);
  if (binding.kind !== "member" || !isSourceMember(binding.member)) return undefined;
  const args = argumentNodes(call).map((argument, index) => ({
    value: valueOf(argument),
    passed: binding.passed[index],
  }));
  const written = [...groupBy(args, ({ passed }) => passed?.parameter)].flatMap(([parameter, own]) => {
    const declared = parameter && seenThrough(binding.owner, parameter.type);
    const isExpanded = own.some(
      ({ passed }) => !!passed && !!declared && typeKey(passed.type) !== typeKey(declared),
    );
    return parameter
      ? { parameter, values: own.map(({ value }) => value), isExpanded: parameter.isParams && isExpanded }
      : [];
  });
  return withOmitted(binding.member, written);
}

function implicitFrame(offered: readonly SourceMember[]): Frame | undefined {
  const [shortest] = offered
    .filter(({ parameters }) => parameters.every((each) => each.isParams || each.defaultValue !== undefined))
    .sort((one, other) => one.parameters.length - other.parameters.length);
  return shortest && withOmitted(shortest, []);
}

function withOmitted(constructor: SourceMember, written: readonly Given[]): Frame | undefined {
  const omitted = constructor.parameters.filter(
    (each) => !written.some(({ parameter }) => parameter === each),
  );
  if (omitted.some(({ attributes }) => attributes.some((text) => text.startsWith("Caller"))))
    return undefined;
  const defaults = omitted.map((parameter) => {
    const value = after(parameter.node, "=");
    return { parameter, values: value ? [value] : [], isExpanded: parameter.isParams };
  });
  return { constructor, given: [...written, ...defaults] };
}

/** The assignment that a statement or `=>` body is, if it sets a field or auto-property of the object itself. */
export function storeIn(model: Model, step: Node): Store | undefined {
  const store = storeOf(model, step);
  if (!store || !isOnThis(store.target)) return undefined;
  const { member } = store;
  const isStorage =
    member.kind === "field" || (isAutoProperty(member) && overridesOf(model, member).length === 0);
  return isStorage ? store : undefined;
}

/** The code of the frames, where their parameters can be used. */
export function codeOf(frames: readonly Frame[]): Node[] {
  return frames.flatMap(({ constructor: { node } }) =>
    [node.first("constructor_initializer") ?? [], node.get("body") ?? []].flat(),
  );
}
