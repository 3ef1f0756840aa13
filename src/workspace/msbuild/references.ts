import { dirname } from "node:path";
import { projectName, type Reference } from "../projects/project-graph.js";
import type { Evaluation } from "./evaluate.js";
import { isUnknown, UNKNOWN } from "./expand.js";
import { itemsOf, remaining, splitList, type Item } from "./items.js";
import { escapeValue, matchingFiles, resolveWritten, unescapeValue } from "./wildcards.js";

/** What one build compiles against. Analyzers and build tools bring no types, and are left out. */
export function referencesOf(evaluation: Evaluation): Reference[] {
  const compiled = (type: string): Item[] => remaining(itemsOf(evaluation, type)).filter(bringsTypes);
  const packages = [...compiled("packagereference"), ...compiled("frameworkreference")];
  return [
    ...compiled("projectreference").flatMap((item) =>
      projectPaths(evaluation, item).map((name): Reference => ({
        kind: "project",
        name,
        flows: flows(item),
      })),
    ),
    ...packages.map((item): Reference => ({ kind: "package", name: nameOf(item), flows: flows(item) })),
    ...compiled("reference").map((item): Reference => ({
      kind: "assembly",
      name: assemblyName(item),
      flows: false,
    })),
  ];
}

function projectPaths({ properties }: Evaluation, item: Item): string[] {
  const pattern = resolveWritten(escapeValue(dirname(properties.projectPath)), item.value);
  const found = isUnknown(pattern) ? [] : matchingFiles(properties.disk, pattern);
  return found.length > 0 ? found.map(({ path }) => path) : [nameOf(item)];
}

function nameOf({ value }: Item): string {
  return unescapeValue(value).replaceAll(UNKNOWN, "?");
}

/** Written as `Name, Version=...` or as the path of a library. */
function assemblyName(item: Item): string {
  const name = nameOf(item).replace(/,.*/s, "").trim();
  return /\.(dll|exe)$/i.test(name) ? projectName(name) : name;
}

function namesCompileAssets(list: string): boolean {
  return splitList(list.toLowerCase()).some((asset) => asset === "all" || asset === "compile");
}

function bringsTypes({ metadata }: Item): boolean {
  return (
    metadata("referenceoutputassembly").toLowerCase() !== "false" &&
    namesCompileAssets(metadata("includeassets") || "all") &&
    !namesCompileAssets(metadata("excludeassets"))
  );
}

function flows({ metadata }: Item): boolean {
  return !namesCompileAssets(metadata("privateassets"));
}
