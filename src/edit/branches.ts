import { groupBy, uniqueBy } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { placeKey } from "../syntax/tree/queries.js";
import type { SourceType } from "../model/symbols/symbols.js";
import type { Node } from "../syntax/tree/types.js";
import { addMember, editsOfKind, type Edit } from "./edits.js";
import { branchDeclarations } from "../model/conditions.js";

/** The declarations of a type that is written once in each of some `#if` branches; else only its main part. */
export function branchesOf(type: SourceType): Node[] {
  return uniqueBy([type.node, ...branchDeclarations(type)], bodyKey);
}

/** Branches that differ only in the header share a body. */
function bodyKey(declaration: Node): string {
  return placeKey(declaration.get("body") ?? declaration);
}

/** Members that are added to a type, with no regard to its branches, go into the others too. */
export function additionsToOtherBranches(model: Model, edits: readonly Edit[]): Edit[] {
  const members = editsOfKind(edits, "add-member").filter(({ member }) => member.kind !== "type");
  return [...groupBy(members, ({ into }) => model.typeOf(into))].flatMap(([type, additions]) => {
    if (!type || additions.some(({ into }) => bodyKey(into) !== bodyKey(type.node))) return [];
    const others = branchesOf(type).slice(1);
    return others.flatMap((branch) => additions.map(({ member }) => addMember(branch, member)));
  });
}
