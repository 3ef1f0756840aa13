import { groupBy, unique } from "../../base/collections.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { dottedName, wholeNameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { factsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import { projectSees, seesInternals, withContainers } from "../symbols/access.js";
import type { SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { isInScope } from "./imports.js";
import { projectsOf, sitesNamed } from "./uses.js";

// Code that compiles names only what it can see. So a name that does not bind, and that spells a type of the
// workspace, shows a reference, a friend or a using that the project files did not.

/** A site which shows that code with one of some names may use a type, though nothing there binds to it. */
export function missedReference(model: Model, type: SourceType, names: readonly string[]): Node | undefined {
  const owners = projectsOf([type]);
  const outermost = withContainers(type).at(-1) ?? type;
  const suspects = new Map<Project, Node>();
  // A file is bound as its first project sees it.
  for (const project of model.workspace.projects) {
    const site = projectSees(project, type)
      ? hiddenSite(model, project, outermost)
      : owners.map((owner) => unboundSites(model, owner).get(project)?.[0]).find(Boolean);
    if (site) suspects.set(project, site);
  }
  const filesNaming = (name: string): readonly SourceFile[] => model.filesWith("word", name);
  const [suspected] = (suspects.size > 0 ? names.flatMap(filesNaming) : []).flatMap(
    ({ projects: [first] }) => suspects.get(first) ?? [],
  );
  return suspected ?? sharedSite(model, type, names) ?? friendSite(model, type, names);
}

const sharedFiles = memoize((files: readonly SourceFile[]) =>
  files.filter(({ projects }) => projects.length > 1),
);

/** In a file that several projects compile, a site whose meaning in the first cannot be that in another. */
function sharedSite(model: Model, type: SourceType, names: readonly string[]): Node | undefined {
  if (!model.hasFileWhere(sharedFiles)) return undefined;
  const outermost = withContainers(type).at(-1) ?? type;
  for (const name of names) {
    for (const file of model.filesWith("word", name, sharedFiles)) {
      const [first, ...others] = file.projects;
      const users = others.filter((project) => projectSees(project, type));
      const isCommon = type.declarations.every((node) =>
        file.projects.every((project) => sees(project, node)),
      );
      if (users.length === 0 || isCommon) continue;
      const site =
        sitesNamed(name, [file]).find((each) =>
          users.some((project) => meansAnother(model, each, project)),
        ) ??
        sitesNamed(outermost.name, projectSees(first, type) ? [] : [file]).find((each) =>
          isUnbound(model, each),
        );
      if (site) return site;
    }
  }
  return undefined;
}

/** Whether a site binds to a declaration that a project does not have. */
function meansAnother(model: Model, site: Node, project: Project): boolean {
  const binding = bind(model, site);
  const symbol = binding.kind === "type" ? symbolOf(binding.type) : undefined;
  const members = candidatesOf(binding).map(({ member }) => member.declarations.map(({ node }) => node));
  return [symbol?.declarations ?? [], ...members].some(
    (nodes) => nodes.length > 0 && !nodes.some((node) => sees(project, node)),
  );
}

function sees(project: Project, declaration: Node): boolean {
  return declaration.file.projects.some((each) => each === project || project.references.has(each));
}

/** A use of an internal member in a project that is not known to be a friend. */
function friendSite(model: Model, type: SourceType, names: readonly string[]): Node | undefined {
  const internal = type.members.filter(
    ({ name, access }) => names.includes(name) && /internal|private protected/.test(access),
  );
  const isOutsider = ({ projects: [first] }: SourceFile): boolean =>
    projectSees(first, type) && !seesInternals(model, first, type);
  return unique(internal.map(({ name }) => name))
    .flatMap((name) => sitesNamed(name, model.filesWith("word", name).filter(isOutsider)))
    .find((site) => {
      const binding = bind(model, site);
      return binding.kind === "unresolved" && binding.inaccessible?.owner === type;
    });
}

/** In a project that has the reference, a site that needs a friendship or a using which only some builds have. */
function hiddenSite(model: Model, project: Project, type: SourceType): Node | undefined {
  const usings = project.otherUsings.filter(
    ({ name }) => name === type.namespace || name === type.qualifiedName,
  );
  if (usings.length === 0 && (type.access === "public" || seesInternals(model, project, type)))
    return undefined;
  const names = [type.name, ...usings.flatMap(({ alias }) => alias ?? [])];
  return names
    .flatMap((name) =>
      sitesNamed(
        name,
        model.filesWith("word", name).filter(({ projects }) => projects[0] === project),
      ),
    )
    .find((site) => (usings.length > 0 || spells(model, site, type)) && isUnbound(model, site));
}

const filesByProject = memoize(
  (model: Model): ReadonlyMap<Project, readonly SourceFile[]> =>
    new Map(
      model.workspace.projects.map((each) => [
        each,
        model.files.filter(({ projects }) => projects.includes(each)),
      ]),
    ),
);

/** By their projects, the sites that spell a type of `owner` where that project is not known to be referenced. */
const unboundSites = memoizeIn((model: Model, owner: Project): ReadonlyMap<Project, readonly Node[]> => {
  // A project that uses the owner's package is built against a release of it, and not against this code.
  const isStranger = (project: Project): boolean =>
    project !== owner &&
    !project.references.has(owner) &&
    !owner.references.has(project) &&
    !project.dependencies.includes(owner.packageId);
  const strangers = new Set(model.workspace.projects.filter(isStranger));
  const declaring = strangers.size > 0 ? (filesByProject(model).get(owner) ?? []) : [];
  const sites = [...groupBy(declaring, (file) => factsOf(file).namespaces[0] ?? "")].flatMap(
    ([namespace, files]) => {
      const importers = filesThatMayImport(model, namespace, strangers);
      return (importers.size > 0 ? unique(files.flatMap((file) => factsOf(file).typeNames)) : []).flatMap(
        (name) => {
          const naming = model.filesWith("word", name).filter((file) => importers.has(file));
          const types =
            naming.length > 0
              ? model.topLevelTypes(name).filter((type) => projectsOf([type]).includes(owner))
              : [];
          return types.flatMap((type) =>
            sitesNamed(name, naming).filter((site) => spells(model, site, type) && isUnbound(model, site)),
          );
        },
      );
    },
  );
  return groupBy(sites, ({ project }) => project);
});

function filesThatMayImport(
  model: Model,
  namespace: string,
  projects: ReadonlySet<Project>,
): Set<SourceFile> {
  const naming = model
    .filesWith("word", namespace.slice(namespace.lastIndexOf(".") + 1) || "global")
    .filter((file) => projects.has(file.projects[0]) && file.text.includes(namespace));
  const importsEverywhere = (project: Project): boolean =>
    namespace === "" ||
    project.usings.some(({ name }) => name === namespace) ||
    naming.some((file) => factsOf(file).hasGlobalUsings && file.projects.includes(project));
  const all = [...projects]
    .filter(importsEverywhere)
    .flatMap((project) => filesByProject(model).get(project) ?? []);
  return new Set([...naming, ...all.filter((file) => projects.has(file.projects[0]))]);
}

/** Whether a name would mean a type, if the type could be seen. */
function spells(model: Model, site: Node, { name, namespace, qualifiedName }: SourceType): boolean {
  const written = spelling(wholeNameOf(site));
  if (written === qualifiedName) return true;
  if (written === name) return isInScope(model, site, namespace);
  return (
    qualifiedName.endsWith(`.${written}`) &&
    isInScope(model, site, qualifiedName.slice(0, -written.length - 1))
  );
}

/** A name with its qualifiers, as a type or in an expression, and with no alias before `::`. */
function spelling(name: Node): string {
  const qualifier = name.kind === "member_access_expression" ? name.get("expression") : undefined;
  return qualifier ? `${spelling(qualifier)}.${dottedName(name.get("name"))}` : dottedName(name);
}

function isUnbound(model: Model, site: Node): boolean {
  const binding = bind(model, site);
  return (
    binding.kind === "unresolved" ||
    binding.kind === "unknown" ||
    (binding.kind === "type" && binding.type.kind === "unread")
  );
}
