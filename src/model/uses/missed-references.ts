import { addTo, groupBy } from "../../base/collections.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { dottedName, wholeNameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { factsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import { projectSees, withContainers } from "../symbols/access.js";
import { isSourceType, type SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { isInScope } from "./imports.js";
import { projectsOf, sitesNamed } from "./uses.js";

// Code that compiles names only what it can see. So a name that does not bind, and that spells a type of the
// workspace, shows a reference that the project files did not.

/** A site which shows that the code with one of some names may use a type, though nothing there binds to it. */
export function missedReference(model: Model, type: SourceType, names: readonly string[]): Node | undefined {
  const owners = projectsOf([type]);
  const outermost = withContainers(type).at(-1) ?? type;
  for (const file of names.flatMap((name) => model.filesWith("word", name))) {
    // A file is bound as its first project sees it.
    const [first, ...others] = file.projects;
    const isShared = others.some((project) => projectSees(project, type));
    const site = isShared && namesakeIn(model, file, outermost);
    if (site) return site;
    if (projectSees(first, type)) continue;
    const [evidence] = owners.flatMap((owner) => unboundSites(model, owner).get(first) ?? []);
    if (evidence) return evidence;
  }
  return undefined;
}

/** A site that means another declaration of the same full name in the file's first project. */
function namesakeIn(model: Model, file: SourceFile, type: SourceType): Node | undefined {
  if (model.topLevelTypes(type.name).length < 2) return undefined;
  return sitesNamed(type.name, [file]).find((site) => {
    const binding = bind(model, site);
    const symbol = binding.kind === "type" ? symbolOf(binding.type) : undefined;
    if (!symbol || symbol === type || !isSourceType(symbol)) return false;
    const lacksIt = (project: Project): boolean =>
      projectSees(project, type) && !projectSees(project, symbol);
    return symbol.qualifiedName === type.qualifiedName && file.projects.some(lacksIt);
  });
}

const typeNamesByProject = memoize((model: Model) => {
  const table = new Map<Project, string[]>();
  for (const file of model.files) {
    for (const project of file.projects)
      for (const name of factsOf(file).typeNames) addTo(table, project, name);
  }
  return table;
});

/** By their projects, the sites that spell a type of `owner` where that project is not known to be referenced. */
const unboundSites = memoizeIn((model: Model, owner: Project): ReadonlyMap<Project, readonly Node[]> => {
  const isStranger = ({ projects: [first] }: SourceFile): boolean =>
    first !== owner && !first.references.has(owner) && !owner.references.has(first);
  const sites = [...new Set(typeNamesByProject(model).get(owner))].flatMap((name) => {
    const files = model.filesWith("word", name).filter(isStranger);
    const types = files.length > 0 ? model.topLevelTypes(name) : [];
    return types
      .filter((type) => type.node.file.projects.includes(owner))
      .flatMap((type) => files.flatMap((file) => unboundSiteIn(model, file, type) ?? []));
  });
  return groupBy(sites, ({ project }) => project);
});

function unboundSiteIn(model: Model, file: SourceFile, type: SourceType): Node | undefined {
  const { name, namespace } = type;
  const isImportable = model
    .filesWith("word", namespace.slice(namespace.lastIndexOf(".") + 1) || name)
    .some(
      (each) => each === file || (factsOf(each).hasGlobalUsings && each.projects.includes(file.projects[0])),
    );
  if (!isImportable && !file.projects[0].usings.some((using) => using.name === namespace)) return undefined;
  return sitesNamed(name, [file]).find((site) => spells(model, site, type) && isUnbound(model, site));
}

/** Whether a name would mean a type, if the type's project were referenced. */
function spells(model: Model, site: Node, { name, namespace, qualifiedName }: SourceType): boolean {
  const written = dottedName(wholeNameOf(site)).replace(/^\w+::/, "");
  if (written === qualifiedName) return true;
  if (written === name) return isInScope(model, site, namespace);
  return (
    qualifiedName.endsWith(`.${written}`) &&
    isInScope(model, site, qualifiedName.slice(0, -written.length - 1))
  );
}

function isUnbound(model: Model, site: Node): boolean {
  const binding = bind(model, site);
  return binding.kind === "unresolved" || (binding.kind === "type" && binding.type.kind === "unread");
}
