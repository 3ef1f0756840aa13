import { posix } from "node:path";
import picomatch from "picomatch";
import { listed, projectPaths, readProject, withProject, type ProjectFile } from "./project-file.js";
import { targetFramework, type TargetFramework } from "./target-framework.js";
import type { Tree } from "./tree.js";

/** One project for one target: one run of the compiler. */
export interface Unit {
  readonly key: string;
  readonly assembly: string;
  /** The bytes are in base 64. */
  readonly sources: readonly { readonly path: string; readonly bytes: string }[];
  /** The keys of earlier units, the indirect ones too. */
  readonly references: readonly string[];
  readonly executable: boolean;
  readonly oldRuntime: boolean;
  readonly languageVersion: string;
  readonly nullable: string;
  readonly defines: readonly string[];
  readonly documentation: boolean;
  readonly silenced: readonly string[];
  readonly unsafe: boolean;
  /** Whether it has a `FrameworkReference` to ASP.NET Core. */
  readonly web: boolean;
}

const IMPLICIT_USINGS = [
  "System",
  "System.Collections.Generic",
  "System.IO",
  "System.Linq",
  "System.Net.Http",
  "System.Threading",
  "System.Threading.Tasks",
];

/** Each unit comes after those that it references. A tree with no project is one program. */
export function unitsOf(files: Tree, defines: readonly string[]): Unit[] {
  const tree = withProject(files);
  const units = new Map<string, Unit>();

  function visit(path: string, target: TargetFramework): Unit {
    const key = `${path} ${target.name}`;
    const known = units.get(key);
    if (known) return known;
    const project = readProject(tree, path, { TargetFramework: target.name });
    const direct = includes(project, "ProjectReference")
      .map((include) => resolve(path, include))
      .map((other) => visit(other, nearestTarget(tree, other, target)));
    const references = [...new Set(direct.flatMap((other) => [...other.references, other.key]))];
    const sources = [...sourcesOf(tree, path, project), generatedSource(project)];
    const unit = { key, references, sources, ...settingsOf(project, target, defines) };
    units.set(key, unit);
    return unit;
  }

  for (const path of projectPaths(tree)) for (const target of targetsOf(tree, path)) visit(path, target);
  return [...units.values()];
}

function settingsOf(
  project: ProjectFile,
  target: TargetFramework,
  defines: readonly string[],
): Omit<Unit, "key" | "references" | "sources"> {
  const { properties } = project;
  return {
    assembly: properties.AssemblyName ?? properties.MSBuildProjectName ?? "",
    executable: /exe$/i.test(properties.OutputType ?? ""),
    oldRuntime: target.old,
    languageVersion: properties.LangVersion ?? target.languageVersion,
    nullable: properties.Nullable ?? "disable",
    defines: ["DEBUG", "TRACE", ...target.symbols, ...listed(properties.DefineConstants), ...defines],
    documentation: isOn(properties.GenerateDocumentationFile) || "DocumentationFile" in properties,
    // The SDK silences these two, which are about unified versions of framework assemblies.
    silenced: ["CS1701", "CS1702", ...listed(properties.NoWarn)],
    unsafe: isOn(properties.AllowUnsafeBlocks),
    web: includes(project, "FrameworkReference").includes("Microsoft.AspNetCore.App"),
  };
}

/** Oldest first. */
function targetsOf(tree: Tree, path: string): TargetFramework[] {
  if (!tree.has(path)) throw new Error(`The referenced project ${path} does not exist.`);
  const {
    TargetFrameworks,
    TargetFramework,
    TargetFrameworkVersion = "v4.8",
  } = readProject(tree, path).properties;
  const names = listed(
    TargetFrameworks ?? TargetFramework ?? `net${TargetFrameworkVersion.replace(/\D/g, "")}`,
  );
  return names.map(targetFramework).sort((one, other) => one.rank - other.rank);
}

function nearestTarget(tree: Tree, path: string, wanted: TargetFramework): TargetFramework {
  const targets = targetsOf(tree, path);
  const found =
    targets.findLast((target) => target.rank <= wanted.rank) ?? targets.find((target) => target.old);
  if (!found) throw new Error(`${path} has no target that ${wanted.name} can reference.`);
  return found;
}

function sourcesOf(tree: Tree, path: string, project: ProjectFile): Unit["sources"] {
  const matching = (globs: string | undefined): string[] => {
    const matches = picomatch(listed(globs).map((glob) => resolve(path, glob)));
    return [...tree.keys()].filter((file) => matches(file));
  };
  const byDefault = project.usesSdk && isOn(project.properties.EnableDefaultCompileItems ?? "true");
  const paths = new Set(byDefault ? matching("**/*.cs") : []);
  for (const { kind, attributes } of project.items) {
    if (kind !== "Compile") continue;
    for (const include of listed(attributes.Include)) {
      const found = matching(include);
      if (found.length === 0 && !include.includes("*"))
        throw new Error(`${path} lists ${include}, which does not exist (CS2001).`);
      for (const file of found) paths.add(file);
    }
    for (const file of matching(attributes.Remove ?? attributes.Exclude)) paths.delete(file);
  }
  return [...tree]
    .filter(([file]) => paths.has(file))
    .map(([file, bytes]) => ({ path: file, bytes: bytes.toString("base64") }));
}

/** What the SDK writes for `Using` and `InternalsVisibleTo` items. */
function generatedSource(project: ProjectFile): Unit["sources"][number] {
  const usings = new Set(isOn(project.properties.ImplicitUsings) ? IMPLICIT_USINGS : []);
  for (const { kind, attributes } of project.items) {
    if (kind !== "Using") continue;
    const prefix = attributes.Alias ? `${attributes.Alias} = ` : isOn(attributes.Static) ? "static " : "";
    for (const name of listed(attributes.Include)) usings.add(prefix + name);
    for (const name of listed(attributes.Remove)) usings.delete(name);
  }
  const friends = includes(project, "InternalsVisibleTo");
  const lines = [
    ...[...usings].map((using) => `global using ${using};`),
    ...friends.map((name) => `[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("${name}")]`),
  ];
  return { path: "Project.g.cs", bytes: Buffer.from(lines.join("\n")).toString("base64") };
}

function includes(project: ProjectFile, kind: string): string[] {
  return project.items
    .filter((item) => item.kind === kind)
    .flatMap((item) => listed(item.attributes.Include));
}

function resolve(project: string, relative: string): string {
  return posix.join(posix.dirname(project), relative.replaceAll("\\", "/"));
}

function isOn(value = ""): boolean {
  return ["true", "enable"].includes(value.toLowerCase());
}
