import { libraryOf } from "../../../metadata/library.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Project } from "../../../workspace/types.js";
import { isTypeAccessible } from "../../symbols/access.js";
import { librarySymbol } from "../../symbols/library-symbols.js";
import type { Model } from "../../model.js";
import {
  dottedName,
  nameOf,
  TYPE_DECLARATIONS,
  valueOf,
  typeParameterNames,
} from "../../../syntax/tree/queries.js";
import { qualify } from "../../index/outline.js";
import { blockTypeParameters, memberOf } from "../../symbols/source-member.js";
import { isNullableValueType } from "../../symbols/source-signature.js";
import { type Type, type TypeParameter, type TypeSymbol } from "../../symbols/symbols.js";
import { instanceType, parameterType, UNKNOWN } from "../../symbols/types.js";
import { nearestAncestor } from "./ancestors.js";
import { codeHolder } from "./locals.js";
import { nestedType } from "./nested-types.js";
import { namespaceExists, scopesAt, type Scope, type Using } from "./scopes.js";
import { typesAround } from "./simple-names.js";
import { lookupInUsings } from "./usings.js";
import { cached, memoize, memoizeIn } from "../../../base/memoize.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { mayBeUnparsedType } from "../unread.js";

/** What a name means where only a namespace or a type can stand. `via` is the using that brought it in. */
export type NamespaceOrType =
  | { readonly kind: "namespace"; readonly name: string; readonly via?: Using }
  | { readonly kind: "type"; readonly type: Type; readonly via?: Using }
  /** Two usings bring in a type of this name (CS0104). */
  | { readonly kind: "ambiguous" }
  | { readonly kind: "unresolved" };

export const UNRESOLVED: NamespaceOrType = { kind: "unresolved" };

/** The type that a piece of type syntax stands for. `var` is unknown here: its type is that of an expression. */
export const bindType = memoizeIn((model: Model, node: Node): Type => {
  const inner = (): Type => bindType(model, node.get("type") ?? valueOf(node));
  switch (node.kind) {
    case "predefined_type":
      return model.framework(node.text);
    case "ref_type":
    case "scoped_type":
      return inner();
    case "nullable_type":
      return isNullableValueType(inner(), node)
        ? model.framework("System.Nullable`1", inner())
        : { ...inner(), annotated: true };
    case "array_type":
      return arrayType(model, node);
    case "pointer_type":
      return { kind: "pointer", element: inner() };
    case "tuple_type":
      return writtenTupleType(model, node.all("tuple_element"));
    case "identifier":
    case "generic_name":
    case "qualified_name":
    case "alias_qualified_name":
      return namedType(model, node);
    default:
      return UNKNOWN;
  }
});

/** The first rank is that of the outermost array: `int[][,]` is a vector of matrices. */
function arrayType(model: Model, node: Node): Type {
  const ranks: number[] = [];
  let element = node;
  for (; element.kind === "array_type"; element = element.get("type") ?? valueOf(element)) {
    ranks.push((element.get("rank")?.all(",").length ?? 0) + 1);
  }
  return ranks.reduce<Type>(
    (inner, rank) => ({ kind: "array", element: inner, rank }),
    bindType(model, element),
  );
}

function writtenTupleType(model: Model, elements: readonly Node[]): Type {
  const types = elements.map((element) =>
    bindType(model, element.get("type") ?? element.children[0] ?? element),
  );
  const names = elements.map((element) => nameOf(element.get("name")) || null);
  return tupleType(model, types, names);
}

export function tupleType(
  model: Model,
  elements: readonly Type[],
  tupleNames: readonly (string | null)[],
): Type {
  const args =
    elements.length > 7 ? [...elements.slice(0, 7), tupleType(model, elements.slice(7), [])] : elements;
  const tuple = model.framework(`System.ValueTuple\`${args.length}`, ...args);
  return tuple.kind === "named" ? { ...tuple, tupleNames } : tuple;
}

