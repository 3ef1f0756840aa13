import { basename, dirname, extname, sep } from "node:path";
import type { Disk } from "../disk.js";
import { evaluateCondition, type Truth } from "./condition.js";
import { expand, UNKNOWN, type Scope } from "./expand.js";
import { escapeValue } from "./wildcards.js";

const MAX_POSSIBILITIES = 16;

/** What only the machine that builds can tell. */
const MACHINE_PROPERTY = /^(os|msbuild\w+|netcoresdk\w+|visualstudioversion|vstoolspath|nugetpackageroot)$/;

/**
 * The properties of one build, by name in lower case. Each has a list of possible values,
 * since an assignment under an unknown condition may or may not happen.
 */
export interface Properties {
  readonly disk: Disk;
  readonly projectPath: string;
  /** Set from outside: a project cannot assign them. */
  readonly globals: ReadonlyMap<string, string>;
  readonly values: Map<string, readonly string[]>;
  /** Whether a property that nothing sets is unknown, as the command line, the environment or a package may set it. */
  readonly doubtsUnset?: boolean;
  /** The property being assigned. It is spared that doubt, so that a default for it holds. */
  readonly assigning?: string;
}

export function valuesOf({ globals, values }: Properties, name: string): readonly string[] {
  const global = globals.get(name);
  return global === undefined ? (values.get(name) ?? [""]) : [global];
}

export function assign(properties: Properties, name: string, values: readonly string[], truth: Truth): void {
  if (truth === false) return;
  const possible = [...new Set(truth === true ? values : [...values, ...valuesOf(properties, name)])];
  properties.values.set(name, possible.length > MAX_POSSIBILITIES ? [UNKNOWN] : possible);
}

export function assignDefault(properties: Properties, name: string, value: string): void {
  const values = valuesOf(properties, name).map((each) => each || value);
  assign(properties, name, values, true);
}

/** Every value that a text in `file` may expand to. */
export function possibleValues(properties: Properties, file: string, text: string): string[] {
  if (!text.includes("$(")) return [text];
  return outcomes(properties, file, (scope) => expand(text, scope)) ?? [UNKNOWN];
}

export function truthOf(
  properties: Properties,
  file: string,
  condition?: string,
  doubtSwitches = false,
): Truth {
  if (condition === undefined) return true;
  const [truth = "unknown", ...others] =
    outcomes(properties, file, (scope) => evaluateCondition(condition, scope, doubtSwitches)) ?? [];
  return others.length > 0 ? "unknown" : truth;
}

/** Computes once for each combination of the possible values that the computation reads. */
function outcomes<T>(properties: Properties, file: string, compute: (scope: Scope) => T): T[] | undefined {
  const { disk, projectPath, globals, values, doubtsUnset, assigning } = properties;
  const place = { disk, projectFolder: dirname(projectPath), fileFolder: dirname(file) };
  const results = new Set<T>();
  const combinations = [new Map<string, string>()];
  for (const chosen of combinations) {
    const property = (name: string): string | undefined => {
      const known = globals.get(name) ?? chosen.get(name) ?? reservedProperty(name, projectPath, file);
      if (known !== undefined) return known;
      const [first, ...others] = values.get(name) ?? [];
      if (first === undefined)
        return MACHINE_PROPERTY.test(name) || (doubtsUnset && name !== assigning) ? UNKNOWN : undefined;
      for (const other of others) combinations.push(new Map(chosen).set(name, other));
      if (others.length > 0) chosen.set(name, first);
      return first;
    };
    results.add(compute({ ...place, property }));
    if (combinations.length > MAX_POSSIBILITIES) return undefined;
  }
  return [...results];
}

function reservedProperty(name: string, projectPath: string, file: string): string | undefined {
  if (!name.startsWith("msbuild")) return undefined;
  const [, owner, part] = /^msbuild(project|thisfile)(\w*)$/.exec(name) ?? [];
  if (owner === undefined) return undefined;
  const path = escapeValue(owner === "project" ? projectPath : file);
  switch (part) {
    case "":
    case "file":
      return basename(path);
    case "name":
      return basename(path, extname(path));
    case "extension":
      return extname(path);
    case "fullpath":
      return path;
    case "directory":
      return owner === "project" ? dirname(path) : dirname(path) + sep;
    default:
      return undefined;
  }
}
