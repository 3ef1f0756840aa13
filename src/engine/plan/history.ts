import { groupBy } from "../../base/collections.js";
import type { TextEdit } from "../../edit/file-change.js";
import type { FileDiff, SourceFile, TextFile } from "../../workspace/types.js";
import { locationAt } from "../lines.js";
import type { Location, PlannedDiff } from "./plan.js";
import { spansAfter, type Revision } from "./revisions.js";
import { lastAtMost } from "../../syntax/binary-search.js";
import type { Place } from "../../syntax/tree/types.js";

type Source =
  /** `starts` holds where the text of each edit begins in the new version. */
  | {
      readonly kind: "edited";
      readonly previous: SourceFile;
      readonly edits: readonly TextEdit[];
      readonly starts: readonly number[];
    }
  /** `cause` is the subject of the change that made the file. */
  | { readonly kind: "created"; readonly cause: Place };

/** How each version of a file came from the files as they were read. */
export class History {
  private readonly sources = new Map<TextFile, Source>();
  /** The net diff that each newest version ends. */
  private readonly open = new Map<SourceFile, FileDiff>();
  private readonly deleted: FileDiff[] = [];

  record(revisions: readonly Revision[], causes: ReadonlyMap<SourceFile, Place>): void {
    for (const { before, after, edits } of revisions) {
      const net = { before: before && this.open.has(before) ? this.open.get(before)?.before : before, after };
      if (before) this.open.delete(before);
      if (!after) {
        this.deleted.push(net);
        continue;
      }
      this.open.set(after, net);
      const cause = causes.get(after);
      if (before)
        this.sources.set(after, {
          kind: "edited",
          previous: before,
          edits,
          starts: spansAfter(edits).map(({ start }) => start),
        });
      else if (cause) this.sources.set(after, { kind: "created", cause });
    }
  }

  /** Text that a change wrote is located where that change was made. */
  locate(place: Place<TextFile>): Location {
    let { file, start } = place;
    for (let source = this.sources.get(file); source; source = this.sources.get(file)) {
      if (source.kind === "created") ({ file, start } = source.cause);
      else [file, start] = [source.previous, offsetBefore(source, start)];
    }
    return locationAt(file, start);
  }

  /** Sorted by path. A path that one file left and another took is one edited file. */
  netDiffs(): PlannedDiff[] {
    const diffs = [...this.deleted, ...this.open.values()];
    const oldPaths = new Set(diffs.flatMap(({ before }) => before?.path ?? []));
    const newPaths = new Set(diffs.flatMap(({ after }) => after?.path ?? []));
    const halves = diffs.flatMap(({ before, after }): FileDiff[] =>
      before && after && (newPaths.has(before.path) || oldPaths.has(after.path))
        ? [
            { before, after: undefined },
            { before: undefined, after },
          ]
        : [{ before, after }],
    );
    return [...groupBy(halves, ({ before, after }) => (after ?? before)?.path ?? "")]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, [one, other]]) => ({
        before: one?.before ?? other?.before,
        after: one?.after ?? other?.after,
      }))
      .filter(({ before, after }) => before?.path !== after?.path || before?.text !== after?.text)
      .map((diff) => ({ ...diff, steps: this.stepsBetween(diff) }));
  }

  private stepsBetween({ before, after }: FileDiff): PlannedDiff["steps"] {
    const steps: (readonly TextEdit[])[] = [];
    for (let file = after; file !== before;) {
      const source = file && this.sources.get(file);
      if (source?.kind !== "edited") return undefined;
      steps.unshift(source.edits);
      file = source.previous;
    }
    return steps;
  }
}

function offsetBefore({ edits, starts }: Source & { kind: "edited" }, offset: number): number {
  const index = lastAtMost(starts, offset);
  const [edit, start] = [edits[index], starts[index]];
  if (!edit || start === undefined) return offset;
  const past = offset - (start + edit.text.length);
  return past < 0 ? edit.start : edit.end + past;
}
