import { dirname, join, resolve } from "node:path";
import { openDisk, type Disk, type Entry } from "./disk.js";
import { isResourceOf } from "./file-kinds.js";
import { openEditorConfig } from "./editor-config.js";
import { assumedUsings, looseProject } from "./projects/loose-project.js";
import { ancestors, commonFolder, isWithin, shownPath } from "./paths.js";
import { readProjects } from "./projects/projects.js";
import { readSolutions } from "./projects/solution.js";
import { changeFinder } from "./changes.js";
import { withSuperprojects } from "./git.js";
import { projectFilesIn, projectFolderOf, rootOf } from "./roots.js";
import {
  compiledSources,
  looseEntries,
  readForeignFiles,
  readSources,
  unreadFiles,
  type Source,
} from "./sources.js";
import { missingPath, resolveTargets, type Target } from "./targets.js";
import type { Project, Workspace } from "./types.js";
import { unique, uniqueBy } from "../base/collections.js";
import { UserError } from "../base/user-error.js";
import { walk } from "./walk.js";
import type { Caches } from "./cache.js";

export interface WorkspaceOptions {
  /** Files, folders, globs, projects and solutions. None means the current folder. */
  readonly paths: readonly string[];
  readonly cwd: string;
  readonly root?: string | undefined;
}

interface Scope {
  readonly root: string;
  /** The folders to read. Targets far apart do not bring in everything between them. */
  readonly folders: readonly string[];
  /** The repositories that have those folders as submodules. They are read for uses, and not edited. */
  readonly superprojects: readonly string[];
  readonly targets: readonly Target[];
}

export async function openWorkspace(
  options: WorkspaceOptions,
  caches: Caches,
  disk = openDisk(),
): Promise<Workspace> {
  const scope = findScope(disk, options);
  const { root, folders, targets } = scope;
  const walked = walkScope(disk, scope);
  const solutions = readSolutions(disk, root, walked, targets);
  const compiled = readProjects(disk, walked, solutions, caches);
  const realFolders = folders.map((folder) => disk.find(folder)?.realPath ?? folder);
  const isInside = ({ realPath }: Entry): boolean => realFolders.some((folder) => isWithin(folder, realPath));
  const sources = compiledSources(compiled, walked, isInside);

  const loose = looseEntries(disk, walked, sources, targets);
  const usings = assumedUsings(loose.flatMap(({ path }) => disk.read(path) ?? []));
  const standIn = { ...looseProject(root), usings, caches };
  for (const [realPath, source] of compiledSources(new Map([[standIn, loose]]), walked, isInside))
    sources.set(realPath, source);
  const projects = [...compiled.keys(), ...(loose.length > 0 ? [standIn] : [])];

  const config = openEditorConfig(disk);
  const files = readSources(disk, config, sources.values());
  const foreignFiles = readForeignFiles(disk, walked);
  for (const target of targets) {
    if (target.kind !== "file" || !target.named || isInside(target.entry)) continue;
    disk.warn({
      path: target.entry.path,
      cause: `it is a link to ${target.entry.realPath}, outside the root`,
    });
  }
  rejectNamedFaults(disk, options.cwd, targets);
  return {
    root,
    projects,
    files,
    foreignFiles,
    caches,
    warnings: disk.warnings(),
    unreadFiles: unreadFiles(disk, sources, projects),
    solutions,
    changedFile: changeFinder(disk.filesRead(), files, walked, () => walkScope(openDisk(), scope)),
    isTarget: targetTest(disk, targets, projects, sources),
    hasResources: (path) => disk.list(dirname(path)).some(({ name }) => isResourceOf(name, path)),
    settings: config.settings,
  };
}

/**
 * The root that `openWorkspace` would choose, found without reading any source.
 * For a missing path, which a killed write may have removed, the nearest folder above it stands in.
 */
export function findRoot(options: WorkspaceOptions, disk = openDisk()): string {
  const existing = (written: string): string =>
    ancestors(resolve(options.cwd, written)).find((path) => disk.find(path)) ?? written;
  if (options.root !== undefined) return chosenRoot(disk, options.cwd, options.root);
  return findScope(disk, { ...options, paths: options.paths.map(existing) }).root;
}

