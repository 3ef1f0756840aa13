import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import type { Disk } from "../workspace/disk.js";
import { isCSharp } from "../workspace/file-kinds.js";
import type { Project, SourceFile, Workspace } from "../workspace/types.js";

/** A workspace, and what it was read from. */
export interface Reading {
  readonly workspace: Workspace;
  readonly disk: Disk;
  /** When each project was last restored. */
  readonly restores: readonly (number | undefined)[];
}

export function readingOf(workspace: Workspace, disk: Disk): Reading {
  const restores = workspace.projects.map(({ assetsFile }) =>
    assetsFile ? modifiedAt(assetsFile) : undefined,
  );
  return { workspace, disk, restores };
}

/**
 * All that is known of a file or a project is kept on its object. So while the projects stay as they were, a new reading
 * takes over the last one's, with those of the files that did not change.
 */
export function carriedOver(last: Reading, next: Reading): Reading {
  if (!hasSameProjects(last, next)) return next;
  const { projects, files, unreadFiles } = next.workspace;
  const twins = new Map(projects.map((project, index) => [project, last.workspace.projects[index]]));
  const twinOf = (project: Project): Project => twins.get(project) ?? project;
  const known = new Map(last.workspace.files.map((file) => [file.path, file]));

  function carried(fresh: SourceFile): SourceFile {
    const [first, ...others] = fresh.projects;
    const file: SourceFile = { ...fresh, projects: [twinOf(first), ...others.map(twinOf)] };
    const old = known.get(file.path);
    return old && isDeepStrictEqual(old, file) ? old : file;
  }

  const workspace = {
    ...next.workspace,
    projects: last.workspace.projects,
    files: files.map(carried),
    unreadFiles: unreadFiles.map((file) => ({ ...file, projects: file.projects.map(twinOf) })),
  };
  return { ...next, workspace };
}

/** Part of a project is functions, for which the files that it was read from answer. */
function hasSameProjects(last: Reading, next: Reading): boolean {
  const texts = new Map(last.disk.filesRead().map(({ path, text }) => [path, text]));
  return (
    isDeepStrictEqual(last.restores, next.restores) &&
    next.disk.filesRead().every(({ path, text }) => isCSharp(path) || texts.get(path) === text) &&
    [...texts.keys()].every((path) => isCSharp(path) || next.disk.find(path)) &&
    factsOf(last.workspace.projects) === factsOf(next.workspace.projects)
  );
}

function factsOf(projects: readonly Project[]): string {
  const plain = projects.map((project) => ({
    ...project,
    caches: undefined,
    references: [...project.references].map(({ path }) => path),
  }));
  return JSON.stringify(plain, (_, value) =>
    value instanceof Set || value instanceof Map ? [...value] : value,
  );
}

function modifiedAt(path: string): number | undefined {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return undefined;
  }
}
