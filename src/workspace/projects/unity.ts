import { dirname, join, relative, sep } from "node:path";
import type { Disk, Entry } from "../disk.js";
import { extensionOf, isCSharp, isUnityAssembly } from "../file-kinds.js";
import { looseProject } from "./loose-project.js";
import { ancestors, isWithin } from "../paths.js";
import { projectName, type ProjectDraft } from "./project-graph.js";
import { addTo } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";

/** Unity's own assemblies for scripts under no `.asmdef`, with those that each one sees. */
const PREDEFINED: Readonly<Record<string, readonly string[]>> = {
  "Assembly-CSharp-firstpass": [],
  "Assembly-CSharp-Editor-firstpass": ["Assembly-CSharp-firstpass"],
  "Assembly-CSharp": ["Assembly-CSharp-firstpass"],
  "Assembly-CSharp-Editor": [
    "Assembly-CSharp-firstpass",
    "Assembly-CSharp-Editor-firstpass",
    "Assembly-CSharp",
  ],
};
const FIRST_PASS_FOLDERS = ["Plugins", "Standard Assets", "Pro Standard Assets"];

interface Assembly {
  readonly path: string;
  readonly name: string;
  readonly guid?: string | undefined;
  /** Names, or `GUID:` and an id. */
  readonly references: readonly string[];
  readonly autoReferenced: boolean;
  readonly allowsUnsafe: boolean;
}

export function isUnityRoot(disk: Disk, folder: string): boolean {
  const entries = disk.list(folder);
  return ["Assets", "ProjectSettings"].every((name) => entries.some((entry) => entry.name === name));
}

/** One project for each `.asmdef`, and for each of Unity's predefined assemblies that has a script. */
export function readUnityProjects(disk: Disk, files: readonly Entry[]): ProjectDraft[] {
  const definitions = files.filter(({ name }) => isUnityAssembly(name));
  const defined = definitions
    .filter(({ name }) => extensionOf(name) === ".asmdef")
    .map(({ path }) => readAssembly(disk, path));
  const named = (reference: unknown): Assembly | undefined =>
    defined.find(({ name, guid }) => reference === name || reference === `GUID:${guid}`);
  const owners = new Map<string, Assembly | undefined>(defined.map((each) => [dirname(each.path), each]));
  for (const { path } of definitions) {
    if (extensionOf(path) === ".asmref")
      owners.set(dirname(path), named(readJson(disk, path).get("reference")));
  }

  const predefined = memoize((path: string) => predefinedAssembly(path, defined));
  const unityRootOf = memoize((folder: string): string | undefined => {
    if (isUnityRoot(disk, folder)) return folder;
    return dirname(folder) === folder ? undefined : unityRootOf(dirname(folder));
  });
  const assemblyOf = memoize((folder: string): Assembly | undefined => {
    const owner = ancestors(folder).find((each) => owners.has(each));
    if (owner !== undefined) return owners.get(owner);
    const root = unityRootOf(folder);
    return root && isWithin(join(root, "Assets"), folder)
      ? predefined(predefinedPath(root, folder))
      : undefined;
  });

  const sources = new Map<Assembly, Entry[]>(defined.map((assembly) => [assembly, []]));
  for (const file of files) {
    const assembly = isCSharp(file.name) ? assemblyOf(dirname(file.path)) : undefined;
    if (assembly) addTo(sources, assembly, file);
  }
  return [...sources].map(([assembly, entries]) => ({
    facts: {
      ...looseProject(assembly.path),
      kind: "unity",
      assemblyName: assembly.name,
      languageVersion: languageVersionOf(disk, unityRootOf(dirname(assembly.path))),
      // Whether default interface members run hangs on the editor version and the scripting back end.
      oldRuntime: { target: "Unity", certain: false },
      allowsUnsafe: assembly.allowsUnsafe,
      sourceRules: {
        builds: ["Unity"],
        buildsOf: (path) => (assemblyOf(dirname(path)) === assembly ? ["Unity"] : []),
        listingsOf: () => [],
      },
    },
    sources: entries,
    references: ["UnityEngine", ...assembly.references].map((reference) => {
      const target = named(reference);
      return { kind: target ? "project" : "assembly", name: target?.path ?? reference, flows: false };
    }),
    transitive: false,
  }));
}

function readAssembly(disk: Disk, path: string): Assembly {
  const json = readJson(disk, path);
  const name = json.get("name");
  const references = json.get("references");
  const meta = disk.find(`${path}.meta`);
  return {
    path,
    name: typeof name === "string" ? name : projectName(path),
    guid: meta && /^guid:\s*(\w+)/m.exec(disk.read(meta.path)?.text ?? "")?.[1],
    references: Array.isArray(references) ? references.map(String) : [],
    autoReferenced: json.get("autoReferenced") !== false,
    allowsUnsafe: json.get("allowUnsafeCode") === true,
  };
}

function readJson(disk: Disk, path: string): ReadonlyMap<string, unknown> {
  try {
    return new Map(Object.entries(JSON.parse(disk.read(path)?.text ?? "{}")));
  } catch {
    disk.warn({ path, cause: "it is not a JSON object" });
    return new Map();
  }
}

/** Where Unity would put the project file of the predefined assembly for a folder. */
function predefinedPath(root: string, folder: string): string {
  const parts = relative(join(root, "Assets"), folder).split(sep);
  const editor = parts.includes("Editor") ? "-Editor" : "";
  const firstPass = FIRST_PASS_FOLDERS.includes(parts[0] ?? "") ? "-firstpass" : "";
  return join(root, `Assembly-CSharp${editor}${firstPass}.csproj`);
}

function predefinedAssembly(path: string, defined: readonly Assembly[]): Assembly {
  const name = projectName(path);
  const automatic = defined.filter((each) => each.autoReferenced).map((each) => each.name);
  const references = [...(PREDEFINED[name] ?? []), ...automatic];
  return { path, name, references, autoReferenced: false, allowsUnsafe: false };
}

/** Unity 2020.2 brought C# 8, and 2021.2 brought C# 9. */
function languageVersionOf(disk: Disk, root: string | undefined): number {
  const entry = root && disk.find(join(root, "ProjectSettings", "ProjectVersion.txt"));
  const text = entry ? disk.read(entry.path)?.text : undefined;
  const editor = Number(/m_EditorVersion:\s*(\d+\.\d)/.exec(text ?? "")?.[1]);
  if (editor >= 2021.2) return 9;
  return editor >= 2020.2 ? 8 : 7.3;
}
