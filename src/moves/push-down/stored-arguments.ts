import { bind } from "../../model/binding/bind.js";
import { unique } from "../../base/collections.js";
import { activeInitializers, constructorSteps, isPlainValue } from "../../model/flow/construction.js";
import { initializerOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains, LAMBDAS } from "../../syntax/tree/queries.js";
import {
  accessorOf,
  isRecord,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { sameType } from "../../model/symbols/types.js";
import { isInert } from "../../model/flow/initializers.js";
import type { Node } from "../../syntax/tree/types.js";
import { framesOf, storeIn, type Frame } from "./constructor-calls.js";
import { primaryConstructorOf } from "./primary-constructors.js";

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
