import { argumentNodes, bindCall } from "../../model/binding/calls/calls.js";
import { groupBy, unique } from "../../base/collections.js";
import { isAutoProperty, initializerOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { after, valueOf, contains, LAMBDAS } from "../../syntax/tree/queries.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import {
  isSourceMember,
  type Parameter,
  type SourceMember,
  type SourceType,
  accessorOf,
  isRecord,
  type Type,
} from "../../model/symbols/symbols.js";
import { seenThrough, typeKey, sameType } from "../../model/symbols/types.js";
import { isOnThis } from "../../model/flow/value-use.js";
import {
  baseCallOf,
  storeOf,
  type Store,
  activeInitializers,
  constructorSteps,
  isPlainValue,
} from "../../model/flow/construction.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../../model/binding/bind.js";
import { isInert } from "../../model/flow/initializers.js";
import { primaryConstructorOf } from "./primary-constructors.js";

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

/** A member that the base's constructor sets, and the argument that it sets it to. */
interface Stored {
  readonly member: SourceMember;
  readonly value: Node;
}

/** The work of the base's constructor as initializers, if it only stores values and their order cannot matter. */
export function asInitializers(
  model: Model,
  base: SourceType,
  derived: SourceType,
  frames: readonly Frame[],
): Stored[] | undefined {
  const given = frames.flatMap((frame) => frame.given);
  const resolve = (value: Node, type: Type): Node | undefined => {
    const binding = value.kind === "identifier" ? bind(model, value) : undefined;
    if (binding?.kind !== "local")
      return (isInert(model, value) && !LAMBDAS.has(value.kind)) || contains(derived.node, value)
        ? value
        : undefined;
    const passed = given.find(({ parameter }) => parameter.node?.get("name") === binding.declaration);
    if (!passed) return value;
    const [argument] = passed.values;
    return argument && !passed.isExpanded && sameType(passed.parameter.type, type)
      ? resolve(argument, type)
      : undefined;
  };
  const steps = frames.flatMap(({ constructor }) => constructorSteps(constructor));
  const stored = steps.flatMap((step) => {
    const store = storeIn(model, step);
    const value = store && !initializerOf(store.member) && resolve(store.value, store.member.type);
    return store && value ? { member: store.member, value } : [];
  });
  const work = given.flatMap(({ values }) => values).filter((value) => !isPlainValue(model, value));
  const workers = [...work, ...[base, derived].filter((type) => activeInitializers(model, type).length > 0)];
  const isOrdered =
    workers.length <= 1 &&
    unique(activeInitializers(model, base).map(({ kind }) => kind)).length <= 1 &&
    work.every((value) => stored.filter((each) => each.value === value).length === 1);
  const isWhole =
    stored.length === steps.length && unique(stored.map(({ member }) => member)).length === steps.length;
  return isWhole && isOrdered ? stored : undefined;
}

/** Whether a derived class's primary constructor must become an ordinary one, to have a body for the base's work. */
export function needsConstructorBody(model: Model, base: SourceType, derived: SourceType): boolean {
  const primary = primaryConstructorOf(derived);
  const frames = primary && framesOf(model, primary, base);
  return !!frames && !asInitializers(model, base, derived, frames);
}

/** The members that a record's positional parameters declare by themselves, once the base no longer does. */
export function positionalTwins(
  model: Model,
  base: SourceType,
  derived: SourceType,
): Map<SourceMember, Node> {
  const primary = isRecord(derived) ? primaryConstructorOf(derived) : undefined;
  const frames = primary && framesOf(model, primary, base);
  const stored = (frames && asInitializers(model, base, derived, frames)) ?? [];
  return new Map(
    stored.flatMap(({ member, value }) => {
      const name = primary?.parameters.find((each) => each.name === member.name)?.node?.get("name");
      const isAlike =
        member.access === "public" && accessorOf(member, "init") && member.attributes.length === 0;
      return name && isAlike && value.text === name.text ? [[member, name] as const] : [];
    }),
  );
}
