import type { Node } from "../../syntax/types.js";
import { codeHolder } from "../binding/locals.js";
import { memoize, memoizeIn, unique } from "../collections.js";
import { isSubtype } from "../hierarchy.js";
import type { Model } from "../model.js";
import type { SourceType, TypeSymbol } from "../symbols.js";
import { sitesNamed } from "../uses.js";
import type { Observer } from "./observer.js";
import { originsOf, testedBases, TYPE_LISTS } from "./origins.js";
import { reflections } from "./reflection.js";
import { serializerCalls, typedSerializers } from "./serializer-calls.js";
import { fieldStoresOf, serializerMarks } from "./serializer-marks.js";
import { tabulate } from "./sightings.js";

export { fieldStoresOf } from "./serializer-marks.js";
export { observes, type Observer } from "./observer.js";

/**
 * Who looks at the members that a type declares or inherits without naming them: one observer of each sort.
 * Those of its subclasses count, since they see its members too. `observes` tells whether one takes a member in.
 */
export function observersOf(model: Model, type: SourceType): readonly Observer[] {
  return [
    ...fieldStoresOf(type),
    ...(serializerTable(model).get(type) ?? []),
    ...reflectionOn(model, type, ["fields", "properties", "both"]),
  ];
}

/** Only the reflection among a type's observers, which takes far less parsing to find. */
export function reflectionOn(model: Model, type: SourceType, sorts: readonly Observer["sees"][]): Observer[] {
  return sorts.flatMap((sees) => {
    const { byType, anywhere } = reflectionTable(model, sees);
    const fitting = anywhere.filter(({ name }) => name === undefined || type.membersNamed(name).length > 0);
    return [...(byType.get(type) ?? []), ...fitting];
  });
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
  tabulate(model, [...serializerCalls(model), ...serializerMarks(model)]),
);

const xmlTable = memoize((model: Model) => tabulate(model, typedSerializers(model, ["XmlSerializer"])));

const reflectionTable = memoizeIn((model: Model, sees: Observer["sees"]) => {
  const found = reflections(model, sees);
  const anywhere = found
    .filter((each) => each.anywhere)
    .map(({ observer }) => ({ ...observer, certain: false }));
  return { byType: tabulate(model, found), anywhere };
});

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
