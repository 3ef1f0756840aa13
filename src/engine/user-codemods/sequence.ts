import { diffLines } from "diff";
import type { CheckedChanges } from "../../check/check.js";
import type { Version } from "../../edit/draft.js";
import type { FileChange, TextEdit } from "../../edit/file-change.js";
import type { Model } from "../../model/model.js";
import type { FileDiff } from "../../workspace/types.js";

/** Follows files through changes that are made one after another, each of which has passed the check. */
export class Sequence {
  private versions: Version[] = [];

  constructor(public model: Model) {}

  /** `diffs` lead from the present model to `next`. Those of project files are worked out again for the whole. */
  advance(diffs: readonly FileDiff[], next: Model): void {
    for (const diff of diffs) {
      const before = diff.before && this.model.fileAt(diff.before.path);
      const after = diff.after && next.fileAt(diff.after.path);
      if (!before && !after) continue;
      const earlier = before && this.versions.find((each) => each.after === before);
      this.versions = [
        ...this.versions.filter((each) => each !== earlier),
        { before: earlier ? earlier.before : before, after },
      ];
    }
    this.model = next;
  }

  get changes(): CheckedChanges {
    const changes: readonly FileChange[] = this.versions.flatMap(({ before, after }): FileChange[] => {
      if (!before) return after ? [{ kind: "create", file: after }] : [];
      if (!after) return [{ kind: "delete", file: before }];
      return [{ kind: "edit", file: before, path: after.path, edits: lineEdits(before.text, after.text) }];
    });
    return changes as CheckedChanges;
  }
}

/** Edits of whole lines that turn one text into another. */
export function lineEdits(before: string, after: string): TextEdit[] {
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(before, after)) {
    const end = added ? offset : offset + value.length;
    if (added || removed) {
      const joined = edits.at(-1)?.end === offset ? edits.pop() : undefined;
      edits.push({ start: joined?.start ?? offset, end, text: (joined?.text ?? "") + (added ? value : "") });
    }
    offset = end;
  }
  return edits;
}
