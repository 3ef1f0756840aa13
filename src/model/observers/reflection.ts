import { groupBy } from "../../base/collections.js";
import { memoizeIn } from "../../base/memoize.js";
import { hasToken } from "../../syntax/tree/tokens.js";
import type { Project } from "../../workspace/types.js";
import { codeHolder } from "../binding/names/locals.js";
import type { Model } from "../model.js";
import type { SourceType } from "../symbols/symbols.js";
import { memberRequests, type MemberInterest, type Request } from "./requests/members.js";
import { namedFieldRequests } from "./requests/named-fields.js";
import { baseRequests, declarerRequests, interfaceRequests } from "./requests/types.js";
import type { Framework } from "./frameworks/framework.js";
import { serializersExtendedAt } from "./frameworks/packages.js";
import type { Observer } from "./observer.js";
import { originsOf, Search } from "./origins.js";
import { sortOf, tabulate, type Hold, type Sighting } from "./sightings.js";
import { listedProject, nameFilterIn } from "./type-lists.js";
import { namedMethodRequests } from "./requests/named-methods.js";

/** The requests that are of one sort. Their `Type`s have yet to be traced. */
export interface Reflection {
  readonly observer: Observer;
  readonly requests: readonly Request[];
}

/** What reflection asks for: members of a kind, the base, the interfaces, or the type that declares a member. */
export type Interest = MemberInterest | "base" | "interfaces" | "declarer";

/** The code in the workspace that asks for one sort of thing. */
export const reflections = memoizeIn((model: Model, interest: Interest): readonly Reflection[] => {
  const sorts = [...groupBy(requestsFor(model, interest), ({ observer }) => sortOf(observer)).values()];
  return sorts.flatMap((requests) => (requests[0] ? { observer: requests[0].observer, requests } : []));
});

function requestsFor(model: Model, interest: Interest): Request[] {
  switch (interest) {
    case "base":
      return baseRequests(model);
    case "interfaces":
      return interfaceRequests(model);
    case "declarer":
      return declarerRequests(model);
    case "field":
      return [...memberRequests(model, interest), ...namedFieldRequests(model)];
    case "member":
      return [...memberRequests(model, interest), ...namedMethodRequests(model)];
    default:
      return memberRequests(model, interest);
  }
}

/** The observers that some requests are for each type that they reach. */
export const reachOf = memoizeIn((model: Model, { requests }: Reflection) => {
  const search = new Search(model);
  const traced = requests.map((request) => trace(model, request, search));
  const table = tabulate(model, traced);
  const sweeps = traced.flatMap((each) => each.sweeps);
  return (type: SourceType): readonly Hold[] => [
    ...(table.get(type) ?? []),
    ...sweeps
      .filter(({ project, picks }) => (!project || project === type.project) && (picks?.(type.name) ?? true))
      .map(({ observer, calledBy }) => ({ observer, isInherited: false, calledBy })),
  ];
});

/** An observer that may be given any type of a project, or of the workspace, whose name passes a test. */
interface Sweep {
  readonly observer: Observer;
  readonly project?: Project;
  readonly picks?: (name: string) => boolean;
  readonly calledBy?: Framework;
}

function trace(
  model: Model,
  { observer, site, subjects }: Request,
  search: Search,
): Sighting & { sweeps: Sweep[] } {
  const isNamed = observer.views.some(({ name }) => typeof name === "string") || !!observer.inquiry?.name;
  const { types, listings } = isNamed ? originsOf(model, subjects) : search.trace(subjects);
  const perhaps = { ...observer, certain: false };
  const callers = serializersExtendedAt(model, site);
  if (callers.length > 0)
    return { observer, origins: types, sweeps: callers.map((calledBy) => ({ observer: perhaps, calledBy })) };
  // A lookup that cannot be traced may mean anything of its name.
  if (observer.through || (isNamed && types.length === 0 && listings.length === 0))
    return { observer, origins: [], sweeps: [{ observer: perhaps }] };
  const holder = codeHolder(site);
  const asksForMarks = ["IsDefined", "GetCustomAttribute", "GetCustomAttributes"].some((word) =>
    hasToken(holder, word),
  );
  const views = observer.views.map((view) => (asksForMarks && !isNamed ? { ...view, marks: /./ } : view));
  const sweeps = listings.flatMap(({ call, isDirect }): Sweep[] => {
    const picks = nameFilterIn(codeHolder(call));
    // Code that asks for `IsLiteral` is after constants.
    const isSwept = isNamed || ((isDirect || !!picks) && !hasToken(holder, "IsLiteral"));
    return isSwept ? [{ observer: { ...perhaps, views }, project: listedProject(model, call), picks }] : [];
  });
  return { observer, origins: types, sweeps };
}
