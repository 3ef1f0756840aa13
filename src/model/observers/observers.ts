import { unique } from "../../base/collections.js";
import { cached, memoize } from "../../base/memoize.js";
import { hasToken } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Workspace } from "../../workspace/types.js";
import { codeHolder } from "../binding/names/locals.js";
import { isSubtype, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { isAbstract, type SourceType, type TypeSymbol } from "../symbols/symbols.js";
import { sitesOfWords } from "../uses/uses.js";
import { sightingsOf } from "./frameworks/calls.js";
import { claimOn } from "./frameworks/declarations.js";
import { observerFor, rolesOf, viewsOf, type Framework } from "./frameworks/framework.js";
import { FRAMEWORKS } from "./frameworks/table.js";
import type { Observer } from "./observer.js";
import { originsOf } from "./origins.js";
import { reachOf, reflections, type Interest } from "./reflection.js";
import { reflectedMembers } from "./shape.js";
import { tabulate, type Hold } from "./sightings.js";
import { testedBases, TYPE_LISTS } from "./type-lists.js";
import type { View } from "./views.js";

export { observes, type Observer } from "./observer.js";

/** What an observer looks at, which is known long before the types that it is given. */
export type Outlook = Pick<Observer, "kind" | "framework" | "views" | "inquiry" | "through">;

export interface ObserverFilter {
  /** The sorts of reflection in the workspace to look for. */
  readonly interests: readonly Interest[];
  /** Following types through the code is dear, and is done only for the observers that pass. */
  readonly isWanted: (outlook: Outlook) => boolean;
}

/** The observers that get hold of a type itself. */
export function holdersOf(type: SourceType, filter: ObserverFilter): Observer[] {
  return unique(
    holdsOn(type.model, type, filter).flatMap(({ observer, isInherited }) => (isInherited ? [] : observer)),
  );
}

/**
 * The serializers, binders and reflection that look at the fields and properties of a type. Those of its derived
 * classes count, since they see its members too. `observes` tells whether one takes a member in.
 */
export function observersOf(
  model: Model,
  type: SourceType,
  isWanted?: ObserverFilter["isWanted"],
): Observer[] {
  const mayFind = ({ name }: View): boolean =>
    typeof name !== "string" || reflectedMembers(type, name).length > 0;
  const holds = holdsOn(model, type, {
    interests: ["field", "property", "member"],
    isWanted: (outlook) =>
      outlook.kind !== "framework" && outlook.views.some(mayFind) && (isWanted?.(outlook) ?? true),
  });
  return unique(holds.map(({ observer }) => observer));
}

/** A type's observers without those that only fill it in, to which the place and order of a member are nothing. */
export function writersOf(model: Model, type: SourceType): Observer[] {
  return observersOf(model, type, ({ kind }) => kind === "serializer" || kind === "reflection");
}

function holdsOn(model: Model, type: SourceType, { interests, isWanted }: ObserverFilter): Hold[] {
  const first = cached(firstAsked, model.workspace, () => model);
  const ofFrameworks = outlooksOf(first)
    .filter(({ framework }) => framework.kind !== "framework" || framework.takesAbstract || !isAbstract(type))
    .filter((outlook) => !isKnownToLack(first, outlook, type) && isWanted(outlook))
    .flatMap((outlook): readonly Hold[] => {
      const { framework, kind } = outlook;
      const claim = claimOn(framework, type);
      const followed = inFirst(first, type, (twin) => tableOf(first, outlook).get(twin) ?? []);
      if (!claim) return followed;
      return [
        { observer: observerFor(model, framework, kind, claim.place, claim.certain), isInherited: false },
        ...followed,
      ];
    });
  const isGivenTo = (serializer: Framework): boolean =>
    holdsOn(model, type, { interests: [], isWanted: ({ framework }) => framework === serializer }).length > 0;
  const ofReflection = interests
    .flatMap((interest) => reflections(first, interest))
    .filter(({ observer }) => isWanted(observer))
    .flatMap((reflection) => inFirst(first, type, reachOf(first, reflection)))
    .filter(({ calledBy }) => !calledBy || isGivenTo(calledBy));
  return [...ofFrameworks, ...ofReflection];
}

const firstAsked = new WeakMap<Workspace, Model>();

/**
 * A change keeps behaviour, so each observer is still given the same objects, and the first version that is asked
 * answers for all. A type that it lacks is a new or renamed base, whose objects are those of its subtypes.
 */
function inFirst(
  first: Model,
  type: SourceType,
  ask: (twin: SourceType) => readonly Hold[],
): readonly Hold[] {
  const twin = first === type.model ? type : first.typeByKey(type.key);
  if (twin) return ask(twin);
  const twins = subtypesOf(type.model, type).flatMap(({ key }) => first.typeByKey(key) ?? []);
  return twins.flatMap(ask).map((hold) => ({ ...hold, isInherited: true }));
}

type FrameworkOutlook = Outlook & { readonly framework: Framework };

const outlooksOf = memoize((model: Model): readonly FrameworkOutlook[] =>
  FRAMEWORKS.flatMap((framework) =>
    rolesOf(framework).map((kind) => ({ kind, framework, views: viewsOf(model, framework, kind) })),
  ),
);

const tables = new WeakMap<FrameworkOutlook, ReadonlyMap<SourceType, readonly Hold[]>>();

function tableOf(model: Model, outlook: FrameworkOutlook): ReadonlyMap<SourceType, readonly Hold[]> {
  return cached(tables, outlook, () => tabulate(model, sightingsOf(model, outlook.framework, outlook.kind)));
}

/** Once a framework has been followed through the code, this is the quicker test. */
function isKnownToLack(first: Model, outlook: FrameworkOutlook, type: SourceType): boolean {
  const table = tables.get(outlook);
  if (!table || inFirst(first, type, (twin) => table.get(twin) ?? []).length > 0) return false;
  return !claimOn(outlook.framework, type);
}

/** The code that lists the types assignable to a type, abstract ones too, and so would meet a new abstract class. */
export function assignableScans(model: Model, type: SourceType): Node[] {
  const meets = ({ bases }: Scan): boolean => bases.some((base) => isSubtype(type, base));
  return scansOf(model)
    .filter(meets)
    .map(({ test }) => test);
}

interface Scan {
  readonly test: Node;
  readonly bases: readonly TypeSymbol[];
}

const scansOf = memoize((model: Model): readonly Scan[] => {
  const listings = sitesOfWords(model, [...TYPE_LISTS]);
  return unique(listings.map(codeHolder))
    .filter((holder) => !hasToken(holder, "IsAbstract"))
    .flatMap(testedBases)
    .map((test) => ({ test, bases: originsOf(model, [test]).types.map(({ type }) => type.symbol) }));
});
