import { syntaxOf } from "../../syntax/parse.js";
import { withDescendants } from "../../syntax/tree/tokens.js";
import type { Node, Span, Place } from "../../syntax/tree/types.js";
import type { ForeignFile, Project, SourceFile, Workspace } from "../../workspace/types.js";
import { withContainers } from "../symbols/access.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type Binding } from "../binding/bindings.js";
import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../binding/calls/calls.js";
import { meaningOf } from "../binding/names/names.js";
import { globalAliasesOf, usingOf } from "../binding/names/scopes.js";
import { addTo, unique } from "../../base/collections.js";
import { rootOf } from "../hierarchy/dispatch.js";
import { wordsOf } from "../index/file-facts.js";
import { type Choice, filesMatching } from "../index/file-index.js";
import { directSubtypes, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { contains, wholeNameOf, MEMBER_DECLARATIONS } from "../../syntax/tree/queries.js";
import type { Member, SourceMember, SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { anyHolds } from "../../syntax/binary-search.js";
import { cached, memoize, memoizeIn } from "../../base/memoize.js";
import { checkpoint } from "../../base/stoppable.js";
import { codeTextOf } from "../../syntax/code-text.js";

/** The sites of a member or type, each once for every view that has it. */
export interface Uses {
  /** They refer to it. */
  readonly certain: readonly Node[];
  /** They may: the receiver's type is unknown, the overload is not settled, or the code did not parse. */
  readonly possible: readonly Node[];
}

/** Leaves out the sites that a caller has no need of. */
export interface SiteFilter {
  /** The sites that fail it are not bound. */
  readonly isWanted?: ((site: Node) => boolean) | undefined;
  /** A test of the text at an offset. A body is not parsed for a site that fails it. */
  readonly mayBeAt?: (file: SourceFile, offset: number) => boolean;
  /** These places are not even parsed. */
  readonly except?: readonly Place[];
}

function filesOf(types: readonly SourceType[]): SourceFile[] {
  return unique(types.flatMap((type) => type.declarations.map((node) => node.file)));
}

export function projectsOf(types: readonly SourceType[]): Project[] {
  return unique(filesOf(types).flatMap((file) => file.projects));
}

/** The files whose code is allowed to use a member. */
function filesInReach(
  model: Model,
  member: SourceMember,
  candidates: (choose: Choice) => readonly SourceFile[],
): readonly SourceFile[] {
  if (member.access === "private") return filesOf([member.owner]);
  if (member.access === "protected" || member.access === "private protected")
    return filesOf([member.owner, ...subtypesOf(model, member.owner)]);
  return candidates(seeing([member.owner]));
}

/** Chooses the files whose projects compile one of some types, or reference a project that does. */
export function seeing(types: readonly SourceType[]): Choice {
  const projects = projectsOf(types);
  const key = projects.map(({ path }) => path).join("\n");
  const sees = (project: Project): boolean =>
    projects.some((each) => each === project || project.references.has(each));
  return (files) => cached(filesSeeing(files), key, () => files.filter((file) => file.projects.some(sees)));
}

const filesSeeing = memoize<readonly SourceFile[], Map<string, readonly SourceFile[]>>(() => new Map());

/** Every node of a file, in each view. */
export function nodesIn(file: SourceFile): Node[] {
  return nodesEntered(file, () => true);
}

/** The same, without the nodes that fail a test and all below them. A body that is left out is not parsed. */
export function nodesEntered(file: SourceFile, isEntered: (node: Node) => boolean): Node[] {
  checkpoint();
  return withDescendants(
    syntaxOf(file).views.flatMap(({ namedChildren }) => namedChildren),
    isEntered,
  );
}

/** The same, without the members whose text does not match a pattern. */
export function nodesInMembersWith(file: SourceFile, hint: RegExp): Node[] {
  if (!hint.test(file.text)) return [];
  return nodesEntered(file, (node) => !MEMBER_DECLARATIONS.has(node.kind) || hint.test(node.text));
}

/** Every element access in a file, which means parsing all of it that has a bracket. */
const elementAccessesIn = memoize((file: SourceFile): readonly Node[] =>
  nodesInMembersWith(file, /\[/).filter((node) => ELEMENT_ACCESSES.has(node.kind)),
);

/** The identifiers of a name in some files, or for `this[]` their element accesses. */
export function sitesNamed(name: string, files: readonly SourceFile[], within?: readonly Span[]): Node[] {
  if (name === "this[]") return files.flatMap(elementAccessesIn);
  return files.flatMap((file) => {
    checkpoint();
    return within
      ? syntaxOf(file).occurrences(name, (offset) => anyHolds(within, offset))
      : sitesIn(file, name);
  });
}

/** The sites of some names in the whole workspace, or only in the files whose text matches a pattern. */
export function sitesOfWords(model: Model, names: readonly string[], pattern?: RegExp): Node[] {
  return names.flatMap((name) => {
    const files = model.filesWith("word", name);
    return sitesNamed(name, pattern ? filesMatching(files, pattern) : files);
  });
}

function siftedSites(
  name: string,
  files: readonly SourceFile[],
  { except = [], mayBeAt }: SiteFilter,
): Node[] {
  return files.flatMap((file) => {
    const own = except.filter((place) => place.file === file);
    return syntaxOf(file).occurrences(
      name,
      (offset) => !anyHolds(own, offset) && (mayBeAt?.(file, offset) ?? true),
    );
  });
}

/** Hundreds of members may share a name, and a file outlives the models that it is in. */
const sitesIn = memoizeIn((file: SourceFile, name: string): readonly Node[] =>
  syntaxOf(file).occurrences(name),
);

/** The files that may have a site of a name. */
export function filesNaming(model: Model, name: string, choose?: Choice): readonly SourceFile[] {
  if (name !== "this[]") return model.filesWith("word", name, choose);
  return choose ? model.filesWhere(choose) : model.files;
}

/**
 * The sites that name a field, property, method or event, or that use an indexer. A call that binds to an override
 * is a use of the override. What the language calls with no name written is in `implicit-uses.ts`.
 */
export function usesOf(model: Model, member: SourceMember, filter: SiteFilter = {}): Uses {
  const files = filesInReach(model, member, (choose) => filesNaming(model, member.name, choose));
  const { isWanted, except, mayBeAt } = filter;
  const isSifted = except ?? (mayBeAt && member.name !== "this[]");
  const sites = isSifted ? siftedSites(member.name, files, filter) : sitesNamed(member.name, files);
  const isAllowed = (site: Node): boolean =>
    member.access !== "private" || member.owner.declarations.some((node) => contains(node, site));
  return sortSites(
    model,
    sites.filter((site) => isAllowed(site) && (isWanted?.(site) ?? true)),
    member,
  );
}

/** The object creations and constructor initializers that run a constructor. */
export function constructorUses(model: Model, constructor: SourceMember): Uses {
  const { owner } = constructor;
  const named = typeUses(model, owner).certain.flatMap((name) => name.file);
  const files = unique([...named, ...filesOf([owner, ...directSubtypes(model, owner)])]);
  // `new()` needs no mention of the type.
  const targetTyped = filesInReach(model, constructor, (choose) => model.filesWhere(choose)).filter((file) =>
    /\bnew ?\(/.test(codeTextOf(file)),
  );
  const calls = unique([...files, ...targetTyped]).flatMap(nodesIn);
  const isCall = (node: Node): boolean => CONSTRUCTOR_CALLS.has(node.kind);
  return sortSites(model, calls.filter(isCall), constructor);
}

function sortSites(model: Model, sites: readonly Node[], member: Member): Uses {
  const certain: Node[] = [];
  const possible: Node[] = [];
  for (const site of sites) {
    if (namesOtherMethods(model, site, member)) continue;
    const binding: Binding = site.kind === "opaque" ? { kind: "unknown" } : bind(model, site);
    if (binding.kind === "member" && binding.member === member) certain.push(site);
    else if (binding.kind === "unknown" || candidatesOf(binding).some((each) => each.member === member))
      possible.push(site);
  }
  return { certain, possible };
}

/** Lookup alone rules most sites out, at a fraction of the cost of choosing an overload. */
function namesOtherMethods(model: Model, site: Node, member: Member): boolean {
  if (site.kind !== "identifier" || member.kind !== "method" || member.isExtension) return false;
  const meaning = meaningOf(model, site);
  return meaning.kind === "group" && !meaning.members.some((each) => rootOf(each.member) === rootOf(member));
}

/** The identifiers that mean a type, through an alias too. */
export function typeUses(model: Model, type: SourceType): Uses {
  const { certain, possible } = usesByName(model, type);
  return { certain: withAliasSites(model, certain), possible };
}

/** Some sites that name a type, and the uses of each alias that one of them defines. */
export function withAliasSites(model: Model, sites: readonly Node[]): Node[] {
  const aliased = sites.flatMap((site) => {
    const directive = wholeNameOf(site).parent;
    const alias = directive?.kind === "using_directive" ? usingOf(directive).alias : undefined;
    if (!alias || (site.field === "name" && site.parent === directive)) return [];
    const files = directive?.first("global") ? model.filesWith("word", alias) : [site.file];
    return sitesNamed(alias, files).filter((use) => {
      const binding = bind(model, use);
      return (
        binding.kind === "type" &&
        binding.via?.node?.start === directive?.start &&
        binding.via?.node?.file === site.file
      );
    });
  });
  return [...sites, ...unique(aliased)];
}

/** The identifiers that spell a type's own name, in the using that gives it an alias too. */
export function usesByName(model: Model, type: SourceType): Uses {
  const names = unique([type.name, type.name.replace(/(?<=.)Attribute$/, "")]);
  const isHidden = withContainers(type).some((each) => each.access === "private");
  const outermost = withContainers(type).at(-1) ?? type;
  const filesFor = (name: string): readonly SourceFile[] =>
    isHidden ? filesOf([outermost]) : model.filesWith("word", name);
  const sites = names.flatMap((name) => sitesNamed(name, filesFor(name)));
  const namesType = (site: Node): boolean => {
    const binding = bind(model, site);
    return binding.kind === "type" && symbolOf(binding.type) === type && binding.via?.kind !== "alias";
  };
  return { certain: sites.filter(namesType), possible: sites.filter((site) => site.kind === "opaque") };
}

/** The files that name a type, themselves or through a global alias. */
export function filesNamingType(model: Model, type: SourceType): SourceFile[] {
  return unique(
    [type.name, ...globalAliasesOf(model, type.name)].flatMap((name) => model.filesWith("word", name)),
  );
}

const foreignFilesByWord = memoize((workspace: Workspace): ReadonlyMap<string, readonly ForeignFile[]> => {
  const table = new Map<string, ForeignFile[]>();
  for (const file of workspace.foreignFiles) {
    const text = file.language === "visual-basic" ? file.text.toLowerCase() : file.text;
    for (const word of new Set(wordsOf(text))) addTo(table, word, file);
  }
  return table;
});

/** The Razor, XAML, Visual Basic and F# files that mention a name. Visual Basic ignores letter case. */
export function foreignMentions(model: Model, name: string): ForeignFile[] {
  const table = foreignFilesByWord(model.workspace);
  const basic = table.get(name.toLowerCase())?.filter((file) => file.language === "visual-basic") ?? [];
  return unique([...(table.get(name) ?? []), ...basic]);
}