function namedType(model: Model, node: Node): Type {
  const meaning = bindNamespaceOrType(model, node);
  if (meaning.kind === "type") return meaning.type;
  if (node.text === "dynamic") return { kind: "dynamic" };
  if (node.text === "nint" || node.text === "nuint") return model.framework(node.text);
  if (node.text === "var" || meaning.kind === "ambiguous" || mayBeUnparsedType(model, nameOf(node)))
    return UNKNOWN;
  return {
    kind: "unread",
    name: dottedName(node),
    args: typeArgumentsOf(model, node.get("name") ?? node),
    node,
  };
}

/** The type arguments of a simple name. Those left out, as in `typeof(List<>)`, are unknown. */
export function typeArgumentsOf(model: Model, name: Node): Type[] {
  const list = name.first("type_argument_list");
  if (!list) return [];
  if (list.namedChildren.length === 0) return [UNKNOWN, ...list.all(",").map(() => UNKNOWN)];
  return list.namedChildren.map((argument) => bindType(model, argument));
}

/** Binds a simple or qualified name. `suffix` is for the `Attribute` that an attribute's name may leave out. */
export function bindNamespaceOrType(model: Model, node: Node, suffix = ""): NamespaceOrType {
  const last = node.get("name") ?? node;
  const [name, args] = [nameOf(last) + suffix, typeArgumentsOf(model, last)];
  const qualifier = node.get("qualifier") ?? node.get("alias");
  if (!qualifier) return lookupType(model, node, name, args);
  const isGlobal = node.kind === "alias_qualified_name" && qualifier.text === "global";
  const outer: NamespaceOrType = isGlobal
    ? { kind: "namespace", name: "" }
    : bindNamespaceOrType(model, qualifier);
  return lookupTypeIn(model, outer, node, name, args);
}

/** Looks for a namespace or type inside another. */
export function lookupTypeIn(
  model: Model,
  outer: NamespaceOrType,
  at: Node,
  name: string,
  args: readonly Type[],
): NamespaceOrType {
  if (outer.kind === "type") return asMeaning(nestedType(model, outer.type, at, name, args));
  if (outer.kind !== "namespace") return UNRESOLVED;
  const symbol = typeInNamespace(model, at, outer.name, name, args.length);
  if (symbol) return asMeaning({ kind: "named", symbol, args });
  const exists = args.length === 0 && namespaceExists(model, at.project, outer.name, name);
  return exists ? { kind: "namespace", name: qualify(outer.name, name) } : UNRESOLVED;
}

/** What a simple name would mean as a namespace or type, if it were written at a node. */
export function lookupType(
  model: Model,
  at: Node,
  name: string,
  args: readonly Type[] = [],
): NamespaceOrType {
  const parameter = args.length === 0 ? methodTypeParameter(model, at, name) : undefined;
  if (parameter) return asMeaning(parameterType(parameter));
  const isInBaseList = codeHolder(at).kind === "base_list";
  for (const [depth, type] of typesAround(model, at).entries()) {
    const generic = args.length === 0 ? type.typeParameters.find((each) => each.name === name) : undefined;
    if (generic) return asMeaning(parameterType(generic));
    // The members of a type are not in scope in its own base list.
    const nested =
      isInBaseList && depth === 0 ? undefined : nestedType(model, instanceType(type), at, name, args);
    if (nested) return asMeaning(nested);
  }
  for (const scope of scopesAt(model, at)) {
    const meaning = lookupInScope(model, scope, at, name, args);
    if (meaning.kind !== "unresolved") return meaning;
  }
  return UNRESOLVED;
}

const GENERIC_FUNCTIONS = kinds("local_function_statement", "method_declaration", "extension_declaration");

const functionAround = nearestAncestor(({ kind }) => GENERIC_FUNCTIONS.has(kind));

/** The type parameter of a name that a local function, method or extension block around a node declares. */
export function methodTypeParameter(model: Model, at: Node, name: string): TypeParameter | undefined {
  for (let node = functionAround(at); node.parent; node = functionAround(node.parent)) {
    const parameter = typeParameterOf(model, node, name);
    if (parameter) return parameter;
  }
  return undefined;
}