function findScope(disk: Disk, options: WorkspaceOptions): Scope {
  const cwd = resolve(options.cwd);
  const chosen = options.root === undefined ? undefined : chosenRoot(disk, cwd, options.root);
  const fallback = chosen === undefined || isWithin(chosen, cwd) ? "." : chosen;
  const paths = options.paths.length > 0 ? options.paths : [fallback];
  const targets = paths.flatMap((path) => resolveTargets(disk, cwd, path));
  if (chosen !== undefined) {
    rejectOutside(cwd, chosen, targets);
    return { root: chosen, folders: [chosen], superprojects: [], targets };
  }
  const chains = unique(targets.map((target) => rootOf(disk, target))).map((folder) =>
    disk.find(join(folder, ".git")) ? withSuperprojects(disk, folder) : [folder],
  );
  // A submodule that is named from the repository around it is a part of that repository.
  const folders = unique(
    chains.flatMap((chain) => chain.find((folder) => isWithin(folder, cwd)) ?? chain.slice(0, 1)),
  );
  const superprojects = chains.flatMap((chain) => chain.slice(1));
  const root = commonFolder(folders);
  if (root === undefined)
    throw new UserError("The paths are on different drives.", "Run once for each drive.");
  return { root, folders, superprojects, targets };
}

function chosenRoot(disk: Disk, cwd: string, written: string): string {
  const entry = disk.find(resolve(cwd, written));
  if (!entry) throw missingPath(disk, cwd, written);
  if (!entry.isFolder) throw new UserError(`The root ${written} is not a folder.`);
  return entry.path;
}

function rejectOutside(cwd: string, root: string, targets: readonly Target[]): void {
  for (const target of targets) {
    if (isWithin(root, target.folder)) continue;
    if (target.kind === "folder" ? isWithin(target.folder, root) : !target.named) continue;
    const path = target.kind === "folder" ? target.folder : target.entry.path;
    throw new UserError(
      `${shownPath(cwd, path)} is outside the root ${shownPath(cwd, root)}.`,
      "Name a path inside the root, or choose a root that holds it.",
    );
  }
}

/** What the user names is read even where git ignores it, and so is the project around it. */
function walkScope(disk: Disk, { folders, superprojects, targets }: Scope): Entry[] {
  const inScope = (path: string): boolean => folders.some((folder) => isWithin(folder, path));
  const targetFolders = [...new Set(targets.map(({ folder }) => folder))];
  const projectFolders = targetFolders.flatMap((folder) => projectFolderOf(disk, folder) ?? []);
  const entries = [
    ...walk(disk, [...superprojects, ...[...folders, ...projectFolders, ...targetFolders].filter(inScope)]),
    ...targets.flatMap((target) => (target.kind === "folder" ? [] : [target.entry])),
    ...projectFolders.flatMap((folder) => projectFilesIn(disk, folder)),
  ];
  return uniqueBy(entries, ({ realPath }) => realPath);
}

function rejectNamedFaults(disk: Disk, cwd: string, targets: readonly Target[]): void {
  const named = new Set(
    targets.flatMap((each) => (each.kind !== "folder" && each.named ? [each.entry.path] : [])),
  );
  const fault = disk.warnings().find(({ path }) => named.has(path));
  if (fault) throw new UserError(`${shownPath(cwd, fault.path)}: ${fault.cause}.`);
}

function targetTest(
  disk: Disk,
  targets: readonly Target[],
  projects: readonly Project[],
  sources: ReadonlyMap<string, Source>,
): Workspace["isTarget"] {
  const realPaths = new Set(targets.flatMap((each) => (each.kind === "folder" ? [] : [each.entry.realPath])));
  const folders = targets.filter((target) => target.kind === "folder");
  const chosen = projects.filter(({ path }) => realPaths.has(disk.find(path)?.realPath ?? path));
  const files = new Set<string>();
  const offLimits = new Set<string>();
  for (const [realPath, source] of sources) {
    const inChosen = source.projects.some((project) => chosen.includes(project));
    if (source.offLimits) offLimits.add(source.path);
    else if (inChosen || realPaths.has(realPath)) files.add(source.path);
  }
  return (path) => {
    if (offLimits.has(path)) return false;
    if (files.has(path) || folders.some(({ covers }) => covers(path))) return true;
    return chosen.some(({ sourceRules }) => sourceRules?.buildsOf(path).length);
  };
}
