import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type { FileChange } from "../../edit/file-change.js";
import { projectEdits } from "../../workspace/projects/project-edits.js";
import type { SourceFile } from "../../workspace/types.js";
import { History } from "./history.js";
import type { Change, Plan, PlannedDiff } from "./plan.js";
import { revise } from "./revisions.js";

const changesByPath = memoize((plan: Plan) =>
  groupBy(
    plan.changes
      .filter(({ included }) => included)
      .flatMap((change) => change.files.map((path) => ({ path, change }))),
    ({ path }) => path,
  ),
);

/** Some changes, and those of earlier rounds that made the files which they edit what they are. */
export function withPrerequisites(plan: Plan, changes: readonly Change[]): Change[] {
  const all = new Set(changes);
  for (const { files, round } of all) {
    for (const { change } of files.flatMap((path) => changesByPath(plan).get(path) ?? [])) {
      if (change.round < round) all.add(change);
    }
  }
  return [...all].sort((one, other) => one.round - other.round);
}

/** From the files as they were read to one change made. If it does not stand alone, that takes its prerequisites in. */
export function diffsOf(plan: Plan, change: Change): PlannedDiff[] {
  const rounds = change.standsAlone
    ? [change.edits]
    : [...groupBy(withPrerequisites(plan, [change]), ({ round }) => round).values()].map((together) =>
        together.flatMap(({ editsInRound }) => editsInRound),
      );
  const history = new History();
  const newest = new Map<string, SourceFile>();
  const onNewest = (edit: FileChange): FileChange =>
    edit.kind === "create" ? edit : { ...edit, file: newest.get(edit.file.path) ?? edit.file };
  for (const edits of rounds) {
    const revisions = revise(edits.map(onNewest));
    history.record(revisions, new Map());
    for (const { after } of revisions) if (after) newest.set(after.path, after);
  }
  const diffs = history.netDiffs();
  return [...diffs, ...projectEdits(plan.models.before.workspace, diffs)];
}
