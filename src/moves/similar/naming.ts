import { groupBy } from "../../base/collections.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import { baseChain, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { SourceType, Type } from "../../model/symbols/symbols.js";
import { instanceType, keywordOf, symbolOf, typeLabel } from "../../model/symbols/types.js";
import { syntaxOf } from "../../syntax/parse.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import { freeName } from "../../edit/generate/names.js";
import type { Merge, SharedStep } from "./merges.js";
import { helperOf } from "./steps/helpers.js";
import { namesFor, standInsFor, type NamedStep } from "./steps/step-names.js";
import { sharedEnding } from "./words.js";

/** A step with its name, and every place where it is called. */
export interface PlannedStep {
  readonly step: NamedStep;
  readonly uses: readonly { readonly merge: Merge; readonly step: SharedStep }[];
  /** Whether the code offers no name, so that this one only stands in. */
  readonly isNameless: boolean;
  /** Whether even that takes a number to be free. It is then shown, and never written. */
  readonly isNumbered?: boolean;
}

export interface Naming {
  /** From the user. */
  readonly given: readonly string[];
  /** Whether a value with no inputs is a method too, and not a property. */
  readonly usesMethods: boolean;
}

/** Whether a name is free in some classes and in all below them. */
function isFreeIn(model: Model, classes: readonly SourceType[], name: string): boolean {
  return classes
    .flatMap((type) => [type, ...subtypesOf(model, type)])
    .every(
      (type) =>
        type.name !== name &&
        !type.nestedType(name, 0) &&
        lookupMembers(model, instanceType(type), { name }).members.length === 0,
    );
}

/** Whether the code of some classes has a simple name, which a new member or type parameter would take over. */
function isWrittenIn(classes: readonly SourceType[], name: string): boolean {
  return classes
    .flatMap(({ declarations }) => declarations)
    .flatMap((node) => syntaxOf(node.file).tokensIn(node, name))
    .some((token) => !receiverOf(token) && token.parent?.parent?.kind !== "initializer_expression");
}

/**
 * Names the steps of some merges, in the order of the source. The given names go to the steps in that order; where
 * there are fewer, those for which the code offers none have theirs first.
 */
export function nameSteps(
  model: Model,
  merges: readonly Merge[],
  { given, usesMethods }: Naming,
): PlannedStep[] {
  const classes = merges[0]?.alignment.members.map(({ member }) => member.owner) ?? [];
  const uses = merges.flatMap((merge) => merge.steps.map((step) => ({ merge, step })));
  const chosen = new Set(given);
  const planned = [...groupBy(uses, ({ step }) => step.key).values()].flatMap((own): PlannedStep[] => {
    const [first] = own;
    if (!first) return [];
    const { step, merge } = first;
    const helpers = classes.flatMap((_, index) => helperOf(model, step, merge.alignment, index) ?? []);
    const isProperty = step.isValue && !usesMethods && helpers.length === 0;
    const isFree = (name: string): boolean => {
      const others = classes.filter(
        (type) => !helpers.some((helper) => helper.owner === type && helper.name === name),
      );
      // A property may have the name of its own type, which then goes on meaning both.
      const isOwnType =
        isProperty && step.hole.kind === "expression" && symbolOf(step.hole.type)?.name === name;
      return !chosen.has(name) && isFreeIn(model, others, name) && (isOwnType || !isWrittenIn(others, name));
    };
    const isShared = own.some((use) => use.merge.row.name !== merge.row.name);
    const lists = own.map((use) => namesFor(model, use.step, use.merge.alignment, isProperty, isShared));
    const offered = [...lists.flatMap((names) => names.slice(0, 1)), ...lists.flat()].find(isFree);
    const standIns = standInsFor(step, merge.row.name, isProperty);
    const plain = offered ?? standIns.find(isFree);
    const name = plain ?? freeName(standIns[0], (each) => !isFree(each));
    chosen.add(name);
    return [{ step: { ...step, name, isProperty }, uses: own, isNameless: !offered, isNumbered: !plain }];
  });
  // A name that an earlier round has used is spent.
  const fresh = given.filter((name) =>
    classes.every((type) => !type.membersNamed(name).some(({ modifiers }) => modifiers.has("override"))),
  );
  const takers =
    fresh.length < planned.length
      ? planned.toSorted((one, other) => Number(other.isNameless) - Number(one.isNameless))
      : planned;
  return planned.map((each) => {
    const name = fresh[takers.indexOf(each)];
    return name ? { ...each, step: { ...each.step, name }, isNameless: false, isNumbered: false } : each;
  });
}

/** A type parameter is named for the words that its arguments end in, or for their base class. */
export function typeParameterName(
  classes: readonly SourceType[],
  args: readonly Type[],
  taken: readonly string[],
): string | undefined {
  const isSelf = args.every((type, index) => symbolOf(type) === classes[index]);
  const simpleName = (type: Type): string =>
    keywordOf(type) ? "" : (symbolOf(type)?.name ?? typeLabel(type));
  const ending = sharedEnding(args.map(simpleName));
  const [bases = [], ...others] = args.map((type) => baseChain(type).map(simpleName));
  const base = bases.find(
    (name) =>
      name && others.every((own) => own.includes(name)) && !/^(ValueType|(Multicast)?Delegate)$/.test(name),
  );
  const nouns = [
    isSelf ? "Self" : "",
    ending.slice(-1).join(""),
    ending.slice(-2).join(""),
    base?.replace(/(?<=.)Base$|^(Base|Abstract)(?=\p{Lu})/u, "") ?? "",
    args.every((type) => keywordOf(type)) ? "Value" : "",
  ];
  const names = [...nouns.filter(Boolean).map((noun) => `T${noun}`), "T", "TItem", "TValue"];
  return names.find((name) => !taken.includes(name) && !isWrittenIn(classes, name));
}
