import { dirname } from "node:path";
import { extensionOf, isProjectFile } from "../file-kinds.js";
import { resolveWritten } from "../msbuild/wildcards.js";
import { parseXml, type Element } from "../msbuild/xml.js";
import { isWarning } from "../read-text.js";
import type { TextFile, Warning } from "../types.js";

/** The paths of the C# projects that a `.sln` or `.slnx` lists. */
export function solutionProjects(solution: TextFile): string[] | Warning {
  const written = extensionOf(solution.path) === ".slnx" ? listedInXml(solution) : listedInText(solution);
  if (isWarning(written)) return written;
  return written.filter(isProjectFile).map((path) => resolveWritten(dirname(solution.path), path));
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
