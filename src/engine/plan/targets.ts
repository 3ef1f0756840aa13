import { unique } from "../../base/collections.js";
import type { Outcome } from "../../kit/codemod.js";
import { subtypesOf, supertypeSymbols } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isSourceType } from "../../model/symbols/symbols.js";
import type { Place } from "../../syntax/tree/types.js";
import type { SourceFile, TextFile } from "../../workspace/types.js";
import type { Policy } from "./policy.js";

export function targetFiles(model: Model, policy: Policy): SourceFile[] {
  return model.files.filter((file) => !file.generated && isTarget(model, policy, { file }));
}

export function isTarget(
  model: Model,
  policy: Policy,
  { file: { path } }: Pick<Place<TextFile>, "file">,
): boolean {
  return model.workspace.isTarget(path) && policy.isTarget?.(path) !== false;
}

/** Repeated code is found from the base or interface of the classes that hold it, wherever that is declared. */
export function withSupertypeFiles(model: Model, files: readonly SourceFile[]): readonly SourceFile[] {
  const editable = model.files.filter(({ generated }) => !generated);
  if (files.length === editable.length) return files;
  const supertypes = unique(model.typesInAll(files).flatMap(supertypeSymbols)).filter(isSourceType);
  const wanted = new Set([
    ...files,
    ...supertypes.flatMap((type) => type.declarations.map(({ file }) => file)),
  ]);
  return editable.filter((file) => wanted.has(file));
}

/** Whether an outcome with no copies has to do with the targets, and not just with a supertype of theirs. */
export function concernsTargets(model: Model, policy: Policy, outcome: Outcome): boolean {
  const { type, member, place } = outcome.subject;
  const places = [
    place,
    ...type.declarations,
    ...(outcome.kind === "refused" ? [outcome.obstacle.place] : []),
  ];
  if (places.some((each) => isTarget(model, policy, each))) return true;
  return subtypesOf(model, type).some(({ members }) =>
    members.some(({ name, node }) => (member ?? name) === name && isTarget(model, policy, node)),
  );
}
