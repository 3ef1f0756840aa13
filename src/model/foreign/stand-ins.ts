import { dirname } from "node:path";
import { memoize } from "../../base/memoize.js";
import { isWithin } from "../../workspace/paths.js";
import { looseProject } from "../../workspace/projects/loose-project.js";
import type { ForeignFile, Project, SourceFile, Workspace } from "../../workspace/types.js";
import type { Model } from "../model.js";
import type { SourceType } from "../symbols/symbols.js";
import { razorClass } from "./razor.js";
import { derivedClassesIn, pageClass, xamlClass } from "./derived-classes.js";

/**
 * The classes that Razor, XAML, Visual Basic and F# files declare, each file as generated C# under its own path and
 * with its own line numbers. So the model has them as derived classes that cannot be edited. `model` has no stand-ins.
 */
export function standInsFor(model: Model): SourceFile[] {
  const { workspace } = model;
  return workspace.foreignFiles.flatMap((file) => {
    const isMarkup = file.language === "razor" || file.language === "xaml";
    const own = isMarkup ? projectAround(workspace, file.path) : undefined;
    const text = classesOf(model, file, own);
    if (!text) return [];
    const project = own ?? otherLanguages(workspace);
    return { path: file.path, text, encoding: file.encoding, generated: true, projects: [project] as const };
  });
}

function classesOf(model: Model, file: ForeignFile, project: Project | undefined): string | undefined {
  if (file.language === "xaml") return xamlClass(model, file);
  if (file.language !== "razor") return derivedClassesIn(model, file);
  return /\.(razor|cshtml)$/i.test(file.path)
    ? razorClass(model.workspace, file, project)
    : pageClass(model, file);
}

function projectAround({ projects }: Workspace, path: string): Project | undefined {
  const folderOf = (project: Project): string =>
    project.kind === "loose" ? project.path : dirname(project.path);
  return projects
    .filter((project) => isWithin(folderOf(project), path))
    .sort((one, other) => folderOf(other).length - folderOf(one).length)[0];
}

/** Projects in other languages are not read, and may refer to any C# project. */
const otherLanguages = memoize(({ root, projects, caches }: Workspace): Project => ({
  ...looseProject(`${root} (other languages)`),
  references: new Set(projects),
  caches,
}));

const foreignFilesByPath = memoize(
  ({ foreignFiles }: Workspace) => new Map(foreignFiles.map((file) => [file.path, file])),
);

/** The file in another language that declares a type, or a part of it. */
export function foreignPartOf({ model, declarations }: SourceType): ForeignFile | undefined {
  return declarations.map(({ file }) => foreignFilesByPath(model.workspace).get(file.path)).find(Boolean);
}
