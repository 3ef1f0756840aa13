import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Project } from "../workspace/types.js";
import { memoize } from "./memoize.js";
import { openTable } from "./table.js";
import { namespaceOf, type Catalog } from "./type-index.js";
import type { Library } from "./types.js";

let framework: Catalog | undefined;

function frameworkCatalog(): Catalog {
  const path = createRequire(import.meta.url).resolve("#data/framework.table");
  return openTable(readFileSync(path), path);
}

export const libraryOf = memoize((project: Project): Library => {
  const catalog = (framework ??= frameworkCatalog());
  const namespaces = new Set<string>();
  for (let name of catalog.namespaces) for (; name !== ""; name = namespaceOf(name)) namespaces.add(name);
  return {
    ...catalog,
    complete: project.dependencies.length === 0,
    hasNamespace: (name) => namespaces.has(name),
  };
});
