import { existsSync, realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { canEncode } from "../encoding.js";
import { isCSharp } from "../file-kinds.js";
import { canEditListing, editListings, type ListingEdit } from "../msbuild/listings.js";
import { commonFolder, isWithin, shownPath } from "../paths.js";
import { isWarning, readText } from "../read-text.js";
import type { FileDiff, Listing, Project, SourceFile, TextFile, Workspace } from "../types.js";
import { addTo } from "../../base/collections.js";
import { UserError } from "../../base/user-error.js";

/**
 * The edits that keep `Compile` items and identity files true to created, renamed and deleted files.
 * `diffs` are the net diffs from the files on disk. A created file that is a `SourceFile` joins its `projects`.
 */
export function projectEdits(workspace: Workspace, diffs: readonly FileDiff[]): FileDiff[] {
  const byFile = new Map<TextFile, ListingEdit[]>();
  for (const edit of diffs.flatMap((diff) => listingEdits(workspace, diff))) {
    const { file, written } = edit.listing;
    if (!isWithin(realpathSync.native(workspace.root), realpathSync.native(file.path))) {
      throw new UserError(
        `${shownPath(workspace.root, file.path)} would have to change, and lies outside the workspace.`,
        "Choose a wider workspace with --root.",
      );
    }
    if (!canEditListing(edit)) {
      throw new UserError(
        `${shownPath(workspace.root, file.path)}: the Compile item "${written}" would have to change, and cannot be edited.`,
        "Write the file's path in the item itself, then run again.",
      );
    }
    addTo(byFile, file, edit);
  }
  const listings = [...byFile].map(([before, edits]) => {
    const text = editListings(before.text, edits);
    if (!canEncode(text, before.encoding)) {
      throw new UserError(
        `${shownPath(workspace.root, before.path)}: its encoding cannot hold a new file's name.`,
      );
    }
    return { before, after: { ...before, text } };
  });
  return [...listings, ...diffs.flatMap(identityFileEdits)];
}

/** Scenes refer to a script by an id, which Unity keeps in a `.meta` file beside it, and Godot in a `.uid`. */
function identityFileEdits({ before, after }: FileDiff): FileDiff[] {
  if (!before || before.path === after?.path) return [];
  return [".meta", ".uid"].flatMap((extension) => {
    const file = readText(before.path + extension);
    return isWarning(file) ? [] : { before: file, after: after && { ...file, path: after.path + extension } };
  });
}

/** Whether a new file would be compiled by exactly the projects of `sibling`, whenever `sibling` is. */
export function joinsProjects(workspace: Workspace, path: string, sibling: SourceFile): boolean {
  const additions = additionsFor(workspace, path, sibling.projects);
  const canList = (edit: ListingEdit): boolean =>
    canEditListing(edit) && canEncode(basename(path), edit.listing.file.encoding);
  if (!additions.every(canList)) return false;

  // An unreadable or excluded file holds the name, though the workspace does not list it.
  if (existsSync(path) && !workspace.files.some((file) => file.path === path)) return false;
  const added = new Set(additions.map(({ listing }) => listing.written));
  return workspace.projects.every((project) => {
    const rules = project.sourceRules;
    if (!rules) return true;
    const builds = new Set(rules.buildsOf(path));
    if (!sibling.projects.includes(project)) return builds.size === 0;
    for (const from of new Set(additions.map((edit) => edit.from))) {
      for (const { written, build } of rules.listingsOf(from)) if (added.has(written)) builds.add(build);
    }
    return builds.size > 0 && rules.buildsOf(sibling.path).every((build) => builds.has(build));
  });
}

function listingEdits(workspace: Workspace, { before, after }: FileDiff): ListingEdit[] {
  if (!isCSharp((before ?? after)?.path ?? "") || before?.path === after?.path) return [];
  if (!before)
    return after ? additionsFor(workspace, after.path, isSource(after) ? after.projects : undefined) : [];
  const from = before.path;
  const listings = workspace.projects.flatMap((project) => listingsIn(project, from));
  if (after) return listings.map((listing) => ({ kind: "rename", listing, from, to: after.path }));
  return listings.map((listing) => ({ kind: "delete", listing, from }));
}

function isSource(file: TextFile): file is SourceFile {
  return "projects" in file;
}

function listingsIn(project: Project, path: string): readonly Listing[] {
  return project.sourceRules?.listingsOf(path) ?? [];
}

/** A new file is listed wherever its nearest neighbour is, unless a wildcard takes it in already. */
function additionsFor(
  workspace: Workspace,
  to: string,
  projects: readonly Project[] | undefined,
): ListingEdit[] {
  const needsListing = (project: Project): boolean => project.sourceRules?.buildsOf(to).length === 0;
  if (projects && !projects.some(needsListing)) return [];
  const neighbour = nearestNeighbour(workspace, to, projects);
  if (!neighbour) return [];
  return neighbour.projects
    .filter(needsListing)
    .flatMap((project) => listingsIn(project, neighbour.path))
    .filter(({ action }) => action === "include")
    .map((listing) => ({ kind: "add", listing, from: neighbour.path, to }));
}

/** Of the nearest files, those in most builds; then the one before the new name, to keep a list sorted. */
function nearestNeighbour(
  workspace: Workspace,
  path: string,
  projects: readonly Project[] | undefined,
): SourceFile | undefined {
  const folder = dirname(path);
  const inSameProjects = (file: SourceFile): boolean =>
    !projects ||
    (file.projects.length === projects.length && projects.every((each) => file.projects.includes(each)));
  const nearness = (file: SourceFile): number => commonFolder([folder, dirname(file.path)])?.length ?? 0;
  const buildCount = (file: SourceFile): number =>
    Math.min(...file.projects.map(({ sourceRules }) => sourceRules?.buildsOf(file.path).length ?? 0));
  const isCandidate = (file: SourceFile): boolean =>
    file.path !== path && inSameProjects(file) && buildCount(file) > 0;

  const beside = workspace.files.filter((file) => dirname(file.path) === folder && isCandidate(file));
  const candidates = beside.length > 0 ? beside : highest(workspace.files.filter(isCandidate), nearness);
  const nearest = highest(candidates, buildCount);
  return nearest.findLast((file) => file.path < path) ?? nearest[0];
}

function highest(files: readonly SourceFile[], score: (file: SourceFile) => number): SourceFile[] {
  const scores = files.map(score);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return files.filter((_, index) => scores[index] === best);
}
