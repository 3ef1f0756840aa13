import { dirname } from "node:path";
import { byPath, type Disk, type Entry } from "./disk.js";
import type { EditorConfig } from "./editor-config.js";
import { commonCharset } from "./encoding.js";
import {
  foreignLanguage,
  isCSharp,
  isGenerated,
  isProjectFile,
  isSolution,
  isWorkspaceFile,
} from "./file-kinds.js";
import { isWithin } from "./paths.js";
import { projectFolderOf } from "./roots.js";
import type { Target } from "./targets.js";
import type { ForeignFile, Project, SourceFile, UnreadFile } from "./types.js";
import { memoize } from "../base/memoize.js";

/** A C# file that belongs to the workspace and has not been read yet. */
export interface Source {
  readonly path: string;
  readonly projects: [Project, ...Project[]];
  readonly offLimits?: SourceFile["offLimits"];
}

/** By real path, so that a file with two paths is one file in the projects of both. */
export function compiledSources(
  projects: ReadonlyMap<Project, readonly Entry[]>,
  walked: readonly Entry[],
  isInside: (entry: Entry) => boolean,
): Map<string, Source> {
  const walkedPaths = new Map(walked.map(({ realPath, path }) => [realPath, path]));
  const sources = new Map<string, Source>();

  function newSource(entry: Entry, project: Project): Source {
    const path = walkedPaths.get(entry.realPath);
    if (!isInside(entry))
      return { path: path ?? entry.path, projects: [project], offLimits: "outside-workspace" };
    return { path: path ?? entry.path, projects: [project], offLimits: path ? undefined : "ignored" };
  }

  for (const [project, entries] of projects) {
    for (const entry of entries) {
      const source = sources.get(entry.realPath);
      if (!source) sources.set(entry.realPath, newSource(entry, project));
      else if (!source.projects.includes(project)) source.projects.push(project);
    }
  }
  return sources;
}

/**
 * The C# files that no project compiles. One that the project above it leaves out is dead code,
 * and counts only when the user points at it.
 */
export function looseEntries(
  disk: Disk,
  walked: readonly Entry[],
  compiled: ReadonlyMap<string, Source>,
  targets: readonly Target[],
): Entry[] {
  const compiledPaths = [...compiled.values()].map(({ path }) => path);
  const pointedAt = targets.filter((target) => {
    if (target.kind === "folder") return !compiledPaths.some(target.covers);
    return target.kind === "file" && !compiled.has(target.entry.realPath);
  });
  const counts = memoize(
    (folder: string) =>
      pointedAt.some((target) => isWithin(target.folder, folder)) ||
      projectFolderOf(disk, folder) === undefined,
  );
  return walked.filter(
    ({ name, path, realPath }) => isCSharp(name) && !compiled.has(realPath) && counts(dirname(path)),
  );
}

export function readSources(disk: Disk, config: EditorConfig, sources: Iterable<Source>): SourceFile[] {
  return [...sources].sort(byPath).flatMap(({ path, projects, offLimits }): SourceFile | [] => {
    const file = disk.read(path, charsetFor(projects));
    if (!file) return [];
    if (offLimits) return { ...file, projects, offLimits, generated: true };
    const generated = isGenerated(path, file.text, config.setting(path, "generated_code"));
    return { ...file, projects, generated };
  });
}

/** What a file of some projects is read as, unless it has a byte-order mark. */
export function charsetFor(projects: readonly Project[]): string {
  return commonCharset(projects.map(({ charset }) => charset));
}

/** The sources, project files, markup and folders that could not be read. */
export function unreadFiles(
  disk: Disk,
  sources: ReadonlyMap<string, Source>,
  projects: readonly Project[],
): UnreadFile[] {
  return disk.warnings().flatMap((warning) => {
    const entry = warning.mayHoldCode ? disk.find(warning.path) : undefined;
    if (!entry || isSolution(entry.name) || !(entry.isFolder || isWorkspaceFile(entry.name))) return [];
    // Any project may be referred to by a project file that was not read.
    if (isProjectFile(entry.name)) return { ...warning, projects: [] };
    const folder = projectFolderOf(disk, dirname(entry.path));
    const around = projects.filter(({ path }) => dirname(path) === folder);
    return { ...warning, projects: sources.get(entry.realPath)?.projects ?? around };
  });
}

export function readForeignFiles(disk: Disk, walked: readonly Entry[]): ForeignFile[] {
  const files = walked.flatMap(({ name, path }) => {
    const language = foreignLanguage(name);
    const file = language && disk.read(path);
    return language && file ? [{ ...file, language }] : [];
  });
  return files.sort(byPath);
}
