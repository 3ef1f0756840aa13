import { libraryOf } from "../../metadata/library.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Span } from "../../syntax/tree/types.js";
import type { Project, SourceFile } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { declaredExtensions, libraryExtensionClasses } from "../binding/calls/extensions.js";
import { roleOf } from "../binding/names/name-roles.js";
import { scopesAt, usingOf, type Using } from "../binding/names/scopes.js";
import { targetOf } from "../binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { crefNamesIn } from "./crefs.js";
import { factsOf, wordsOf } from "../index/file-facts.js";
import { constructsServedBy, implicitTargets } from "./implicit-extensions.js";
import type { Model } from "../model.js";
import { enclosing, receiverOf } from "../../syntax/tree/queries.js";
import { nodesThatMayBe, type Construct } from "../operations/constructs.js";
import type { TypeSymbol } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { anyHolds } from "../../syntax/binary-search.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { hasUnreadName } from "./unread-imports.js";
import { namespaceOf } from "../../metadata/type-index.js";

export const distinctWords = memoize((file: SourceFile): readonly string[] => unique(wordsOf(file.text)));

const wordsWithin = memoizeIn((spans: readonly Span[], file: SourceFile): readonly string[] =>
  unique(wordsOf(spans.map(({ start, end }) => file.text.slice(start, end)).join(" "))),
);

export function usingsAt(model: Model, at: Node): Using[] {
  return scopesAt(model, at).flatMap(({ usings }) => usings);
}

/** Every using directive of a file, at any level and from any view. */
export function usingDirectivesIn(file: SourceFile): Node[] {
  const inside = (holder: Node | undefined): Node[] =>
    holder
      ? [
          ...holder.all("using_directive"),
          ...holder.all("namespace_declaration").flatMap((each) => inside(each.get("body"))),
        ]
      : [];
  return syntaxOf(file).views.flatMap(inside);
}

/** The static classes, wherever they are, that declare an extension member of a name. */
export function extensionClassesNamed(model: Model, at: Node, name: string): readonly TypeSymbol[] {
  const [declared, compiled] = [declaredExtensions(model, name), libraryExtensionClasses(at.project, name)];
  return declared.length > 0 ? unique([...declared.map(({ owner }) => owner), ...compiled]) : compiled;
}

/** Whether a namespace has a type of some name, of any arity, or an attribute that the name is short for. */
export function hasTypeNamed(model: Model, at: Node, namespace: string, word: string): boolean {
  const mayDeclare = (file: SourceFile): boolean =>
    factsOf(file).namespaces.some((each) => namespace.endsWith(each));
  return (
    compiledNamespacesOf(at.project, word).includes(namespace) ||
    (filesDeclaring(model, word).some(mayDeclare) &&
      namesFor(word).some((name) => model.topLevelTypes(name).some((type) => type.namespace === namespace)))
  );
}

function namesFor(word: string): string[] {
  return [word, `${word}Attribute`];
}

const compiledNamespacesOf = memoizeIn((project: Project, word: string): readonly string[] =>
  namesFor(word).flatMap((name) => libraryOf(project).typesNamed(name).map(namespaceOf)),
);

const filesDeclaring = memoizeIn((model: Model, word: string): readonly SourceFile[] =>
  namesFor(word).flatMap((name) => model.filesWith("typeNames", name)),
);

/** Whether a file may need one of its usings. It errs towards yes: one of an unread namespace is always needed. */
export function mayNeed(model: Model, directive: Node): boolean {
  const { file } = directive;
  const target = targetOf(model, usingOf(directive), directive);
  if (target.kind !== "namespace" && target.kind !== "type") return true;
  const isShared = target.kind === "namespace" && libraryOf(file.projects[0]).hasNamespace(target.name);
  return isUsedIn(model, directive) || (isShared && hasUnreadName(model, file, target.name));
}

