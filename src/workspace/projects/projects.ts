import { dirname, isAbsolute } from "node:path";
import { byPath, type Disk, type Entry } from "../disk.js";
import { isProjectFile, isSolution } from "../file-kinds.js";
import { projectReader } from "../msbuild/project.js";
import { linkProjects, type ProjectDraft } from "./project-graph.js";
import { isWarning } from "../read-text.js";
import { solutionProjects } from "./solution.js";
import type { Project } from "../types.js";
import { isUnityRoot, readUnityProjects } from "./unity.js";
import type { Caches } from "../cache.js";

/** The projects among these files, those that they refer to, and those that a solution in the root lists. */
export function readProjects(
  disk: Disk,
  root: string,
  files: readonly Entry[],
  caches: Caches,
): Map<Project, readonly Entry[]> {
  const readProject = projectReader(disk);
  const drafts: ProjectDraft[] = [];
  const firstPaths = new Map<string, string>();

  /** A project that links give two paths is still one project. */
  function firstPathOf(path: string): string {
    const entry = isAbsolute(path) ? disk.find(path) : undefined;
    if (!entry) return path;
    if (!firstPaths.has(entry.realPath)) firstPaths.set(entry.realPath, entry.path);
    return firstPaths.get(entry.realPath) ?? path;
  }

  const found = [...files.map(({ path }) => path), ...listedBySolutions(disk, root)];
  const pending = new Set(found.filter(isProjectFile).map(firstPathOf));
  for (const path of pending) {
    // Unity writes the project files in its root for editors, and does not build from them.
    if (!disk.find(path) || isUnityRoot(disk, dirname(path))) continue;
    const draft = readProject(path);
    const references = draft.references.map((reference) =>
      reference.kind === "project" ? { ...reference, name: firstPathOf(reference.name) } : reference,
    );
    drafts.push({ ...draft, references });
    for (const { kind, name } of references)
      if (kind === "project" && isAbsolute(name) && isProjectFile(name)) pending.add(name);
  }
  const all = [...drafts, ...readUnityProjects(disk, files)];
  return linkProjects(
    all.sort((a, b) => byPath(a.facts, b.facts)),
    caches,
  );
}

function listedBySolutions(disk: Disk, folder: string): string[] {
  return disk.list(folder).flatMap((entry) => {
    const file = !entry.isFolder && isSolution(entry.name) ? disk.read(entry.path) : undefined;
    const listed = file ? solutionProjects(file) : [];
    if (!isWarning(listed)) return listed;
    disk.warn(listed);
    return [];
  });
}
