import type { Node } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { codeHolder } from "../binding/names/locals.js";
import { typeArgumentsOf } from "../binding/names/type-names.js";
import { groupBy } from "../../base/collections.js";
import type { Model } from "../model.js";
import { nameOf, receiverOf, simpleNameOf, wholeNameOf } from "../../syntax/tree/queries.js";
import type { SourceType } from "../symbols/symbols.js";
import { sitesOfWords } from "../uses/uses.js";
import { argumentValues, callNamedBy } from "./callers.js";
import { formatBuiltBy, asObserver } from "./formats.js";
import type { Observer } from "./observer.js";
import { originsOf, Search, type Subject } from "./origins.js";
import { constantText, flagsOf, isReflection } from "./reflection-calls.js";
import { sortOf, tabulate, type Sighting } from "./sightings.js";
import { listedProject } from "./type-lists.js";
import { memoizeIn } from "../../base/memoize.js";

/** The requests for members that are of one sort. Their `Type`s have yet to be traced. */
export interface Reflection {
  readonly observer: Observer;

  readonly requests: readonly Request[];
}

interface Request {
  readonly observer: Observer;
  readonly site: Node;
  readonly subjects: readonly Subject[];
}

const METHODS: Record<Observer["sees"], readonly string[]> = {
  fields: [
    "GetField",
    "GetFields",
    "GetRuntimeField",
    "GetRuntimeFields",
    "GetDeclaredField",
    "DeclaredFields",
    "OffsetOf",
  ],
  properties: [
    "GetProperty",
    "GetProperties",
    "GetRuntimeProperty",
    "GetRuntimeProperties",
    "GetDeclaredProperty",
    "DeclaredProperties",
  ],
  both: ["GetMember", "GetMembers", "DeclaredMembers", "FindMembers", "InvokeMember"],
};

/** What reflection asks for. `setters` is the part of `properties` whose file also cares whether one can be set. */
export type Interest = Observer["sees"] | "setters";

/** The code that asks a `Type` for members of one sort. */
export const reflections = memoizeIn((model: Model, interest: Interest): readonly Reflection[] => {
  const sees = interest === "setters" ? "properties" : interest;
  const sites = sitesOfWords(
    model,
    METHODS[sees],
    interest === "setters" ? /CanWrite|SetMethod|SetValue/ : undefined,
  );
  const all = [
    ...sites.flatMap((site) => reflectionAt(model, site, sees) ?? []),
    ...(sees === "fields" ? namedLookups(model) : []),
  ];
  const sorts = [...groupBy(all, ({ observer }) => sortOf(observer)).values()];
  return sorts.flatMap((requests) => (requests[0] ? { observer: requests[0].observer, requests } : []));
});

/** The observers that some requests are for each type that they reach. */
export const reachOf = memoizeIn((model: Model, { requests }: Reflection) => {
  const search = new Search(model);
  const traced = requests.map((request) => trace(model, request, search));
  const table = tabulate(model, traced);
  const open = traced.flatMap(({ sweeps }) => sweeps);
  return (type: SourceType): readonly Observer[] =>
    table.get(type) ??
    open.filter(({ project }) => !project || project === type.project).map(({ observer }) => observer);
});

/** An observer that may be given any type of a project, or of the workspace. */
interface Sweep {
  readonly observer: Observer;
  readonly project?: Project;
}

function trace(
  model: Model,
  { observer, site, subjects }: Request,
  search: Search,
): Sighting & { sweeps: Sweep[] } {
  const { types, listings } =
    observer.name === undefined ? search.trace(subjects) : originsOf(model, subjects);
  const { text } = codeHolder(site);
  const perhaps = { ...observer, certain: false };
  const sweeps = listings
    .filter(({ isWhole }) => isWhole && !text.includes("IsLiteral"))
    .map(({ call }) => ({
      observer: { ...perhaps, onlyMarked: observer.onlyMarked || /Attribute|IsDefined/.test(text) },
      project: listedProject(model, call),
    }));
  // A lookup that cannot be traced may mean any field of its name.
  const meansAny =
    observer.name !== undefined &&
    observer.sees !== "properties" &&
    (types.length === 0 || listings.length > 0);
  return { observer, origins: types, sweeps: meansAny ? [{ observer: perhaps }] : sweeps };
}

