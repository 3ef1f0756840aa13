import { dirname } from "node:path";
import { uniqueBy } from "../../base/collections.js";
import type { Disk, Entry } from "../disk.js";
import { extensionOf, isProjectFile, isSolution } from "../file-kinds.js";
import { fieldOf, parseJson } from "../json.js";
import { resolveWritten } from "../msbuild/wildcards.js";
import { parseXml, type Element } from "../msbuild/xml.js";
import { isWarning } from "../read-text.js";
import type { Target } from "../targets.js";
import type { Solution, TextFile, Warning } from "../types.js";

/** The solutions among some files, and those in the root even where git ignores them. */
export function readSolutions(
  disk: Disk,
  root: string,
  files: readonly Entry[],
  targets: readonly Target[],
): Solution[] {
  const entries = [...files, ...disk.list(root)].filter(
    ({ name, isFolder }) => !isFolder && isSolution(name),
  );
  return uniqueBy(entries, ({ realPath }) => realPath).flatMap(({ path, realPath }) => {
    const file = disk.read(path);
    const listed = file ? solutionProjects(file) : [];
    if (isWarning(listed)) {
      disk.warn(listed);
      return [];
    }
    const isTarget = targets.some((each) => each.kind === "solution" && each.entry.realPath === realPath);
    return { path, projects: listed.map((project) => disk.find(project)?.path ?? project), isTarget };
  });
}

/** The paths of the C# projects that a `.sln`, `.slnx` or `.slnf` lists. */
export function solutionProjects(solution: TextFile): string[] | Warning {
  if (extensionOf(solution.path) === ".slnf") return listedInFilter(solution);
  const written = extensionOf(solution.path) === ".slnx" ? listedInXml(solution) : listedInText(solution);
  if (isWarning(written)) return written;
  return written.filter(isProjectFile).map((path) => resolveWritten(dirname(solution.path), path));
}

/** A filter names its solution from its own folder, and the projects from the solution's. */
function listedInFilter({ path, text }: TextFile): string[] | Warning {
  const solution = fieldOf(parseJson(text), "solution");
  const [written, projects] = [fieldOf(solution, "path"), fieldOf(solution, "projects")];
  if (typeof written !== "string" || !Array.isArray(projects))
    return {
      path,
      cause: "it is not a solution filter, which is JSON with solution.path and solution.projects",
    };
  const folder = dirname(resolveWritten(dirname(path), written));
  return projects.map((project) => resolveWritten(folder, String(project))).filter(isProjectFile);
}

function listedInText({ path, text }: TextFile): string[] | Warning {
  const projects = [
    ...text.matchAll(/^[ \t]*Project\("[^"\r\n]*"\)\s*=\s*"[^"\r\n]*"\s*,\s*"([^"\r\n]*)"/gim),
  ];
  if (projects.length === 0 && !/Visual Studio Solution File/i.test(text)) {
    return { path, cause: "it is not a solution file" };
  }
  return projects.map(([, written = ""]) => written);
}

function listedInXml(solution: TextFile): string[] | Warning {
  const root = parseXml(solution, "Solution");
  return isWarning(root) ? root : projectPaths(root);
}

function projectPaths(element: Element): string[] {
  if (element.name === "project") return [element.attributes.get("path") ?? ""];
  return element.children.flatMap(projectPaths);
}
