import { dirname, isAbsolute } from "node:path";
import { byPath, type Disk, type Entry } from "../disk.js";
import { isCSharp, isProjectFile } from "../file-kinds.js";
import { projectReader } from "../msbuild/project.js";
import { fileBasedApps } from "./file-based-app.js";
import { linkProjects, type ProjectDraft } from "./project-graph.js";
import type { Project, Solution } from "../types.js";
import { isUnityRoot, readUnityProjects } from "./unity.js";
import type { Caches } from "../cache.js";

/** The projects and file-based apps among these files, those that they refer to, and those that a solution lists. */
export function readProjects(
  disk: Disk,
  files: readonly Entry[],
  solutions: readonly Solution[],
  caches: Caches,
): Map<Project, readonly Entry[]> {
  const reader = projectReader(disk);
  const drafts: ProjectDraft[] = [];
  const done = new Set<string>();
  const firstPaths = new Map<string, string>();

  /** A project that links give two paths is still one project. */
  function firstPathOf(path: string): string {
    const entry = isAbsolute(path) ? disk.find(path) : undefined;
    if (!entry) return path;
    if (!firstPaths.has(entry.realPath)) firstPaths.set(entry.realPath, entry.path);
    return firstPaths.get(entry.realPath) ?? path;
  }

  const found = [...files.map(({ path }) => path), ...solutions.flatMap(({ projects }) => projects)];
  const pending = new Set(found.filter(isProjectFile).map(firstPathOf));

  function add(draft: ProjectDraft): void {
    const references = draft.references.map((reference) =>
      reference.kind === "project" ? { ...reference, name: firstPathOf(reference.name) } : reference,
    );
    drafts.push({ ...draft, references });
    for (const { kind, name } of references)
      if (kind === "project" && isAbsolute(name) && isProjectFile(name)) pending.add(name);
  }

  function readPending(): void {
    for (const path of pending) {
      // Unity writes the project files in its root for editors, and does not build from them.
      if (done.has(path) || !disk.find(path) || isUnityRoot(disk, dirname(path))) continue;
      done.add(path);
      add(reader.project(path));
    }
  }

  readPending();
  drafts.push(...readUnityProjects(disk, files));
  const compiled = new Set(drafts.flatMap(({ sources }) => sources.map(({ realPath }) => realPath)));
  const uncompiled = files.filter(({ path, realPath }) => isCSharp(path) && !compiled.has(realPath));
  for (const file of fileBasedApps(disk, uncompiled)) add(reader.app(file));
  readPending();
  return linkProjects(
    drafts.sort((a, b) => byPath(a.facts, b.facts)),
    caches,
  );
}
