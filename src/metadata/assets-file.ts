import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isNet5OrLater, parseFramework } from "../workspace/msbuild/frameworks.js";

/** What a NuGet restore recorded in `project.assets.json`, over all targets. */
export interface Assets {
  /** Package ids, in lower case. */
  readonly packages: ReadonlySet<string>;
  /** The assemblies that the project is compiled against, with those of the newest target first. */
  readonly assemblies: readonly string[];
  /** Shared frameworks, such as `Microsoft.AspNetCore.App`. */
  readonly frameworks: readonly string[];
  /** Whether the restore could not find a package, or the package has been deleted since. */
  readonly lacksPackages: boolean;
  /** Whether a package brings types as source files or under an extern alias. Neither is read. */
  readonly hasOtherTypes: boolean;
}

/** NU1100 to NU1199 say that a package could not be resolved. */
const UNRESOLVED_PACKAGE = /^NU11\d\d$/;

/** Undefined when the file is missing or is no assets file. */
export function readAssets(path: string): Assets | undefined {
  const root = readJson(path);
  if (!isObject(field(root, "targets"))) return undefined;
  const packages = packagesIn(field(root, "targets"));
  const folders = entries(field(root, "packageFolders")).map(([folder]) => folder);
  const assemblies = packages.flatMap(([key, entry]) => {
    const packagePath = text(field(field(field(root, "libraries"), key), "path")) || key.toLowerCase();
    return compileAssemblies(entry).map((file) => locate(folders, packagePath, file));
  });
  const hasUnresolved = entries(field(root, "logs")).some(
    ([, log]) => field(log, "level") === "Error" && UNRESOLVED_PACKAGE.test(text(field(log, "code"))),
  );
  return {
    packages: new Set(packages.map(([key]) => key.replace(/\/.*/, "").toLowerCase())),
    assemblies: [...new Set(assemblies)].filter((assembly) => assembly !== undefined),
    frameworks: frameworksIn(root),
    lacksPackages: hasUnresolved || assemblies.includes(undefined),
    hasOtherTypes: packages.some(([, entry]) => hasOtherTypes(entry)),
  };
}

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}

function field(value: unknown, name: string): unknown {
  return isObject(value) ? value[name] : undefined;
}

function text(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function entries(value: unknown): [string, unknown][] {
  return isObject(value) ? Object.entries(value) : [];
}

/** A target such as `net8.0/win-x64` repeats `net8.0` with other run-time files. */
function packagesIn(targets: unknown): [key: string, entry: unknown][] {
  return entries(targets)
    .filter(([target]) => !target.includes("/"))
    .sort(([left], [right]) => modernVersion(right) - modernVersion(left))
    .flatMap(([, libraries]) => entries(libraries))
    .filter(([, entry]) => field(entry, "type") === "package");
}

function modernVersion(target: string): number {
  const framework = parseFramework(target);
  return framework && isNet5OrLater(framework) ? parseInt(framework.version) : 0;
}

/** NuGet writes `_._` for a package that gives the compiler nothing. */
function compileAssemblies(entry: unknown): string[] {
  return entries(field(entry, "compile"))
    .filter(([file, properties]) => !file.endsWith("_._") && !isAliased(properties))
    .map(([file]) => file);
}

function isAliased(properties: unknown): boolean {
  const aliases = field(properties, "aliases");
  return typeof aliases === "string" && !/(^|,)\s*global\s*(,|$)/.test(aliases);
}

function hasOtherTypes(entry: unknown): boolean {
  return (
    entries(field(entry, "compile")).some(([, properties]) => isAliased(properties)) ||
    entries(field(entry, "contentFiles")).some(
      ([file, properties]) => field(properties, "buildAction") === "Compile" && /\.cs(\.pp)?$/.test(file),
    )
  );
}

function locate(folders: readonly string[], packagePath: string, file: string): string | undefined {
  return folders.map((folder) => join(folder, packagePath, file)).find((path) => existsSync(path));
}

/** The project's own, and those that come with a package or a referenced project. */
function frameworksIn(root: unknown): string[] {
  const own = entries(field(field(root, "project"), "frameworks"))
    .flatMap(([, target]) => entries(field(target, "frameworkReferences")))
    .map(([name]) => name);
  const inherited = entries(field(root, "targets"))
    .flatMap(([, libraries]) => entries(libraries))
    .flatMap(([, entry]) => entries(field(entry, "frameworkReferences")))
    .map(([, name]) => text(name));
  return [...own, ...inherited];
}
