import type { FileChange } from "../../edit/file-change.js";
import type { Place } from "../../syntax/tree/types.js";

interface Removal extends Place {
  /** The shorter text that takes its place. */
  readonly text: string;
}

/** The stretches of code that a change takes out. */
export function removals(changes: readonly FileChange[]): Removal[] {
  return changes.flatMap((change) => {
    const { file } = change;
    if (change.kind === "create") return [];
    if (change.kind === "delete") return [{ file, start: 0, end: file.text.length, text: "" }];
    return change.edits
      .filter(
        ({ start, end, text }) => end - start > text.length && file.text.slice(start, end).trim() !== "",
      )
      .map((edit) => ({ ...edit, file }));
  });
}

/** Blank lines do not count. */
export function linesRemoved(changes: readonly FileChange[]): number {
  const counts = removals(changes).map(
    ({ file, start, end, text }) => filledLines(file.text.slice(start, end)) - filledLines(text),
  );
  return counts.reduce((sum, count) => sum + Math.max(0, count), 0);
}

function filledLines(text: string): number {
  return text.match(/\S.*/g)?.length ?? 0;
}
