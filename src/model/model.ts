import { libraryOf } from "../metadata/library.js";
import type { Node } from "../syntax/tree/types.js";
import type { Project, SourceFile, Workspace } from "../workspace/types.js";
import { groupBy, unique } from "../base/collections.js";
import { factsOf } from "./index/file-facts.js";
import { FileIndex, type Choice, type Topic } from "./index/file-index.js";
import { standInsFor } from "./foreign/stand-ins.js";
import { librarySymbol } from "./symbols/library-symbols.js";
import { enclosing, modifiersOf, nameOf, TYPE_DECLARATIONS } from "../syntax/tree/queries.js";
import { outlineOf, typeDeclaration, type TypeDeclaration } from "./index/outline.js";
import { DeclaredType } from "./symbols/source-type.js";
import type { SourceType, Type } from "./symbols/symbols.js";
import { KEYWORD_TYPES, UNKNOWN } from "./symbols/types.js";
import { cached, memoize, memoizeIn } from "../base/memoize.js";
import { checkpoint } from "../base/stoppable.js";

/**
 * One version of the workspace's code. It parses and binds nothing until asked, so a version with a trial edit
 * is cheap. Symbols belong to the model that made them; only keys carry over to another.
 */
export class Model {
  private readonly typesByName = new Map<string, readonly SourceType[]>();
  private readonly typesByNode = new Map<Node, SourceType | undefined>();
  private readonly typesByFile = new Map<SourceFile, readonly SourceType[]>();
  private allFiles: readonly SourceFile[] | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly index = firstIndexOf(workspace),
  ) {}

  /** The next version. A path with no file is deleted. */
  with(replaced: ReadonlyMap<string, SourceFile | undefined>): Model {
    return new Model(this.workspace, this.index.with(replaced));
  }

  /** A version that the user made. Unlike one of ours it may behave otherwise, so it keeps no answer of this one. */
  edited(replaced: ReadonlyMap<string, SourceFile>): Model {
    const files = this.workspace.files.map((file) => replaced.get(file.path) ?? file);
    return new Model({ ...this.workspace, files }, this.index.with(replaced));
  }

  get files(): readonly SourceFile[] {
    return (this.allFiles ??= this.index.collect((files) => files));
  }

  fileAt(path: string): SourceFile | undefined {
    return this.index.fileAt(path);
  }

  /** Whether a file has this path on a disk that ignores letter case. */
  isPathTaken(path: string): boolean {
    return this.hasFileWhere((files) => byLowerCasePath(files).get(path.toLowerCase()) ?? []);
  }

  /** The files whose text may have a name in some role. None is parsed to tell. */
  filesWith(topic: Topic, name: string, choose?: Choice): readonly SourceFile[] {
    checkpoint();
    return this.index.filesWith(topic, name, choose);
  }

  filesWhere(choose: Choice): readonly SourceFile[] {
    return this.index.collect(choose);
  }

  hasFileWhere(choose: Choice): boolean {
    return this.index.find(choose) !== undefined;
  }

  /** The types with a part in a file, nested ones too. */
  typesIn(file: SourceFile): readonly SourceType[] {
    checkpoint();
    const withNested = (type: SourceType): SourceType[] =>
      type.declarations.some((node) => node.file === file)
        ? [type, ...type.nestedTypes.flatMap(withNested)]
        : [];
    return cached(this.typesByFile, file, () => {
      const declarations = [...outlineOf(file).types.values()].flatMap((each) => each);
      declarations.sort((one, other) => one.node.start - other.node.start);
      return unique(declarations.flatMap(({ node }) => this.typeOf(node) ?? [])).flatMap(withNested);
    });
  }

  typesInAll(files: readonly SourceFile[]): SourceType[] {
    return unique(files.flatMap((file) => this.typesIn(file)));
  }

  /** The types of a simple name, of any arity, in any namespace, type or project. */
  typesNamed(name: string): SourceType[] {
    const named = (file: SourceFile): readonly SourceType[] => typesByNameIn(this, file).get(name) ?? [];
    return unique(this.filesWith("typeNames", name).flatMap(named));
  }

  /** The types of a simple name that no other type holds. */
  topLevelTypes(name: string): readonly SourceType[] {
    return cached(this.typesByName, name, () => {
      const declarations = this.filesWith("typeNames", name).flatMap(
        (file) => outlineOf(file).types.get(name) ?? [],
      );
      const types = partsOfEachType(declarations).map((parts) => new DeclaredType(this, parts, undefined));
      for (const type of types) for (const node of type.declarations) this.typesByNode.set(node, type);
      return types;
    });
  }

  /** Names to suggest for a mistyped one. A few may be mere words. */
  declaredNames(): string[] {
    return unique(this.files.flatMap((file) => factsOf(file).typeNames));
  }

  typeByKey(key: string): SourceType | undefined {
    const name = /([^.+`]+)(?:`\d+)?$/.exec(key.slice(0, key.indexOf(" ")))?.[1];
    if (name === undefined) return undefined;
    const isNested = key.slice(0, key.indexOf(" ")).includes("+");
    return (isNested ? this.typesNamed(name) : this.topLevelTypes(name)).find((type) => type.key === key);
  }

  /** The type that a declaration declares. */
  typeOf(declaration: Node): SourceType | undefined {
    checkpoint();
    if (this.typesByNode.has(declaration)) return this.typesByNode.get(declaration);
    const outer = enclosing(declaration, TYPE_DECLARATIONS);
    if (!outer) {
      this.topLevelTypes(nameOf(declaration.get("name")));
      return this.typesByNode.get(declaration);
    }
    const { name, arity } = typeDeclaration(declaration, "");
    const nested = this.typeOf(outer)?.nestedType(name, arity);
    this.typesByNode.set(declaration, nested);
    return nested;
  }

  /** The innermost type whose declaration holds a node. */
  typeAround(node: Node): SourceType | undefined {
    const declaration = enclosing(node, TYPE_DECLARATIONS);
    return declaration && this.typeOf(declaration);
  }

  /** A framework type, by keyword or metadata name. */
  framework(name: string, ...args: Type[]): Type {
    const type = frameworkType(this.workspace, name);
    return args.length && type.kind === "named" ? { ...type, args } : type;
  }
}

