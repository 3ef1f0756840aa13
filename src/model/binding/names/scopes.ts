import { libraryOf } from "../../../metadata/library.js";
import { syntaxOf } from "../../../syntax/parse.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Project, SourceFile, Workspace } from "../../../workspace/types.js";
import { addTo, unique } from "../../../base/collections.js";
import { factsOf, wordsOf } from "../../index/file-facts.js";
import type { Model } from "../../model.js";
import { dottedName, nameOf, valueOf } from "../../../syntax/tree/queries.js";
import { namespaceAndParents, outlineOf, qualify } from "../../index/outline.js";
import { nearestAncestor } from "./ancestors.js";
import { cached, memoize, memoizeIn } from "../../../base/memoize.js";

export interface Using {
  readonly kind: "namespace" | "static" | "alias";
  readonly alias: string | undefined;
  /** The dotted name as written, with no type arguments. */
  readonly name: string;
  /** What the full name of an imported namespace ends in. A lone name may be an alias, and tells nothing. */
  readonly ending: string | undefined;
  /** The directive. A using from the project file has none. */
  readonly node: Node | undefined;
}

/** One namespace around some code, with the usings written at that level. */
export interface Scope {
  readonly namespace: string;
  readonly usings: readonly Using[];
}

/** The declaration, using directive or top-level statement that holds a node and stands directly in a namespace. */
const namespaceMemberOf = nearestAncestor(
  (_, parent) =>
    !parent.parent || (parent.kind === "declaration_list" && parent.parent.kind === "namespace_declaration"),
);

const fileScopedNamespace = memoize((unit: Node) => unit.first("file_scoped_namespace_declaration"));

/** The namespaces around a node, innermost first. A using directive does not see the usings beside it. */
export function scopesAt(model: Model, node: Node): readonly Scope[] {
  const item = namespaceMemberOf(node);
  const scopes = scopesOfLevel(model, levelAround(item));
  const [own, ...outer] = item.kind === "using_directive" ? scopes : [];
  return own ? [{ namespace: own.namespace, usings: [] }, ...outer] : scopes;
}

/** The namespace declaration, or else the compilation unit, that an item is a member of. */
function levelAround(item: Node): Node {
  const holder = item.parent ?? item;
  if (holder.parent) return holder.parent;
  const fileScoped = fileScopedNamespace(holder);
  return fileScoped && fileScoped.end <= item.start ? fileScoped : holder;
}

const scopesOfLevel = memoizeIn((model: Model, level: Node): readonly Scope[] => {
  const usings = usingsIn(level);
  if (!level.parent) return [{ namespace: "", usings: [...usings, ...globalUsings(model, level.project)] }];
  const outer = scopesOfLevel(model, levelAround(level));
  const own = namespaceAndParents(dottedName(level.get("name"))).map((name, index) => ({
    namespace: qualify(outer[0]?.namespace ?? "", name),
    usings: index === 0 ? usings : [],
  }));
  return [...own, ...outer];
});

/** The using directives, global ones too, that stand directly in a compilation unit or namespace declaration. */
function usingDirectives(level: Node): Node[] {
  if (level.kind === "namespace_declaration") return level.get("body")?.all("using_directive") ?? [];
  const unit = level.parent ?? level;
  const boundary = unit.first("file_scoped_namespace_declaration")?.start ?? Infinity;
  return unit.all("using_directive").filter((node) => node.start > boundary === (level !== unit));
}

const usingsIn = memoize((level: Node): readonly Using[] =>
  usingDirectives(level)
    .filter((node) => !node.first("global"))
    .map(usingOf),
);

export const usingOf = memoize((node: Node): Using => {
  const alias = node.first("=") ? nameOf(node.get("name")) : undefined;
  const kind = alias ? "alias" : node.first("static") ? "static" : "namespace";
  return newUsing(kind, alias, dottedName(valueOf(node)), node);
});

