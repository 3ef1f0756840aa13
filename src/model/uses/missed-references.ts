import { groupBy, unique } from "../../base/collections.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { dottedName, wholeNameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { factsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import { projectSees, seesInternals, withContainers } from "../symbols/access.js";
import { isSourceType, type SourceType } from "../symbols/symbols.js";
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
  const shared = model
    .filesWith("word", outermost.name)
    .flatMap((file) => namesakeIn(model, file, outermost) ?? []);
  if (suspects.size === 0 && shared.length === 0) return undefined;
  const files = names.flatMap((name) => model.filesWith("word", name));
  return (
    files.flatMap(({ projects: [first] }) => suspects.get(first) ?? [])[0] ??
    (files.some(({ projects }) => projects.length > 1) ? shared[0] : undefined)
  );
}

/** In a file that several projects compile, a site that means another type of the same full name in the first. */
function namesakeIn(model: Model, file: SourceFile, type: SourceType): Node | undefined {
  if (file.projects.length < 2 || model.topLevelTypes(type.name).length < 2) return undefined;
  return sitesNamed(type.name, [file]).find((site) => {
    const binding = bind(model, site);
    const symbol = binding.kind === "type" ? symbolOf(binding.type) : undefined;
    if (!symbol || symbol === type || !isSourceType(symbol)) return false;
    const meansType = (project: Project): boolean =>
      type.node.file.projects.includes(project) ||
      (projectSees(project, type) && !projectSees(project, symbol));
    return symbol.name === type.name && file.projects.some(meansType);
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
