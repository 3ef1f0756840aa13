import { basename, extname, join, sep } from "node:path";
import type { Disk } from "../disk.js";
import { ancestors } from "../paths.js";
import { compareVersions, isCompatible, parseFramework } from "./frameworks.js";
import { escapeValue, resolveWritten, unescapeValue } from "./wildcards.js";

export interface Place {
  readonly disk: Disk;
  readonly projectFolder: string;
  /** The folder of the file being read, which may be an import. */
  readonly fileFolder: string;
}

/** Nothing stands for a result that we cannot work out. */
type Result = string | number | boolean | undefined;
type StaticFunction = (values: readonly string[], place: Place) => Result;
type Method = (receiver: string, values: readonly string[]) => Result;

const STATIC_FUNCTIONS = new Map<string, StaticFunction>(
  Object.entries<StaticFunction>({
    "msbuild.ensuretrailingslash": ([path = ""]) => withTrailingSlash(path),
    "msbuild.escape": ([text = ""]) => escapeValue(text),
    "msbuild.unescape": ([text = ""]) => unescapeValue(text),
    "msbuild.valueordefault": ([value, fallback]) => value || fallback,
    "msbuild.normalizepath": fullPath,
    "msbuild.normalizedirectory": (parts, place) => withTrailingSlash(fullPath(parts, place)),
    "msbuild.getdirectorynameoffileabove": ([start = "", name = ""], place) =>
      folderAbove(start, name, place),
    "msbuild.getpathoffileabove": ([name = "", start], place) => {
      const folder = folderAbove(start ?? place.fileFolder, name, place);
      return folder && join(folder, name);
    },
    "msbuild.gettargetframeworkidentifier": ([moniker = ""]) =>
      moniker && parseFramework(moniker)?.identifier,
    "msbuild.gettargetframeworkversion": ([moniker = ""]) => parseFramework(moniker)?.version,
    "msbuild.gettargetplatformidentifier": ([moniker = ""]) => moniker && parseFramework(moniker)?.platform,
    "msbuild.istargetframeworkcompatible": ([target = "", candidate = ""]) => {
      if (target === "") return false;
      const [a, b] = [parseFramework(target), parseFramework(candidate)];
      return a && b && isCompatible(a, b);
    },
    "msbuild.versionequals": versionTest((order) => order === 0),
    "msbuild.versionnotequals": versionTest((order) => order !== 0),
    "msbuild.versiongreaterthan": versionTest((order) => order > 0),
    "msbuild.versiongreaterthanorequals": versionTest((order) => order >= 0),
    "msbuild.versionlessthan": versionTest((order) => order < 0),
    "msbuild.versionlessthanorequals": versionTest((order) => order <= 0),
    "system.io.path.combine": (parts) => parts.reduce(combine, ""),
    "system.io.path.getfullpath": fullPath,
    "system.io.path.getdirectoryname": ([path = ""]) => slashed(path).replace(/\/?[^/]*$/, ""),
    "system.io.path.getfilename": ([path = ""]) => slashed(path).split("/").at(-1),
    "system.io.path.getfilenamewithoutextension": ([path = ""]) => basename(slashed(path), extname(path)),
    "system.io.path.directoryseparatorchar": () => sep,
    "system.io.file.exists": (parts, place) =>
      place.disk.find(unescapeValue(fullPath(parts, place))) !== undefined,
    "system.string.isnullorempty": ([text]) => !text,
    "system.string.isnullorwhitespace": ([text]) => !text?.trim(),
    "system.string.copy": ([text]) => text,
    "system.string.concat": (parts) => parts.join(""),
  }),
);

const METHODS = new Map<string, Method>(
  Object.entries<Method>({
    contains: comparing((text, part) => text.includes(part)),
    startswith: comparing((text, part) => text.startsWith(part)),
    endswith: comparing((text, part) => text.endsWith(part)),
    equals: comparing((text, other) => text === other),
    indexof: comparing((text, part) => text.indexOf(part)),
    length: (text) => text.length,
    replace: (text, [from, to = ""]) => (from ? text.split(from).join(to) : undefined),
    substring: (text, [start, length]) => text.slice(Number(start)).slice(0, Number(length ?? Infinity)),
    tolower: (text) => text.toLowerCase(),
    tolowerinvariant: (text) => text.toLowerCase(),
    toupper: (text) => text.toUpperCase(),
    toupperinvariant: (text) => text.toUpperCase(),
    tostring: (text) => text,
    trim: (text, sets) => trimEnd(trimStart(text, sets), sets),
    trimstart: trimStart,
    trimend: trimEnd,
  }),
);

export function callStatic(type: string, name: string, values: readonly string[], place: Place): Result {
  return STATIC_FUNCTIONS.get(`${type}.${name}`.toLowerCase())?.(values, place);
}

export function callMethod(receiver: string, name: string, values: readonly string[]): Result {
  return METHODS.get(name.toLowerCase())?.(receiver, values);
}

function slashed(path: string): string {
  return path.replaceAll("\\", "/");
}

function withTrailingSlash(path: string): string {
  return path === "" || /[\\/]$/.test(path) ? path : path + sep;
}

function combine(path: string, part: string): string {
  return /^([\\/]|[a-z]:)/i.test(part) ? part : withTrailingSlash(path) + part;
}

function fullPath(parts: readonly string[], { projectFolder }: Place): string {
  const written = parts.reduce(combine, "");
  const path = resolveWritten(escapeValue(projectFolder), written);
  return /[\\/]$/.test(written) ? withTrailingSlash(path) : path;
}

function folderAbove(start: string, name: string, place: Place): string {
  const folders = ancestors(resolveWritten(place.projectFolder, unescapeValue(start)));
  return escapeValue(folders.find((folder) => place.disk.find(resolveWritten(folder, name))) ?? "");
}

function versionTest(test: (order: number) => boolean): StaticFunction {
  return ([left = "", right = ""]) => {
    const order = compareVersions(left, right);
    return Number.isNaN(order) ? undefined : test(order);
  };
}

function comparing(compare: (text: string, other: string) => Result): Method {
  return (text, [other = "", comparison]) => {
    if (comparison === undefined) return compare(text, other);
    if (/IgnoreCase$/i.test(comparison)) return compare(text.toLowerCase(), other.toLowerCase());
    return /(Ordinal|Culture)$/i.test(comparison) ? compare(text, other) : undefined;
  };
}

function trimStart(text: string, sets: readonly string[]): string {
  const characters = sets.join("") || " \t\r\n";
  const start = text.split("").findIndex((character) => !characters.includes(character));
  return start < 0 ? "" : text.slice(start);
}

function trimEnd(text: string, sets: readonly string[]): string {
  const characters = sets.join("") || " \t\r\n";
  return text.slice(0, text.split("").findLastIndex((character) => !characters.includes(character)) + 1);
}
