import { addTo, EMPTY, unique } from "../base/collections.js";
import type { LibraryType } from "./types.js";
import { memoize, once } from "../base/memoize.js";

export interface TypeEntry {
  readonly fullName: string;
  /** Where its source keeps the type. */
  readonly position: number;
  readonly extensionMethods: readonly string[];
  /** The names by which code calls its members that have a `[CallerLineNumber]` parameter. */
  readonly lineTakers?: readonly string[];
}

/** The names in a set of types. Lists are joined by spaces, so that only those in use are taken apart. */
export interface TypeIndex {
  /** Each namespace, with the name and then the position of each of its types. */
  readonly namespaces: readonly (readonly [namespace: string, types: string])[];
  readonly extensions: readonly (readonly [className: string, methods: string])[];
  readonly lineTakers?: readonly string[] | undefined;
}

/** The types of the framework or of one assembly. */
export interface Catalog {
  /** Those that directly hold a type. */
  readonly namespaces: readonly string[];
  /** Undefined also when the type turns out to be unreadable. */
  type(fullName: string): LibraryType | undefined;
  lists(namespace: string, name: string): boolean;
  extensionClasses(methodName: string): readonly string[];
  typesNamed(simpleName: string): readonly string[];
  readonly lineTakers: readonly string[];
}

export function namespaceOf(fullName: string): string {
  return fullName.slice(0, Math.max(fullName.lastIndexOf("."), 0));
}

function nameOf(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf(".") + 1);
}

export function buildIndex(entries: readonly TypeEntry[]): TypeIndex {
  const namespaces = new Map<string, string[]>();
  for (const { fullName, position } of entries)
    addTo(namespaces, namespaceOf(fullName), `${nameOf(fullName)} ${position}`);
  const lineTakers = unique(entries.flatMap((entry) => entry.lineTakers ?? []));
  return {
    lineTakers: lineTakers.length > 0 ? lineTakers : undefined,
    namespaces: [...namespaces].map(([namespace, types]) => [namespace, types.join(" ")]),
    extensions: entries
      .filter(({ extensionMethods }) => extensionMethods.length > 0)
      .map(({ fullName, extensionMethods }) => [fullName, extensionMethods.join(" ")]),
  };
}

export function openCatalog(
  index: TypeIndex,
  read: (fullName: string, position: number) => LibraryType | undefined,
): Catalog {
  const lists = new Map(index.namespaces);
  const positionsIn = memoize((namespace: string) => parsePositions(lists.get(namespace)));
  const extensions = once(() => classesByMethod(index));
  const simpleNames = once(() => typesBySimpleName(index));
  return {
    namespaces: [...lists.keys()],
    lineTakers: index.lineTakers ?? EMPTY,
    type: memoize((fullName: string) => {
      const position = positionsIn(namespaceOf(fullName)).get(nameOf(fullName));
      return position === undefined ? undefined : read(fullName, position);
    }),
    lists: (namespace, name) => lists.has(namespace) && positionsIn(namespace).has(name),
    extensionClasses: (methodName) => extensions().get(methodName) ?? EMPTY,
    typesNamed: (simpleName) => simpleNames().get(simpleName) ?? EMPTY,
  };
}

function parsePositions(list: string | undefined): ReadonlyMap<string, number> {
  const words = list?.split(" ") ?? [];
  const positions = new Map<string, number>();
  for (let word = 0; word < words.length; word += 2)
    positions.set(words[word] ?? "", Number(words[word + 1]));
  return positions;
}

function classesByMethod(index: TypeIndex): Map<string, string[]> {
  const classes = new Map<string, string[]>();
  for (const [className, methods] of index.extensions) {
    for (const method of methods.split(" ")) addTo(classes, method, className);
  }
  return classes;
}

function typesBySimpleName(index: TypeIndex): Map<string, string[]> {
  const types = new Map<string, string[]>();
  for (const [namespace, list] of index.namespaces) {
    for (const name of parsePositions(list).keys()) {
      if (name.includes("+")) continue;
      addTo(types, name.replace(/`.*/, ""), namespace === "" ? name : `${namespace}.${name}`);
    }
  }
  return types;
}