/** The type parameter of a name that a declaration declares. */
export function typeParameterOf(model: Model, declaration: Node, name: string): TypeParameter | undefined {
  const written = typeParameterNames(declaration);
  const index = written.indexOf(name);
  if (index < 0) return undefined;
  if (TYPE_DECLARATIONS.has(declaration.kind)) return model.typeOf(declaration)?.typeParameters[index];
  if (declaration.kind !== "method_declaration") return blockTypeParameters(model, declaration)[index];
  return memberOf(model, declaration)?.typeParameters.at(index - written.length);
}

const namesByScope = memoize<Scope, Map<string, NamespaceOrType>>(() => new Map());

/** Looks in one namespace, and then in the usings of that level. */
export function lookupInScope(
  model: Model,
  scope: Scope,
  at: Node,
  name: string,
  args: readonly Type[],
): NamespaceOrType {
  const found = cached(namesByScope(scope), args.length ? `${name} ${args.length}` : name, () => {
    const own = lookupTypeIn(model, { kind: "namespace", name: scope.namespace }, at, name, args);
    return own.kind === "unresolved" ? lookupInUsings(model, scope.usings, at, name, args) : own;
  });
  if (args.length === 0 || found.kind !== "type" || found.type.kind !== "named") return found;
  const outerArgs = found.type.args.slice(0, -args.length);
  return { ...found, type: { kind: "named", symbol: found.type.symbol, args: [...outerArgs, ...args] } };
}

const targets = memoize<Model, Map<Using, NamespaceOrType>>(() => new Map());

/** The namespace or type that a using names. `at` is any node that the using applies to. */
export function targetOf(model: Model, using: Using, at: Node): NamespaceOrType {
  return cached(targets(model), using, () => {
    // A static using may name a type whose base list is being bound through that very using.
    targets(model).set(using, UNRESOLVED);
    const written = using.node && valueOf(using.node);
    if (written?.kind.endsWith("_type")) return asMeaning(bindType(model, written));
    if (written)
      return using.kind === "namespace" ? usedNamespace(model, written) : bindNamespaceOrType(model, written);
    const root: NamespaceOrType = { kind: "namespace", name: "" };
    return using.name
      .split(".")
      .reduce<NamespaceOrType>((outer, name) => lookupTypeIn(model, outer, at, name, []), root);
  });
}

const usedNamespaces = memoizeIn<Model, Project, Map<string, NamespaceOrType>>(() => new Map());

/** Outside any namespace, a using means the same in each file of a project, and hundreds repeat it. */
function usedNamespace(model: Model, name: Node): NamespaceOrType {
  const bound = (): NamespaceOrType => bindNamespaceOrType(model, name);
  const isOutermost = scopesAt(model, name).length === 1;
  return isOutermost ? cached(usedNamespaces(model, name.project), name.text, bound) : bound();
}

/** A project's own type wins over one that it references (CS0436). */
export function typeInNamespace(
  model: Model,
  at: Node,
  namespace: string,
  name: string,
  arity: number,
): TypeSymbol | undefined {
  const { project } = at;
  const declared = model
    .topLevelTypes(name)
    .filter(
      (type) => type.namespace === namespace && type.arity === arity && isTypeAccessible(model, type, at),
    );
  return (
    declared.find((type) => type.modifiers.has("file")) ??
    declared.find((type) => type.node.file.projects.includes(project)) ??
    declared[0] ??
    libraryTypeIn(project, namespace, arity ? `${name}\`${arity}` : name)
  );
}

function libraryTypeIn(project: Project, namespace: string, name: string): TypeSymbol | undefined {
  const library = libraryOf(project);
  return library.lists(namespace, name) ? librarySymbol(library, qualify(namespace, name)) : undefined;
}

function asMeaning(type: Type | undefined): NamespaceOrType {
  return type ? { kind: "type", type } : UNRESOLVED;
}
