import { projectName, type Reference } from "../projects/project-graph.js";
import type { Evaluation } from "./evaluate.js";
import { isUnknown, UNKNOWN } from "./expand.js";
import { itemsOf, remaining, splitList, type Item } from "./items.js";
import { possibleFiles } from "./paths.js";
import { unescapeValue } from "./wildcards.js";

/** What one build compiles against. Analyzers and build tools bring no types, and are left out. */
export function referencesOf(evaluation: Evaluation): Reference[] {
  const compiled = (type: string): Item[] => remaining(itemsOf(evaluation, type)).filter(bringsTypes);
  const packages = [...compiled("packagereference"), ...compiled("frameworkreference")];
  return [
    ...compiled("projectreference").flatMap((item) =>
      projectPaths(evaluation, item).map((name): Reference =>
        isAliased(item)
          ? { kind: "package", name: aliased(projectName(name), item), flows: flows(item) }
          : { kind: "project", name, flows: flows(item) },
      ),
    ),
    ...packages.map((item): Reference => ({ kind: "package", name: nameOf(item), flows: flows(item) })),
    ...compiled("reference").map((item): Reference => ({
      kind: "assembly",
      name: isAliased(item) ? aliased(assemblyName(item), item) : assemblyName(item),
      flows: false,
    })),
  ];
}

function projectPaths({ properties: { disk, projectPath } }: Evaluation, item: Item): string[] {
  const pathsOf = (written: string): string[] =>
    possibleFiles(disk, projectPath, written).map(({ path }) => path);
  const excluded = item.excludes.filter((written) => !isUnknown(written)).flatMap(pathsOf);
  const found = pathsOf(item.value);
  return found.length > 0 ? found.filter((path) => !excluded.includes(path)) : [nameOf(item)];
}

/** The types of a reference with other aliases than `global` are reached only through `extern alias`. */
function isAliased({ metadata }: Item): boolean {
  return !/(^|,)\s*global\s*(,|$)/.test(metadata("aliases") || "global");
}

/** Under this name it matches no project and no package, and so counts as unread. */
function aliased(name: string, { metadata }: Item): string {
  return `${metadata("aliases")}::${name}`;
}

function nameOf({ value }: Item): string {
  return unescapeValue(value).replaceAll(UNKNOWN, "?");
}

/** Written as `Name, Version=...` or as the path of a library. With a `HintPath`, that file is the assembly. */
function assemblyName(item: Item): string {
  const hinted = item.metadata("hintpath");
  if (/\.(dll|exe)$/i.test(hinted) && !isUnknown(projectName(hinted))) return projectName(hinted);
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
