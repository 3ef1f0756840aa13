import type { Disk, Entry } from "./disk.js";
import { isProjectFile, isSolution, isUnityAssembly } from "./file-kinds.js";
import { gitRootOf } from "./git.js";
import { ancestors } from "./paths.js";
import type { Target } from "./targets.js";
import { isUnityRoot } from "./projects/unity.js";
import { isSkippedFolder } from "./walk.js";

/** The git root, else the nearest solution, else the project. With no project, the target's own folder. */
export function rootOf(disk: Disk, target: Target): string {
  const projectFolder = projectFolderOf(disk, target.folder);
  const inProject =
    projectFolder !== undefined ||
    target.kind === "solution" ||
    (target.kind === "folder" && holdsProject(disk, target.folder, new Set())) ||
    isSharedProject(disk, target.folder);
  if (!inProject) return target.folder;
  const start = projectFolder ?? target.folder;
  const solutionFolder = (): string | undefined =>
    ancestors(start).find((folder) => isUnityRoot(disk, folder) || holds(disk, folder, isSolution));
  return gitRootOf(disk, start) ?? solutionFolder() ?? start;
}

/** The nearest folder, at or above this one, that holds a project. A repository's edge ends the search. */
export function projectFolderOf(disk: Disk, start: string): string | undefined {
  return withinRepository(disk, start).find(
    (folder) => holds(disk, folder, definesAssembly) || isUnityRoot(disk, folder),
  );
}

export function projectFilesIn(disk: Disk, folder: string): Entry[] {
  return disk.list(folder).filter((entry) => !entry.isFolder && definesAssembly(entry.name));
}

function withinRepository(disk: Disk, start: string): string[] {
  const folders = ancestors(start);
  const gitRoot = gitRootOf(disk, start);
  return gitRoot === undefined ? folders : folders.slice(0, folders.indexOf(gitRoot) + 1);
}

/** The files of a shared project are compiled by projects elsewhere. */
function isSharedProject(disk: Disk, start: string): boolean {
  return withinRepository(disk, start).some((folder) =>
    holds(disk, folder, (name) => /\.projitems$/i.test(name)),
  );
}

function definesAssembly(name: string): boolean {
  return isProjectFile(name) || isUnityAssembly(name);
}

function holds(disk: Disk, folder: string, test: (name: string) => boolean): boolean {
  return disk.list(folder).some((entry) => !entry.isFolder && test(entry.name));
}

function holdsProject(disk: Disk, folder: string, visited: Set<string>): boolean {
  if (holds(disk, folder, definesAssembly)) return true;
  return disk.list(folder).some((entry) => {
    if (!entry.isFolder || isSkippedFolder(entry.name) || visited.has(entry.realPath)) return false;
    return holdsProject(disk, entry.path, visited.add(entry.realPath));
  });
}
