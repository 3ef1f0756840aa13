import { libraryOf } from "../../../metadata/library.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Project } from "../../../workspace/types.js";
import { isMemberAccessible, isTypeAccessible } from "../../symbols/access.js";
import { unique, uniqueBy } from "../../../base/collections.js";
import { librarySymbol } from "../../symbols/library-symbols.js";
import type { Model } from "../../model.js";
import { isStaticExtension } from "../../symbols/source-member.js";
import type { Member, Type, TypeSymbol } from "../../symbols/symbols.js";
import { asDeclared, symbolOf } from "../../symbols/types.js";
import type { Overload } from "./applicability.js";
import type { Argument } from "./arguments.js";
import type { Candidate, MemberBinding, MethodGroup } from "../bindings.js";
import { isSettled, overloadBinding } from "./calls.js";
import { codeHolder } from "../names/locals.js";
import { bestOverloads } from "./overloads.js";
import { scopesAt, type Scope, type Using } from "../names/scopes.js";
import { targetOf } from "../names/type-names.js";
import { mayImportFrom } from "../names/usings.js";
import { cached, memoize, memoizeIn } from "../../../base/memoize.js";

type Levels = readonly (readonly Candidate[])[];

function extensionsOf(type: TypeSymbol, name: string): Member[] {
  return type.membersNamed(name).filter((member) => member.isExtension);
}

/** Every extension member of a name that the workspace declares. */
export const declaredExtensions = memoizeIn((model: Model, name: string): readonly Member[] => {
  const word = name.startsWith("op_") ? "operator" : name;
  const types = model.typesInAll(model.filesWith("extensionNames", word));
  return types.filter((type) => type.modifiers.has("static")).flatMap((type) => extensionsOf(type, name));
});

/** The classes of a project's libraries that declare an extension method of a name. */
export const libraryExtensionClasses = memoizeIn((project: Project, name: string): readonly TypeSymbol[] => {
  const library = libraryOf(project);
  return library.extensionClasses(name).flatMap((metadataName) => librarySymbol(library, metadataName) ?? []);
});

const levelsByName = memoize<readonly Scope[], Map<string, Levels>>(() => new Map());

/** The extension members of some names that are in scope at a node, in the groups in which a call tries them. */
export function extensionLevels(model: Model, name: string | readonly string[], at: Node): Levels {
  const names = [name].flat();
  const scopes = scopesAt(model, at);
  const isAccessible = ({ member }: Candidate): boolean => isMemberAccessible(model, member, codeHolder(at));
  return cached(levelsByName(scopes), names.join(), () => importedLevels(model, scopes, names, at))
    .map((level) => level.filter(isAccessible))
    .filter((level) => level.length > 0);
}

function importedLevels(model: Model, scopes: readonly Scope[], names: readonly string[], at: Node): Levels {
  const declared = unique(names.flatMap((name) => declaredExtensions(model, name)).map(({ owner }) => owner));
  const classes = [
    ...declared.filter((type) => isTypeAccessible(model, type, at)),
    ...names.flatMap((name) => libraryExtensionClasses(at.project, name)),
  ];
  if (classes.length === 0) return [];
  const membersOf = (isWanted: (type: TypeSymbol) => boolean, via?: Using): Candidate[] =>
    classes
      .filter(isWanted)
      .flatMap((type) => names.flatMap((name) => extensionsOf(type, name)))
      .map((member) => ({ ...asDeclared(member), via }));
  const homes = classes.map(({ namespace }) => namespace);
  const importedBy = (via: Using): Candidate[] => {
    const target = via.kind === "alias" || !mayImportFrom(via, homes) ? undefined : targetOf(model, via, at);
    if (target?.kind === "namespace") return membersOf((type) => type.namespace === target.name, via);
    return target?.kind === "type" ? membersOf((type) => type === symbolOf(target.type), via) : [];
  };
  return scopes
    .flatMap(({ namespace, usings }) => [
      membersOf((type) => type.namespace === namespace),
      uniqueBy(usings.flatMap(importedBy), ({ member }) => member),
    ])
    .filter((level) => level.length > 0);
}

/** What an extension member is used by: its name, and whether a value or a type stands before the dot. */
type Use = Pick<MethodGroup, "name" | "at" | "only">;

/** Tries the extension members of one kind level by level, until one surely applies. */
function search(
  model: Model,
  { name, at, only }: Use,
  kind: Member["kind"],
  choose: (members: readonly Candidate[]) => Overload[],
): Overload[] {
  const isUsable = ({ member }: Candidate): boolean =>
    member.kind === kind && (!only || isStaticExtension(member) === (only === "static"));
  const found: Overload[] = [];
  for (const level of extensionLevels(model, name, at)) {
    found.push(...choose(level.filter(isUsable)));
    if (isSettled(found, at)) break;
  }
  return found;
}

/** The extension methods that a call on a receiver may reach. */
export function extensionOverloads(
  model: Model,
  use: Use,
  type: Type,
  choose: (members: readonly Candidate[], receiver: readonly Argument[]) => Overload[],
): Overload[] {
  return search(model, use, "method", (members) =>
    choose(members, [{ type, refKind: "", receiverOf: use.at }]),
  );
}

/** The properties of extension blocks that a name may find on a receiver. */
export function extensionProperties(model: Model, use: Use, type: Type): MemberBinding[] {
  if (declaredExtensions(model, use.name).length === 0) return [];
  const { at } = use;
  const args: Argument[] = [{ type, refKind: "", receiverOf: at }];
  const found = search(model, use, "property", (members) =>
    bestOverloads(model, members, { at, args, typeArguments: [] }),
  );
  return found.map((overload) => overloadBinding(overload, type));
}
