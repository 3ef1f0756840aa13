import { memoizeIn } from "../base/memoize.js";
import type { Project, SourceFile, Workspace } from "../workspace/types.js";

/** The builds of a project that compile a file. Where none that is listed does, another one must. */
function buildsOf({ sourceRules }: Project, file: SourceFile): readonly string[] {
  const builds = sourceRules?.buildsOf(file.path) ?? [];
  return builds.length > 0 || !sourceRules ? builds : ["another configuration"];
}

/** The builds that compile one file and not another of the same project. */
export function buildsWithout(file: SourceFile, other: SourceFile): string[] {
  if (file.path === other.path) return [];
  return file.projects
    .filter((project) => other.projects.includes(project))
    .flatMap((project) => {
      const theirs = buildsOf(project, other);
      const isEverywhere = project.sourceRules?.builds.every((build) => theirs.includes(build));
      return isEverywhere ? [] : buildsOf(project, file).filter((build) => !theirs.includes(build));
    });
}

/** Whether a build is for a target framework that never compiles a file. */
export function isOtherTarget(build: string, file: SourceFile): boolean {
  const targetOf = (name: string): string | undefined => name.split("|")[0];
  const builds = file.projects.flatMap(({ sourceRules }) => sourceRules?.buildsOf(file.path) ?? []);
  return builds.length > 0 && !builds.map(targetOf).includes(targetOf(build));
}

export function buildLabel(build: string): string {
  return build.replaceAll("|", " ").trim();
}

/** Whether some file of a project is left out of one of its builds. */
export const hasUnevenFiles = memoizeIn((workspace: Workspace, project: Project): boolean => {
  const rules = project.sourceRules;
  const isLeftOut = (file: SourceFile): boolean =>
    file.projects.includes(project) && rules?.buildsOf(file.path).length !== rules?.builds.length;
  return workspace.files.some(isLeftOut);
});
