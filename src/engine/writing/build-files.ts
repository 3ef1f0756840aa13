import { sep } from "node:path";
import { unique } from "../../base/collections.js";
import { UserError } from "../../base/user-error.js";
import { extensionOf } from "../../workspace/file-kinds.js";
import type { FileDiff, Project, Solution, Workspace } from "../../workspace/types.js";

/**
 * What `--verify` builds by default: the solutions that were named, or else the one that has most of the projects
 * which the diffs can affect. A changed project that they leave out is built by itself.
 */
export function buildFilesFor(workspace: Workspace, diffs: readonly FileDiff[]): string[] {
  const paths = new Set(diffs.map(({ before }) => before?.path));
  const changed = unique(workspace.files.flatMap(({ path, projects }) => (paths.has(path) ? projects : [])));
  const buildable = workspace.projects.filter(({ kind }) => kind === "sdk" || kind === "old-style");
  const affected = buildable.filter((project) => changed.some((each) => builds(project, each)));
  const solutions = solutionsFor(workspace, affected);
  const listed = buildable.filter(({ path }) => solutions.some(({ projects }) => projects.includes(path)));
  const wanted = solutions.length > 0 ? affected.filter((each) => changed.includes(each)) : affected;
  const rest = wanted.filter((project) => !listed.some((each) => builds(each, project)));
  const outermost = rest.filter(
    (project) => !rest.some((each) => each.references.has(project) && !project.references.has(each)),
  );
  const files = [...solutions, ...outermost].map(({ path }) => path);
  if (files.length > 0) return files;
  throw new UserError(
    "--verify found no solution or project that builds the changed files.",
    "Give --verify a command of your own.",
  );
}

function builds(project: Project, other: Project): boolean {
  return project === other || project.references.has(other);
}

function solutionsFor({ solutions }: Workspace, affected: readonly Project[]): Solution[] {
  const named = solutions.filter(({ isTarget }) => isTarget);
  if (named.length > 0) return named;
  const count = ({ projects }: Solution): number =>
    affected.filter(({ path }) => projects.includes(path)).length;
  const depth = ({ path }: Solution): number => path.split(sep).length;
  return solutions
    .filter((solution) => extensionOf(solution.path) !== ".slnf" && count(solution) > 0)
    .sort((a, b) => count(b) - count(a) || depth(a) - depth(b))
    .slice(0, 1);
}
