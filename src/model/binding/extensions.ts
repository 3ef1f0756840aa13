import { libraryOf } from "../../metadata/library.js";
import type { Node } from "../../syntax/types.js";
import type { Project } from "../../workspace/types.js";
import { isMemberAccessible, isTypeAccessible } from "../access.js";
import { memoizeIn, unique, uniqueBy } from "../collections.js";
import { librarySymbol } from "../library-symbols.js";
import type { Model } from "../model.js";
import type { BoundMember, Member, Type, TypeSymbol } from "../symbols.js";
import { asDeclared, symbolOf } from "../types.js";
import type { MemberBinding } from "./bindings.js";
import { bestOverloads, type Argument } from "./overloads.js";
import { scopesAt, type Using } from "./scopes.js";
import { targetOf } from "./type-names.js";

export interface Extension extends BoundMember {
  readonly via: Using | undefined;
}

function extensionsOf(type: TypeSymbol, name: string): Member[] {
  return type.membersNamed(name).filter((member) => member.isExtension);
}

/** Every extension member of a name that the workspace declares. */
export const declaredExtensions = memoizeIn((model: Model, name: string): readonly Member[] => {
  const types = unique(model.filesWith("extensionNames", name).flatMap((file) => model.typesIn(file)));
  return types.filter((type) => type.modifiers.has("static")).flatMap((type) => extensionsOf(type, name));
});

/** The classes of a project's libraries that declare an extension method of a name. */
export const libraryExtensionClasses = memoizeIn((project: Project, name: string): readonly TypeSymbol[] => {
  const library = libraryOf(project);
  return library.extensionClasses(name).flatMap((metadataName) => librarySymbol(library, metadataName) ?? []);
});

/** The extension members of a name that are in scope at a node, in the groups in which a call tries them. */
export function extensionLevels(model: Model, name: string, at: Node): Extension[][] {
  const declared = unique(declaredExtensions(model, name).map((member) => member.owner));
  const classes = [...declared, ...libraryExtensionClasses(at.file.projects[0], name)];
  if (classes.length === 0) return [];
  const membersOf = (types: readonly TypeSymbol[], via: Using | undefined): Extension[] =>
    types
      .filter((type) => isTypeAccessible(model, type, at))
      .flatMap((type) => extensionsOf(type, name))
      .filter((member) => isMemberAccessible(model, member, at))
      .map((member) => ({ ...asDeclared(member), via }));
  const importedBy = (via: Using): Extension[] => {
    const target = via.kind === "alias" ? undefined : targetOf(model, via, at);
    const isImported = (type: TypeSymbol): boolean =>
      target?.kind === "namespace"
        ? type.namespace === target.name
        : target?.kind === "type" && symbolOf(target.type) === type;
    return membersOf(classes.filter(isImported), via);
  };
  return scopesAt(model, at)
    .flatMap(({ namespace, usings }) => [
      membersOf(
        classes.filter((type) => type.namespace === namespace),
        undefined,
      ),
      uniqueBy(usings.flatMap(importedBy), ({ member }) => member),
    ])
    .filter((level) => level.length > 0);
}

/** The property of an extension block that a name finds on a receiver. */
export function extensionProperty(
  model: Model,
  receiver: Type,
  name: string,
  at: Node,
): MemberBinding | undefined {
  const own: Argument = { type: receiver, refKind: "", isReceiver: true };
  for (const level of extensionLevels(model, name, at)) {
    const properties = level.filter(({ member }) => member.kind === "property");
    const [best] = bestOverloads(model, properties, [], [own], own);
    if (best)
      return {
        ...best,
        kind: "member",
        receiver,
        passed: [],
        via: level.find(({ member }) => member === best.member)?.via,
      };
  }
  return undefined;
}
