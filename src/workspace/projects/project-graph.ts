import type { Entry } from "../disk.js";
import { isUnknown, UNKNOWN } from "../msbuild/expand.js";
import { wildcardTest } from "../msbuild/wildcards.js";
import type { Project } from "../types.js";
import type { Caches } from "../cache.js";

/** A project as its own file describes it, before references are followed. */
export interface ProjectDraft {
  readonly facts: Omit<Project, "references" | "dependencies" | "caches">;
  readonly sources: readonly Entry[];
  readonly references: readonly Reference[];
  /** Whether it also sees what its references refer to. */
  readonly transitive: boolean;
}

export interface Reference {
  /** An assembly, unlike a package, may be the output of a project in the workspace. */
  readonly kind: "project" | "assembly" | "package";
  /** For a project, its path. */
  readonly name: string;
  /** Whether the projects that refer to this one see it too. */
  readonly flows: boolean;
}

interface Node {
  readonly draft: ProjectDraft;
  readonly project: Project & { references: Set<Project>; dependencies: string[] };
}

/** Each project with the files that it compiles. */
export function linkProjects(
  drafts: readonly ProjectDraft[],
  caches: Caches,
): Map<Project, readonly Entry[]> {
  const nodes = drafts.map((draft): Node => ({
    draft,
    project: {
      ...draft.facts,
      internalsVisibleTo: draft.facts.internalsVisibleTo.flatMap((name) => possibleFriends(name, drafts)),
      caches,
      references: new Set(),
      dependencies: [],
    },
  }));
  const byPath = new Map(nodes.map((node) => [node.project.path, node]));
  const byAssembly = new Map(nodes.map((node) => [node.project.assemblyName.toLowerCase(), node]));

  function resolve({ kind, name }: Reference): Node | undefined {
    if (kind === "project") return byPath.get(name);
    return kind === "assembly" ? byAssembly.get(name.toLowerCase()) : undefined;
  }

  for (const node of nodes) link(node, resolve);
  return new Map(nodes.map(({ project, draft }) => [project, draft.sources]));
}

/** A name with a part that could not be worked out may be that of any assembly which starts and ends like it. */
function possibleFriends(name: string, drafts: readonly ProjectDraft[]): string[] {
  if (!isUnknown(name)) return [name];
  const fits = wildcardTest(name.replaceAll(UNKNOWN, "*"));
  return drafts.map(({ facts }) => facts.assemblyName).filter(fits);
}

function link({ draft, project }: Node, resolve: (reference: Reference) => Node | undefined): void {
  const dependencies = new Set<string>();
  const pending = new Set(draft.references);
  for (const reference of pending) {
    const target = resolve(reference);
    if (!target) {
      dependencies.add(reference.kind === "project" ? projectName(reference.name) : reference.name);
    } else if (target.project !== project) {
      project.references.add(target.project);
      if (!draft.transitive || reference.kind !== "project") continue;
      for (const next of target.draft.references) if (next.flows) pending.add(next);
    }
  }
  project.dependencies = [...dependencies].sort();
}

export function projectName(path: string): string {
  return path.replace(/^.*[\\/]/, "").replace(/\.[^.]*$/, "");
}
