import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { distance } from "fastest-levenshtein";
import type { Disk, Entry } from "./disk.js";
import { isCSharp, isProjectFile, isSolution, isWorkspaceFile } from "./file-kinds.js";
import { library } from "../base/libraries.js";
import { ancestors, isWithin, shownPath, withSlashes } from "./paths.js";
import { isWarning, readText } from "./read-text.js";
import { solutionProjects } from "./projects/solution.js";
import { UserError } from "../base/user-error.js";
import { walk } from "./walk.js";

/** What a path on the command line stands for. `folder` is where it lies, or the folder that it is. */
export type Target = { readonly folder: string } & (
  | { readonly kind: "file" | "project" | "solution"; readonly entry: Entry; readonly named: boolean }
  | { readonly kind: "folder"; readonly covers: (path: string) => boolean }
);

export function resolveTargets(disk: Disk, cwd: string, written: string): Target[] {
  const entry = findNamed(disk, cwd, written);
  if (!entry) return globTargets(disk, cwd, written);
  if (!entry.isFolder) return fileTargets(disk, cwd, entry, true);
  const fault = disk.listingFault(entry.path);
  if (fault) throw new UserError(`${written}: it cannot be read: ${fault}.`);
  return [{ kind: "folder", folder: entry.path, covers: (path) => isWithin(entry.path, path) }];
}

/** A path that exists is never a glob, whatever characters it holds. */
function findNamed(disk: Disk, cwd: string, written: string): Entry | undefined {
  for (const spelling of [written, written.replaceAll("\\", "/")]) {
    const path = resolve(cwd, spelling);
    const entry = disk.find(path);
    if (entry && (entry.path === path || existsSync(path))) return entry;
  }
  return undefined;
}

function fileTargets(disk: Disk, cwd: string, entry: Entry, named: boolean): Target[] {
  const place = { entry, named, folder: dirname(entry.path) };
  if (isCSharp(entry.name)) return [{ kind: "file", ...place }];
  if (isProjectFile(entry.name)) return [{ kind: "project", ...place }];
  const shown = shownPath(cwd, entry.path);
  if (!isSolution(entry.name)) {
    throw new UserError(
      `${shown} is not a C# file.`,
      "Name a .cs, .csproj, .sln, .slnx or .slnf file, or a folder.",
    );
  }
  const file = readText(entry.path);
  const listed = isWarning(file) ? file : solutionProjects(file);
  if (isWarning(listed)) throw new UserError(`${shown}: ${listed.cause}.`);
  const projects = listed.flatMap((path) => {
    const project = disk.find(path);
    if (!project) disk.warn({ path, cause: `${entry.name} lists it, but it does not exist` });
    return project ? fileTargets(disk, cwd, project, false) : [];
  });
  return [{ kind: "solution", ...place }, ...projects];
}

function globTargets(disk: Disk, cwd: string, written: string): Target[] {
  const picomatch = library("picomatch");
  const { isGlob, base, glob } = picomatch.scan(written.replaceAll("\\", "/"));
  const folder = disk.find(resolve(cwd, base));
  if (!isGlob || !folder?.isFolder) throw missingPath(disk, cwd, written);

  const isMatch = picomatch(glob.replace(/\/$/, ""), { dot: true });
  const matches = (path: string): boolean =>
    path !== folder.path && isWithin(folder.path, path) && isMatch(withSlashes(relative(folder.path, path)));
  const covers = (path: string): boolean => ancestors(path).some(matches);
  const found = walk(disk, [folder.path]).filter(({ path }) => covers(path));
  if (found.length === 0) {
    throw /[*?]/.test(glob)
      ? new UserError(`No C# file matches ${written}.`)
      : missingPath(disk, cwd, written);
  }
  const projects = found.filter(({ path }) => (isProjectFile(path) || isSolution(path)) && matches(path));
  return [
    { kind: "folder", folder: folder.path, covers },
    ...projects.flatMap((entry) => fileTargets(disk, cwd, entry, false)),
  ];
}

export function missingPath(disk: Disk, cwd: string, written: string): UserError {
  const path = resolve(cwd, written.replaceAll("\\", "/"));
  const near = respelled(disk, path) ?? elsewhere(disk, cwd, basename(path));
  return new UserError(`${written} does not exist.`, near && `Did you mean ${shownPath(cwd, near)}?`);
}

/** The path with each mistyped part put right. */
function respelled(disk: Disk, path: string): string | undefined {
  const exact = disk.find(path);
  if (exact) return exact.path;
  const folder = respelled(disk, dirname(path));
  if (folder === undefined) return undefined;
  const candidates = disk.list(folder).filter((entry) => entry.isFolder || isWorkspaceFile(entry.name));
  return (disk.find(join(folder, basename(path))) ?? nearest(basename(path), candidates))?.path;
}

/** A file of about that name in a folder below. */
function elsewhere(disk: Disk, cwd: string, name: string): string | undefined {
  return cwd.endsWith(sep) ? undefined : nearest(name, walk(disk, [cwd]))?.path;
}

function nearest(name: string, candidates: readonly Entry[]): Entry | undefined {
  const stem = (text: string): string => text.toLowerCase().replace(/\.cs$/, "");
  const tolerance = Math.max(2, stem(name).length / 3);
  return candidates
    .map((entry) => ({ entry, edits: distance(stem(name), stem(entry.name)) }))
    .filter(({ edits }) => edits <= tolerance && edits < stem(name).length)
    .sort((a, b) => a.edits - b.edits)[0]?.entry;
}
