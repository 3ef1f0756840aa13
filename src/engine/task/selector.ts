import type { Proposal } from "../../kit/codemod.js";
import type { Model } from "../../model/model.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import type { Change } from "../plan/plan.js";
import { namedTypes, valuesOf, type Task } from "./task.js";
import { spellingOf } from "./type-names.js";

/** The options of a task, narrowed to one of its proposals. */
export function selectorOf(
  model: Model,
  task: Task,
  { subject, selects, covers }: Proposal,
): Change["selector"] {
  const type = spellingOf(model, subject.type);
  const options = new Map(task.values);
  const takes = (option: string): boolean => task.codemod.options.some(({ name }) => name === option);
  const named = namedTypes(task).map(({ key }) => key);
  // Several named types may be the candidates, or the parts of one change.
  const isCandidate =
    task.types.size === 0 || (!!task.codemod.finds && !covers?.types && named.includes(subject.type.key));
  const types = selects?.type ?? (isCandidate ? [subject.type] : undefined);
  const members = selects?.member ?? (subject.member === undefined ? undefined : [subject.member]);
  const spellings = types?.map((each) => spellingOf(model, each));
  if (spellings && takes("type")) options.set("type", spellings);
  if (members && takes("member") && options.has("type")) options.set("member", members);
  return { type, options };
}

/** A task as it would be with `--type`, and with `--member` if there are any. */
export function narrowedTask(task: Task, types: readonly SourceType[], members: readonly string[]): Task {
  const named = valuesOf({ type: types.map(({ name }) => name), member: members });
  return {
    ...task,
    values: new Map([...task.values, ...named]),
    types: new Map([["type", types]]),
    members: members.map((name) => ({ name, owner: undefined })),
  };
}

/** A task of `scan` without the flags that it sets. */
export function plainTask(task: Task): Task {
  return { ...task, values: new Map() };
}