function reflectionAt(model: Model, site: Node, sees: Observer["sees"]): Request | undefined {
  const receiver = receiverOf(site);
  if (!receiver || !isReflection(model, site, receiver)) return undefined;
  const call = callNamedBy(site);
  const args = call ? argumentValues(call) : [];
  const owners = args.flatMap((each) => ownerNamedBy(model, each) ?? []);
  const subjects = [...subjectsOf(model, site, receiver, args), ...owners];
  // What a known serializer's own reflection takes is told by its rules.
  const format = formatBuiltBy(site.project);
  const observer = format
    ? asObserver(format, "serializer", site, "inspects it")
    : observerAt(model, site, sees, args);
  return { observer, site, subjects };
}

function observerAt(model: Model, site: Node, sees: Observer["sees"], args: readonly Node[]): Observer {
  const takesName = !site.text.endsWith("s");
  const name = takesName ? args.map((each) => constantText(model, each)).find(Boolean) : undefined;
  const { written, mayHave } = flagsOf(model, args);
  const filter = filterOf(callNamedBy(site) ?? wholeNameOf(site));
  return {
    kind: "reflection",
    sees,
    seesPrivate:
      (/Declared|Runtime\w+s$/.test(site.text) || mayHave("NonPublic")) &&
      !/(?<!!)\b\w+\.IsPublic/.test(filter),
    seesStatic: written === "" || mayHave("Static"),
    onlyMarked: filter
      .split("&&")
      .some((test) => /Attribute|IsDefined/.test(test) && !/!(?!=)|==|is null/.test(test)),
    name,
    certain: true,
    place: site,
    description:
      name === undefined ? `${site.text} looks at its members` : `${site.text} looks up ${name} by name`,
  };
}

/** Other ways to reach a field by its name, each with what its call or attribute reads like. */
const NAMED_LOOKUPS: readonly (readonly [string, RegExp])[] = [
  ["Field", /\b(Expression|AccessTools)\.Field\(/],
  ["PropertyOrField", /\.PropertyOrField\(/],
  ["HasField", /\.HasField\(/],
  ["UnsafeAccessor", /UnsafeAccessorKind\.(Static)?Field/],
];

/** They have no `Type` to trace, and so may mean any field of the name. */
function namedLookups(model: Model): Request[] {
  return NAMED_LOOKUPS.flatMap(([word, written]) =>
    sitesOfWords(model, [word], written).flatMap((site) => {
      const call = callNamedBy(site);
      if (!call || !written.test(call.text)) return [];
      // An accessor with no `Name` stands for the field that has its own.
      const own = call.kind === "attribute" ? nameOf(call.parent?.parent?.get("name")) : undefined;
      const name =
        argumentValues(call)
          .map((each) => constantText(model, each))
          .findLast(Boolean) ?? own;
      const description = `${word} looks up ${name} by name`;
      const observer: Observer = {
        kind: "reflection",
        sees: "fields",
        seesPrivate: true,
        name,
        certain: false,
        place: site,
        description,
      };
      return name ? { observer, site, subjects: [] } : [];
    }),
  );
}

/** `Marshal.OffsetOf` and `TypeDescriptor.GetProperties` take their subject as an argument. */
function subjectsOf(model: Model, site: Node, receiver: Node, args: readonly Node[]): Subject[] {
  if (bind(model, receiver).kind !== "type") return [receiver];
  const types = typeArgumentsOf(model, simpleNameOf(site));
  return types.length ? types.map((type) => ({ type, at: site })) : args.slice(0, 1);
}

/** `nameof(Shape.Size)` tells whose member is meant. */
function ownerNamedBy(model: Model, argument: Node): Subject | undefined {
  const [operand] = argument.get("function")?.text === "nameof" ? argumentValues(argument) : [];
  const binding = operand && bind(model, operand);
  return binding?.kind === "member" ? { type: binding.owner, at: argument } : undefined;
}

/** The test of a `Where` that the members go straight into, if all of its parts must hold. */
function filterOf({ parent }: Node): string {
  const test = nameOf(parent) === "Where" ? (parent?.parent?.get("arguments")?.text ?? "") : "";
  return test.includes("||") ? "" : test;
}