/** The C# files, and then the stand-ins for classes in other languages, whose bases are looked up among those. */
function firstIndexOf(workspace: Workspace): FileIndex {
  const byPath = (files: readonly SourceFile[]): Map<string, SourceFile> =>
    new Map(files.map((file) => [file.path, file]));
  const index = new FileIndex(byPath(workspace.files));
  const standIns = standInsFor(new Model(workspace, index));
  return standIns.length > 0 ? index.with(byPath(standIns)) : index;
}

const typesByNameIn = memoizeIn((model: Model, file: SourceFile) =>
  groupBy(model.typesIn(file), ({ name }) => name),
);

const byLowerCasePath = memoize((files: readonly SourceFile[]) =>
  groupBy(files, ({ path }) => path.toLowerCase()),
);

const frameworkType = memoizeIn((workspace: Workspace, name: string): Type => {
  const symbol = librarySymbol(libraryOf(anyProject(workspace)), KEYWORD_TYPES.get(name) ?? name);
  return symbol ? { kind: "named", symbol, args: [] } : UNKNOWN;
});

/** Every project has the same framework; one with no packages is the quickest to open. */
const anyProject = memoize((workspace: Workspace): Project => {
  const project = workspace.projects[0] ?? workspace.files[0]?.projects[0];
  if (!project) throw new Error("A workspace with no files has no types.");
  return { ...project, dependencies: [], assetsFile: undefined };
});

function partsOfEachType(declarations: readonly TypeDeclaration[]): (readonly TypeDeclaration[])[] {
  if (declarations.length === 1) return [declarations];
  const groups = groupBy(declarations, ({ namespace, arity, node }) =>
    [namespace, arity, modifiersOf(node).includes("file") ? node.file.path : ""].join(" "),
  );
  return [...groups.values()].flatMap(byAssembly);
}

/** Two projects may each declare a type of one name. Parts are of one type when some project compiles both. */
function byAssembly(declarations: readonly TypeDeclaration[]): TypeDeclaration[][] {
  const assemblies: { projects: Set<Project>; parts: TypeDeclaration[] }[] = [];
  for (const declaration of declarations) {
    const { projects } = declaration.node.file;
    const shared = assemblies.find((assembly) => projects.some((project) => assembly.projects.has(project)));
    if (shared) shared.parts.push(declaration);
    else assemblies.push({ projects: new Set(projects), parts: [declaration] });
  }
  return assemblies.map((assembly) => assembly.parts);
}
