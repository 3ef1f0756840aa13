import { declaredExtensions } from "../../model/binding/calls/extensions.js";
import { relativesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { SourceType, TypeSymbol } from "../../model/symbols/symbols.js";
import { symbolOf } from "../../model/symbols/types.js";
import { UserError } from "../../base/user-error.js";
import { resolveType } from "./type-names.js";
import { didYouMean } from "../../base/near-names.js";

const INDEXER = "this[]";

export interface MemberName {
  readonly name: string;
  /** The `Type` of `Type.Member`. */
  readonly owner: SourceType | undefined;
}

/** `named` tells whether `Item` is a member of that name, or an indexer by its name in metadata. */
export function parseMemberName(model: Model, spelling: string, named: readonly SourceType[]): MemberName {
  const bare = spelling.replace(/\s/g, "").replace(/(<[^<>.]*>)?(\(.*\))?$/, "");
  const dot = bare.lastIndexOf(".");
  const owner = dot < 0 ? undefined : resolveType(model, bare.slice(0, dot));
  const name = bare.slice(dot + 1).replace(/^@/, "");
  const isIndexer = name === "this" || (name === "Item" && !homeOf(model, { name, owner }, named));
  return { name: isIndexer ? INDEXER : name, owner };
}

/** The type that has a member: a named one that declares it, or else one whose supertype, subtype or extension does. */
export function homeOf(
  model: Model,
  member: MemberName,
  named: readonly SourceType[],
): SourceType | undefined {
  const declares = (type: TypeSymbol): boolean => type.members.some(({ name }) => name === member.name);
  const owners = member.owner ? [member.owner] : named;
  if (owners.length === 0) {
    const files = model.filesWith("word", member.name === INDEXER ? "this" : member.name);
    return files.flatMap((file) => model.typesIn(file)).find(declares);
  }
  const isExtended = (type: TypeSymbol): boolean =>
    declaredExtensions(model, member.name).some(({ parameters }) => symbolOf(parameters[0]?.type) === type);
  return (
    owners.find(declares) ??
    owners.find((owner) => relativesOf(model, owner).some(declares) || isExtended(owner))
  );
}

export function noSuchMember(model: Model, member: MemberName, named: readonly SourceType[]): UserError {
  const owners = member.owner ? [member.owner] : named;
  const targets = model.files.filter(({ path }) => model.workspace.isTarget(path));
  const types =
    owners.length > 0
      ? owners.flatMap((owner) => relativesOf(model, owner))
      : targets.flatMap((file) => model.typesIn(file));
  const names = types.flatMap((type) => type.members.map(({ name }) => name));
  const where = owners.length > 0 ? owners.map((type) => type.name).join(" or ") : "the workspace";
  return new UserError(
    `There is no member named ${member.name} in ${where}.`,
    didYouMean(member.name, names),
  );
}
