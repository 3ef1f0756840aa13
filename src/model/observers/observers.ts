import type { Node } from "../../syntax/types.js";
import { codeHolder } from "../binding/locals.js";
import { memoize, unique } from "../collections.js";
import { boundMembersNamed } from "../dispatch.js";
import { isSubtype, supertypesOf } from "../hierarchy.js";
import type { Model } from "../model.js";
import type { Member, SourceType, TypeSymbol } from "../symbols.js";
import { instanceType } from "../types.js";
import { sitesNamed } from "../uses.js";
import { observes, type Observer } from "./observer.js";
import { originsOf, testedBases, TYPE_LISTS } from "./origins.js";
import { reachOf, reflections, type Interest, type Reflection } from "./reflection.js";
import { serializerCalls, typedSerializers } from "./serializer-calls.js";
import { fieldStoresOf, serializerMarks } from "./serializer-marks.js";
import { carried, tabulate } from "./sightings.js";

export { fieldStoresOf } from "./serializer-marks.js";
export { observes, type Observer } from "./observer.js";

/**
 * Who looks at the members that a type declares or inherits without naming them.
 * Those of its subclasses count, since they see its members too. `observes` tells whether one takes a member in.
 */
export function observersOf(model: Model, type: SourceType): readonly Observer[] {
  return [
    ...fieldStoresOf(type),
    ...(serializerTable(model).get(type) ?? []),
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
  return sorts
    .flatMap((sees) => reflections(model, sees).filter(matters))
    .flatMap((each) => reachOf(model, each)(type));
}

/** Only `XmlSerializer` among a type's observers. */
export function xmlSerializersOf(model: Model, type: SourceType): Observer[] {
  return (xmlTable(model).get(type) ?? []).filter(({ format }) => format === "xml");
}

/** The code that lists the types assignable to a type, abstract ones too, and so would meet a new abstract class. */
export function assignableScans(model: Model, type: SourceType): Node[] {
  const meets = ({ bases }: Scan): boolean => bases.some((base) => isSubtype(type, base));
  return scansOf(model)
    .filter(meets)
    .map(({ test }) => test);
}

const serializerTable = memoize((model: Model) =>
  tabulate(
    model,
    carried(model, "serializers", () => [...serializerCalls(model), ...serializerMarks(model)]),
  ),
);

const xmlTable = memoize((model: Model) => tabulate(model, typedSerializers(model, ["XmlSerializer"])));

interface Scan {
  readonly test: Node;
  readonly bases: readonly TypeSymbol[];
}

const scansOf = memoize((model: Model): readonly Scan[] => {
  const listings = [...TYPE_LISTS].flatMap((name) => sitesNamed(name, model.filesWith("word", name)));
  return unique(listings.map(codeHolder))
    .filter(({ text }) => !text.includes("IsAbstract"))
    .flatMap(testedBases)
    .map((test) => ({ test, bases: originsOf(model, [test]).types.map(({ type }) => type.symbol) }));
});
