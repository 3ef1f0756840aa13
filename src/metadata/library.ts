import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Project } from "../workspace/types.js";
import { readAssets, type Assets } from "./assets-file.js";
import { openPackages } from "./packages.js";
import { openTable } from "./table.js";
import { namespaceOf, type Catalog } from "./type-index.js";
import type { Library } from "./types.js";
import { memoize, once } from "../base/memoize.js";
import { parseFramework } from "../workspace/msbuild/frameworks.js";

/** A platform such as `-android` brings types of its own. Plain `-windows` does not: WPF and Windows Forms are dependencies. */
const TABLE_PLATFORMS = new Set(["", "browser", "wasi", "windows", "windows7.0"]);
const TABLE_FRAMEWORKS = new Set([
  "microsoft.netcore.app",
  "microsoft.aspnetcore.app",
  "netstandard.library",
]);

const framework = once(() => {
  const path = createRequire(import.meta.url).resolve("#data/framework.table");
  return openTable(readFileSync(path), path);
});

const assetsOf = memoize((project: Project) =>
  project.assetsFile ? readAssets(project.assetsFile) : undefined,
);

const namespacesOf = memoize((catalog: Catalog): ReadonlySet<string> => {
  const namespaces = new Set<string>();
  for (const innermost of catalog.namespaces) {
    for (let name = innermost; name !== "" && !namespaces.has(name); name = namespaceOf(name))
      namespaces.add(name);
  }
  return namespaces;
});

/** The framework's types, and then those of the project's packages. Nothing is read until it is needed. */
export const libraryOf = memoize((project: Project): Library => {
  const packages = once(() => openPackages(project.caches, assetsOf(project)?.assemblies ?? []));
  const knowsSources = once(() => knowsEverySource(project));
  const fromBoth = (list: (catalog: Catalog) => readonly string[]): readonly string[] => {
    const [shared, own] = [list(framework()), list(packages())];
    return shared.length > 1 || own.length > 0 ? [...new Set([...shared, ...own])] : shared;
  };
  const namespaceNames = once(
    () =>
      new Set(
        fromBoth(({ namespaces }) => namespaces)
          .join(".")
          .split("."),
      ),
  );
  return {
    get complete() {
      return knowsSources() && packages().isReadable();
    },
    type: memoize((fullName: string) => framework().type(fullName) ?? packages().type(fullName)),
    lists: (namespace, name) => framework().lists(namespace, name) || packages().lists(namespace, name),
    hasNamespace: (name) => namespacesOf(framework()).has(name) || namespacesOf(packages()).has(name),
    lineTakers: () => packages().lineTakers,
    hasNamespaceNamed: (name) => namespaceNames().has(name),
    extensionClasses: memoize((name: string) => fromBoth((catalog) => catalog.extensionClasses(name))),
    typesNamed: memoize((name: string) => fromBoth((catalog) => catalog.typesNamed(name))),
  };
});

/** False when `dotnet restore` would make more types known. A project with nothing to restore counts as restored. */
export function isRestored(project: Project): boolean {
  if (project.kind !== "sdk" || project.assetsFile === undefined) return true;
  const assets = assetsOf(project);
  return assets ? !assets.lacksPackages : project.dependencies.length === 0;
}

function knowsEverySource(project: Project): boolean {
  if (project.kind === "old-style" || project.kind === "unity") return false;
  const assets = assetsOf(project);
  if (assets && (assets.lacksPackages || assets.hasOtherTypes)) return false;
  return tableCovers(project, assets) && project.dependencies.every((name) => isSettled(name, project));
}

function tableCovers(project: Project, assets: Assets | undefined): boolean {
  if (project.kind === "sdk" && project.targetFrameworks.length === 0) return false;
  if (assets?.frameworks.some((name) => !TABLE_FRAMEWORKS.has(name.toLowerCase()))) return false;
  return project.targetFrameworks.every((target) => {
    const { identifier = ".NETFramework" } = parseFramework(target) ?? {};
    const [, platform = ""] = target.toLowerCase().split("-");
    return identifier !== ".NETFramework" && TABLE_PLATFORMS.has(platform);
  });
}

/** A package that only a referenced project's restore lists is private to that project, and gives this one no types. */
function isSettled(dependency: string, project: Project): boolean {
  const id = dependency.toLowerCase();
  if (TABLE_FRAMEWORKS.has(id)) return true;
  const assets = assetsOf(project);
  if (!assets) return false;
  return (
    assets.packages.has(id) || [...project.references].some((other) => assetsOf(other)?.packages.has(id))
  );
}
