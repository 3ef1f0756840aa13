import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Request } from "../../kit/codemod.js";
import { isIgnored } from "../ignore-comments.js";
import type { Policy } from "../plan/policy.js";
import { keepsApiAt } from "../settings.js";
import { namedTypes, type Task } from "./task.js";

/** What a task asks of its codemod in one round; nothing once all the types of an option are gone. */
export function requestFor(
  model: Model,
  task: Task,
  files: readonly SourceFile[],
  policy: Policy,
): Request | undefined {
  const types = new Map<string, SourceType[]>();
  for (const [option, named] of task.types) {
    const found = named.flatMap(({ key }) => model.typeByKey(key) ?? []);
    if (found.length === 0) return undefined;
    types.set(option, found);
  }
  const namedFiles = namedTypes(task).flatMap((type) => type.declarations.map(({ file }) => file));
  const homes = namedFiles.length > 0 ? namedFiles : files;
  return {
    files,
    types: types.get("type") ?? [],
    members: [...new Set(task.members.map(({ name }) => name))],
    names: task.values.get("name") ?? [],
    unsafe: policy.unsafe ?? false,
    keepApi: policy.keepApi === true || homes.every(({ path }) => keepsApiAt(model.workspace, path)),
    has: (option) => task.values.has(option),
    values: (option) => task.values.get(option) ?? [],
    typeValues: (option) => types.get(option) ?? [],
    ignores: (declaration) => isIgnored(task.codemod.name, declaration),
  };
}
