import { resolve } from "node:path";
import { foreignLanguage, isCSharp, isGenerated } from "../src/workspace/file-kinds.js";
import { looseProject } from "../src/workspace/projects/loose-project.js";
import type { Project, Workspace } from "../src/workspace/types.js";
import { openCaches } from "../src/workspace/cache.js";

/** A workspace of one project that touches no disk. The keys are paths below its root, `/memory`. */
export function memoryWorkspace(files: Record<string, string>, project: Partial<Project> = {}): Workspace {
  const root = resolve("/memory");
  const caches = openCaches(false);
  const projects = [{ ...looseProject(root), caches, ...project }] as const;
  const settings = new Map<string, string>();
  const encoding = { charset: "utf-8", bom: false } as const;
  const texts = Object.entries(files)
    .map(([name, text]) => ({ path: resolve(root, name), text, encoding }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  return {
    root,
    projects,
    files: texts
      .filter((file) => isCSharp(file.path))
      .map((file) => ({ ...file, projects, generated: isGenerated(file.path, file.text) })),
    foreignFiles: texts.flatMap((file) => {
      const language = foreignLanguage(file.path);
      return language ? [{ ...file, language }] : [];
    }),
    caches,
    warnings: [],
    unreadFiles: [],
    solutions: [],
    changedFile: () => undefined,
    hasResources: () => false,
    isTarget: () => true,
    settings: () => settings,
  };
}
