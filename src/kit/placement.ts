import { dirname, resolve } from "node:path";
import {
  nameObstacle,
  neighbourOf,
  pathIn,
  type Location,
  type Placement,
} from "../edit/generate/new-type.js";
import type { Model } from "../model/model.js";
import type { Project, SourceFile } from "../workspace/types.js";
import type { SourceType } from "../model/symbols/symbols.js";
import { UserError } from "../base/user-error.js";
import { commonFolder, isWithin } from "../workspace/paths.js";
import { conditionOf } from "../model/conditions.js";
import { joinsProjects } from "../workspace/projects/project-edits.js";
import { namespaceAndParents } from "../model/index/outline.js";
import { uniqueBy } from "../base/collections.js";
import type { Option, Request } from "./codemod.js";

/** For each codemod that adds a type. */
export const PLACEMENT_OPTIONS: readonly Option[] = [
  {
    name: "folder",
    takes: "text",
    description: "the folder of the new type, from the workspace's root or else from its project's",
  },
  { name: "namespace", takes: "namespace", description: "the namespace of the new type" },
];

/** Puts a new type where `--folder` and `--namespace` say. What they leave open is the nearest that holds `classes`. */
export function locate(
  model: Model,
  request: Request,
  placement: Placement,
  classes: readonly SourceType[] = [],
): Placement {
  const neighbour = neighbourOf(placement);
  const nearest = nearestLocation(model, placement, classes);
  if (!isPlaced(request)) return { ...placement, location: nearest };
  const why = whyTied(neighbourOf({ ...placement, atTopLevel: true }));
  if (why)
    throw new UserError(
      `${placement.name} must stay beside ${neighbour.name}, which ${why}.`,
      "Leave out --folder and --namespace.",
    );
  const location = namedLocation(model, request, placement.name, nearest ?? locationOf(neighbour));
  return { ...placement, atTopLevel: true, location };
}

/** The usual location of a type, but for what `--folder` and `--namespace` say. */
export function namedLocation(model: Model, request: Request, name: string, usual: Location): Location {
  const [[folder], [namespace]] = [request.values("folder"), request.values("namespace")];
  return {
    ...usual,
    ...(folder !== undefined && namedFolder(model, folder, name, usual.like)),
    ...(namespace !== undefined && { namespace: namespace.replaceAll("@", "") }),
  };
}

export function isPlaced(request: Request): boolean {
  return PLACEMENT_OPTIONS.some(({ name }) => request.has(name));
}

export function commonNamespace(types: readonly SourceType[]): string | undefined {
  const holdsAll = (name: string): boolean =>
    types.every((type) => namespaceAndParents(type.namespace).includes(name));
  return namespaceAndParents(types[0]?.namespace ?? "").find(holdsAll);
}

function locationOf({ node: { file }, namespace }: SourceType): Location {
  return { folder: dirname(file.path), namespace, like: file };
}

function whyTied({ modifiers, node }: SourceType): string | undefined {
  if (modifiers.has("file")) return "is local to its file";
  return conditionOf(node) ? "is compiled only under an #if" : undefined;
}

/** Nothing where the new type can just go beside its neighbour, or where the new type cannot leave it. */
function nearestLocation(
  model: Model,
  placement: Placement,
  classes: readonly SourceType[],
): Location | undefined {
  const neighbour = neighbourOf(placement);
  const files = classes.map(({ node }) => node.file);
  const [like] = files;
  const folder = commonFolder(files.map(({ path }) => dirname(path)));
  const isFree =
    !neighbour.container &&
    ![neighbour, ...classes].some(whyTied) &&
    files.some((file) => file !== neighbour.node.file);
  // The folder that two projects share belongs to neither.
  const isInOneProject = classes.every(({ project }) => project === classes[0]?.project);
  if (!like || folder === undefined || !isFree || !isInOneProject) return undefined;
  const namespace = commonNamespace(classes);
  const own = locationOf(neighbour);
  // A type with no namespace would be the first, in code that has them.
  const location = {
    folder,
    like,
    namespace: namespace ?? (classes.some((type) => type.namespace) ? own.namespace : ""),
  };
  const path = pathIn(folder, placement.name);
  const isOpen =
    !nameObstacle(model, { ...placement, location }) &&
    files.every((file) => joinsProjects(model.workspace, path, file));
  // The base of classes in several files does not belong in the file of any one of them.
  const isApart =
    folder !== own.folder || location.namespace !== own.namespace || classes.includes(neighbour);
  return isOpen && isApart ? location : undefined;
}

/** The folder may be one of another project, which then compiles the new type. */
function namedFolder(
  { workspace }: Model,
  spelling: string,
  name: string,
  usual: SourceFile,
): Pick<Location, "folder" | "like"> {
  const isIn = (folder: string, { projects }: SourceFile): boolean =>
    isWithin(folderOf(projects[0]), folder) && projects[0].kind !== "loose";
  const samples = uniqueBy(
    workspace.files.filter(({ generated, projects }) => !generated && projects.length === 1),
    ({ projects }) => projects[0],
  );
  for (const start of [workspace.root, folderOf(usual.projects[0])]) {
    const folder = resolve(start, spelling.replaceAll("\\", "/"));
    const like = [usual, ...samples]
      .filter((file) => isIn(folder, file) || (file === usual && usual.projects[0].kind === "loose"))
      .find((file) => joinsProjects(workspace, pathIn(folder, name), file));
    if (like && isWithin(workspace.root, folder)) return { folder, like };
  }
  throw new UserError(
    `--folder: no project of the workspace would compile a new ${name}.cs in ${spelling}.`,
    "Give a folder inside a project, where that file does not exist yet.",
  );
}

export function folderOf({ kind, path }: Project): string {
  return kind === "loose" ? path : dirname(path);
}
