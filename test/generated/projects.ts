import { resolve, sep } from "node:path";
import type { Project, Workspace } from "../../src/workspace/types.js";
import { withProject } from "../harness/project-file.js";
import { treeOf, type Tree } from "../harness/tree.js";
import { memoryWorkspace } from "../memory-workspace.js";
import type { Program } from "./program.js";

/** A program of two projects has its files in these folders. */
export const [LIBRARY, APPLICATION] = ["Lib", "App"];

function isSplit({ files }: Program): boolean {
  return Object.keys(files).some((path) => path.startsWith(`${APPLICATION}/`));
}

/** The files with their projects, for the compiler. */
export function treeWithProjects(program: Program): Tree {
  const Nullable = program.nullable ? "enable" : "disable";
  // The order of the files is that of a partial record's members, so every version must have the same.
  const files = Object.fromEntries(
    Object.entries(program.files).sort(([one], [other]) => (one < other ? -1 : 1)),
  );
  if (!isSplit(program)) return withProject(treeOf(files), { Nullable });
  const projectText = (output: string, items: string): string =>
    `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework><OutputType>${output}</OutputType>` +
    `<Nullable>${Nullable}</Nullable></PropertyGroup><ItemGroup>${items}</ItemGroup></Project>\n`;
  return treeOf({
    ...files,
    [`${LIBRARY}/${LIBRARY}.csproj`]: projectText("Library", ""),
    [`${APPLICATION}/${APPLICATION}.csproj`]: projectText(
      "Exe",
      `<ProjectReference Include="../${LIBRARY}/${LIBRARY}.csproj" />`,
    ),
  });
}

/** The same for the codemods. */
export function workspaceOf(program: Program): Workspace {
  const nullable = program.nullable ? "enable" : "disable";
  const whole = memoryWorkspace(program.files, { kind: "sdk", targetFrameworks: ["net10.0"], nullable });
  const [settings] = whole.projects;
  if (!settings || !isSplit(program)) return whole;
  const projectIn = (name: string, references: readonly Project[]): Project => ({
    ...settings,
    path: resolve(whole.root, name, `${name}.csproj`),
    assemblyName: name,
    references: new Set(references),
  });
  const library = projectIn(LIBRARY, []);
  const application = projectIn(APPLICATION, [library]);
  const isInLibrary = (path: string): boolean => path.startsWith(resolve(whole.root, LIBRARY) + sep);
  return {
    ...whole,
    projects: [application, library],
    files: whole.files.map((file) => ({
      ...file,
      projects: [isInLibrary(file.path) ? library : application],
    })),
  };
}