function newUsing(kind: Using["kind"], alias: string | undefined, name: string, node?: Node): Using {
  const dot = name.lastIndexOf(".");
  return {
    kind,
    alias,
    name,
    ending: kind === "namespace" && dot >= 0 ? name.slice(dot + 1) : undefined,
    node,
  };
}

const withGlobalUsings = memoize((files: readonly SourceFile[]) =>
  files.filter((file) => factsOf(file).hasGlobalUsings),
);

const globalUsingsIn = memoize((file: SourceFile): readonly Using[] =>
  syntaxOf(file)
    .views.flatMap((view) => view.all("using_directive"))
    .filter((node) => node.first("global"))
    .map(usingOf),
);

const projectUsings = memoize((project: Project): readonly Using[] =>
  project.usings.map(({ name, alias, isStatic }) =>
    newUsing(alias ? "alias" : isStatic ? "static" : "namespace", alias, name.replace(/^global::/, "")),
  ),
);

const globalUsings = memoizeIn((model: Model, project: Project): readonly Using[] => {
  const files = model.filesWhere(withGlobalUsings).filter((file) => file.projects.includes(project));
  return [...projectUsings(project), ...files.flatMap(globalUsingsIn)];
});

/** The global aliases that may stand for a type, by which a file can name it without its name. */
export function globalAliasesOf(model: Model, typeName: string): string[] {
  const mentionsType = (using: Using): boolean => wordsOf(using.node?.text ?? using.name).includes(typeName);
  return unique(
    globalAliases(model).flatMap((using) => (using.alias && mentionsType(using) ? using.alias : [])),
  );
}

const projectAliases = memoize(({ projects }: Workspace) =>
  projects.flatMap(projectUsings).filter((using) => using.alias),
);

const globalAliases = memoize((model: Model): readonly Using[] =>
  [...projectAliases(model.workspace), ...model.filesWhere(withGlobalUsings).flatMap(globalUsingsIn)].filter(
    (using) => using.alias,
  ),
);

/** The files that declare each namespace or one inside it, by project. */
const filesByNamespace = memoize((files: readonly SourceFile[]) => {
  const table = new Map<string, Map<Project, SourceFile[]>>();
  for (const file of files) {
    const { namespaces } = factsOf(file);
    // Only the tree tells whether one of several namespaces is inside another.
    const declared = namespaces.length > 1 ? outlineOf(file).namespaces : namespaces;
    for (const name of unique(declared.flatMap(namespaceAndParents))) {
      const byProject = cached(table, name, () => new Map<Project, SourceFile[]>());
      for (const project of file.projects) addTo(byProject, project, file);
    }
  }
  return table;
});

const namespaceNamesIn = memoize(
  (files: readonly SourceFile[]) =>
    new Set(unique(files.flatMap((file) => factsOf(file).namespaces)).flatMap((name) => name.split("."))),
);

const isNamespaceName = memoizeIn((model: Model, name: string): boolean =>
  model.hasFileWhere((files) => (namespaceNamesIn(files).has(name) ? files : [])),
);

/** Whether a project sees a namespace of a simple name inside another. Most names are ruled out at a glance. */
export function namespaceExists(model: Model, project: Project, outer: string, simpleName: string): boolean {
  const library = libraryOf(project);
  if (!isNamespaceName(model, simpleName) && !library.hasNamespaceNamed(simpleName)) return false;
  const name = qualify(outer, simpleName);
  if (library.hasNamespace(name)) return true;
  const seenIn = (files: readonly SourceFile[]): readonly SourceFile[] => {
    const byProject = filesByNamespace(files).get(name);
    return byProject ? filesSeenBy(byProject, project) : [];
  };
  return model.hasFileWhere(seenIn);
}

const filesSeenBy = memoizeIn((byProject: ReadonlyMap<Project, readonly SourceFile[]>, project: Project) =>
  [...byProject].flatMap(([declaring, files]) =>
    declaring === project || project.references.has(declaring) ? files : [],
  ),
);
