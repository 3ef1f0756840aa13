import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import { allSupertypes, isSubtype } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { isSourceType, isStatic, type Access, type Member, type Type, type TypeSymbol } from "./symbols.js";
import { flatten, symbolOf } from "./types.js";
import { memoizeIn } from "../../base/memoize.js";
import { attributeName } from "./attributes.js";
import { tokenTextOf, hasToken } from "../../syntax/tree/tokens.js";

/** From the narrowest to the widest. `protected` and `internal` are not comparable; neither is wider. */
const ORDER: readonly Access[] = [
  "private",
  "private protected",
  "protected",
  "internal",
  "protected internal",
  "public",
];

/** Whether `one` lets in everything that `other` does. */
export function covers(one: Access, other: Access): boolean {
  if (one === "internal" && other === "protected") return false;
  return ORDER.indexOf(one) >= ORDER.indexOf(other);
}

/** The narrowest access that lets in everything that any of these does. */
export function widest(...accesses: Access[]): Access {
  return ORDER.find((each) => accesses.every((access) => covers(each, access))) ?? "public";
}

/** The widest access that lets in nothing that any of these keeps out. */
export function narrowest(...accesses: Access[]): Access {
  return ORDER.findLast((each) => accesses.every((access) => covers(access, each))) ?? "private";
}

/** A type and the types around it, innermost first. */
export function withContainers<T extends { readonly container: T | undefined }>(symbol: T | undefined): T[] {
  return symbol ? [symbol, ...withContainers(symbol.container)] : [];
}

/** How visible a type is, counting the types around it. */
export function effectiveAccess(symbol: TypeSymbol): Access {
  return narrowest(...withContainers(symbol).map((each) => each.access));
}

/** How visible a constructed type is: no more than any of its parts. */
export function accessOfType(type: Type): Access {
  return narrowest(
    ...flatten(type).flatMap((part) => (part.kind === "named" ? effectiveAccess(part.symbol) : [])),
  );
}

/** The types in a member's signature. */
export function signatureTypes(member: Member): Type[] {
  const constraints = member.typeParameters.flatMap((parameter) => parameter.constraints);
  return [member.type, ...member.parameters.map((parameter) => parameter.type), ...constraints];
}

/** Whether another assembly can see it through every enclosing type. */
export function isPublicApi(symbol: TypeSymbol | Member): boolean {
  const owner = "owner" in symbol ? symbol.owner : symbol.container;
  if (!covers(symbol.access, "protected")) return false;
  if (symbol.access !== "public" && owner?.modifiers.has("sealed")) return false;
  return !owner || isPublicApi(owner);
}

/** Whether a project compiles a type, or references one that does. */
export function projectSees(project: Project, symbol: TypeSymbol): boolean {
  const { declarations } = symbol;
  const isSeen = (each: Project): boolean => each === project || project.references.has(each);
  return declarations.length === 0 || declarations.some(({ file }) => file.projects.some(isSeen));
}

export function seesInternals(model: Model, project: Project, symbol: TypeSymbol): boolean {
  return symbol.declarations.some(({ file }) =>
    file.projects.some((each) => each === project || friendsOf(model, each).includes(project.assemblyName)),
  );
}

/** A project's `[assembly: ...]` attributes of one name. */
function assemblyAttributes(model: Model, project: Project, name: string): Node[] {
  return [name, `${name}Attribute`]
    .flatMap((word) => model.filesWith("word", word))
    .filter((file) => file.projects.includes(project))
    .flatMap((file) => syntaxOf(file).views.flatMap((view) => view.all("global_attribute")))
    .flatMap((list) => list.all("attribute"))
    .filter((attribute) => attributeName(model, attribute) === name);
}

export const isClsCompliant = memoizeIn((model: Model, project: Project): boolean =>
  assemblyAttributes(model, project, "CLSCompliant").some((each) => hasToken(each, "true")),
);

const friendsOf = memoizeIn((model: Model, project: Project): readonly string[] => {
  const attributes = assemblyAttributes(model, project, "InternalsVisibleTo");
  const written = attributes.map((attribute) => /"([^"]*)/.exec(tokenTextOf(attribute))?.[1] ?? "");
  return [...project.internalsVisibleTo, ...written].map((name) => name.split(",")[0]?.trim() ?? "");
});

/** Whether code at a node may name a type. */
export function isTypeAccessible(model: Model, symbol: TypeSymbol, from: Node): boolean {
  const { project } = from;
  if (symbol.container) {
    return (
      isTypeAccessible(model, symbol.container, from) && admits(model, symbol.access, symbol.container, from)
    );
  }
  if (!isSourceType(symbol)) return true;
  if (symbol.modifiers.has("file")) return symbol.node.file === from.file;
  return (
    projectSees(project, symbol) && (symbol.access === "public" || seesInternals(model, project, symbol))
  );
}

/** Whether code at a node may use a member, or one accessor of it, on a receiver of some type. */
export function isMemberAccessible(
  model: Model,
  member: Member,
  from: Node,
  receiver?: Type,
  access = member.access,
): boolean {
  return admits(model, access, member.owner, from, isStatic(member) ? undefined : receiver);
}

/** Whether something that `owner` declares with some access can be used at a node. */
export function admits(
  model: Model,
  access: Access,
  owner: TypeSymbol,
  from: Node,
  receiver?: Type,
): boolean {
  if (access === "public") return true;
  const around = withContainers<TypeSymbol>(model.typeAround(from));
  if (around.includes(owner)) return true;
  if (access === "private") return false;
  const isInternal = (): boolean => seesInternals(model, from.project, owner);
  // A protected instance member is reached only through the accessing class's own type (CS1540).
  const isReceiver = (type: TypeSymbol): boolean =>
    !receiver || allSupertypes(model, receiver).some((each) => symbolOf(each) === type);
  const isProtected = (): boolean => around.some((type) => isSubtype(type, owner) && isReceiver(type));
  switch (access) {
    case "internal":
      return isInternal();
    case "protected":
      return isProtected();
    case "protected internal":
      return isInternal() || isProtected();
    case "private protected":
      return isInternal() && isProtected();
  }
}