/** Whether the code of a using's file, or that in some spans of it, may use a type or member that it brings in. */
export function isUsedIn(model: Model, directive: Node, spans?: readonly Span[]): boolean {
  const { file } = directive;
  const using = usingOf(directive);
  const target = targetOf(model, using, directive);
  const isWithin = (offset: number): boolean => !spans || anyHolds(spans, offset);
  const sitesOf = (name: string): Node[] =>
    syntaxOf(file)
      .occurrences(name, isWithin)
      .filter((site) => enclosing(site, "using_directive")?.start !== directive.start);
  const isInCref = (name: string): boolean =>
    crefNamesIn(file).some(
      ({ parts }) =>
        parts[0]?.name === name || parts.some((part) => wordsOf(part.typeArguments).includes(name)),
    );
  if (using.alias) return sitesOf(using.alias).length > 0 || isInCref(using.alias);
  const imported = target.kind === "type" ? symbolOf(target.type) : undefined;
  const brings = (name: string): boolean =>
    target.kind === "namespace"
      ? hasTypeNamed(model, directive, target.name, name)
      : !imported || imported.membersNamed(name).length > 0 || !!imported.nestedType(name, 0);
  const isImported = (type: TypeSymbol): boolean =>
    target.kind === "namespace" ? type.namespace === target.name : type === imported;
  const bringsExtension = (name: string): boolean =>
    extensionClassesNamed(model, directive, name).some(isImported);
  const needsExtension = (site: Node): boolean =>
    site.kind === "opaque" ||
    ((!!receiverOf(site) || roleOf(site) === "member-of-subject") &&
      mayCallExtension(model, site, isImported));
  const mayCallUnnamed = (construct: Construct): boolean =>
    nodesThatMayBe(file, construct).some(
      (node) =>
        isWithin(node.start) &&
        (node.kind === "opaque" || implicitTargets(model, node).some(({ owner }) => isImported(owner))),
    );
  const words = spans ? wordsWithin(spans, file) : distinctWords(file);

  return (
    words.some(
      (name) => brings(name) && (isInCref(name) || sitesOf(name).some((site) => isFoundByUsing(model, site))),
    ) ||
    words.some((name) => bringsExtension(name) && sitesOf(name).some(needsExtension)) ||
    constructsServedBy(model, bringsExtension).some(mayCallUnnamed)
  );
}

function isFoundByUsing(model: Model, site: Node): boolean {
  if (site.kind === "opaque") return true;
  if (receiverOf(site)) return false;
  const binding = bind(model, site);
  return binding.kind === "member" ? !!binding.via : binding.kind !== "none" && binding.kind !== "local";
}

/** Whether a member access may reach an extension of some class, under any target of its project. */
export function mayCallExtension(
  model: Model,
  site: Node,
  isWanted: (owner: TypeSymbol) => boolean,
): boolean {
  const binding = bind(model, site);
  if (binding.kind !== "member")
    return binding.kind !== "type" && binding.kind !== "namespace" && binding.kind !== "none";
  if (binding.isReduced) return isWanted(binding.member.owner) || binding.member.owner.namespace === "System";
  // An older framework may lack the instance method, which an extension then stands in for.
  const { project } = site;
  const hasOlderTarget = project.targetFrameworks.length > 1 || !!project.oldRuntime;
  const isCompiled = candidatesOf(binding).some(
    ({ member }) => member.declarations.length === 0 && member.kind === "method",
  );
  const hasStandIn = declaredExtensions(model, binding.member.name).some(({ owner }) => isWanted(owner));
  return hasOlderTarget && isCompiled && (hasStandIn || binding.member.owner.key === "System.String");
}

/** Whether the code at a node is inside a namespace, or imports it. */
export function isInScope(model: Model, at: Node, namespace: string): boolean {
  return scopesAt(model, at).some(
    (scope) =>
      scope.namespace === namespace ||
      scope.usings.some(({ kind, name }) => kind === "namespace" && name === namespace),
  );
}
