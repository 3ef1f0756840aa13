import type { Node } from "../../syntax/tree/types.js";
import type { Workspace } from "../../workspace/types.js";
import { codeHolder } from "../binding/names/locals.js";
import { unique } from "../../base/collections.js";
import { boundMembersNamed } from "../hierarchy/dispatch.js";
import { isSubtype, subtypesOf, supertypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import type { Member, SourceType, TypeSymbol } from "../symbols/symbols.js";
import { instanceType } from "../symbols/types.js";
import { sitesOfWords } from "../uses/uses.js";
import { observes, type Observer } from "./observer.js";
import { originsOf } from "./origins.js";
import { reachOf, reflections, type Interest, type Reflection } from "./reflection.js";
import { readerCalls, typedSerializers, writerCalls } from "./serializer-calls.js";
import { controllerActions, fieldStoresOf, serializerMarks } from "./serializer-marks.js";
import { tabulate } from "./sightings.js";
import { testedBases, TYPE_LISTS } from "./type-lists.js";
import { cached, memoize } from "../../base/memoize.js";

export { fieldStoresOf } from "./serializer-marks.js";
export { observes, type Observer } from "./observer.js";

/**
 * Who looks at the members that a type declares or inherits without naming them.
 * Those of its subclasses count, since they see its members too. `observes` tells whether one takes a member in.
 */
export function observersOf(model: Model, type: SourceType): readonly Observer[] {
  return [
    ...writersOf(model, type),
    ...askOnce(model, type, (first, twin) => readerTable(first).get(twin) ?? []),
  ];
}

/** A type's observers without the deserializers and binders, to which the place and order of a member are nothing. */
export function writersOf(model: Model, type: SourceType): Observer[] {
  return [
    ...fieldStoresOf(type),
    ...askOnce(model, type, (first, twin) => writerTable(first).get(twin) ?? []),
    ...reflectionOn(model, type, ["fields", "properties", "both"]),
  ];
}

/** Only the reflection among a type's observers, which takes far less parsing to find; less still for one member. */
export function reflectionOn(
  model: Model,
  type: SourceType,
  sorts: readonly Interest[],
  member?: Member,
): Observer[] {
  const isNamedHere = (name: string): boolean =>
    supertypesOf(instanceType(type)).some((each) => boundMembersNamed(each, name).length > 0);
  const matters = ({ observer }: Reflection): boolean =>
    member ? observes(observer, member) : observer.name === undefined || isNamedHere(observer.name);
  return askOnce(model, type, (first, twin) =>
    sorts
      .flatMap((sees) => reflections(first, sees).filter(matters))
      .flatMap((each) => reachOf(first, each)(twin)),
  );
}

/** Only `XmlSerializer` among a type's observers. */
export function xmlSerializersOf(model: Model, type: SourceType): Observer[] {
  return askOnce(model, type, (first, twin) => xmlTable(first).get(twin) ?? []).filter(
    ({ format }) => format === "xml",
  );
}

/** The code that lists the types assignable to a type, abstract ones too, and so would meet a new abstract class. */
export function assignableScans(model: Model, type: SourceType): Node[] {
  const meets = ({ bases }: Scan): boolean => bases.some((base) => isSubtype(type, base));
  return scansOf(model)
    .filter(meets)
    .map(({ test }) => test);
}

const firstAsked = new WeakMap<Workspace, Model>();

/**
 * A change keeps behaviour, so each observer is still given the same objects, and the first version that is asked
 * answers for all. A type that it lacks is a new or renamed base, whose objects are those of its subtypes.
 */
function askOnce(
  model: Model,
  type: SourceType,
  ask: (first: Model, twin: SourceType) => readonly Observer[],
): Observer[] {
  const first = cached(firstAsked, model.workspace, () => model);
  const twin = first === model ? type : first.typeByKey(type.key);
  if (twin) return unique(ask(first, twin));
  const twins = subtypesOf(model, type).flatMap(({ key }) => first.typeByKey(key) ?? []);
  return unique(twins.flatMap((each) => ask(first, each)));
}

const writerTable = memoize((model: Model) =>
  tabulate(model, [...writerCalls(model), ...serializerMarks(model)]),
);

const readerTable = memoize((model: Model) =>
  tabulate(model, [...readerCalls(model), ...controllerActions(model)]),
);

const xmlTable = memoize((model: Model) => tabulate(model, typedSerializers(model, ["XmlSerializer"])));

interface Scan {
  readonly test: Node;
  readonly bases: readonly TypeSymbol[];
}

const scansOf = memoize((model: Model): readonly Scan[] => {
  const listings = sitesOfWords(model, [...TYPE_LISTS]);
  return unique(listings.map(codeHolder))
    .filter(({ text }) => !text.includes("IsAbstract"))
    .flatMap(testedBases)
    .map((test) => ({ test, bases: originsOf(model, [test]).types.map(({ type }) => type.symbol) }));
});
