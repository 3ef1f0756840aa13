import { groupBy } from "../../base/collections.js";
import { settleBlankLines } from "../../edit/blank-lines.js";
import { applyEdits, type FileChange, type TextEdit } from "../../edit/file-change.js";
import type { Span } from "../../syntax/tree/types.js";
import type { Version } from "../../edit/draft.js";

/** One file before and after a round. */
export interface Revision extends Version {
  /** As they were really made, with their blank lines settled. */
  readonly edits: readonly TextEdit[];
}

/** Applies changes that do not conflict, going over each file once. */
export function revise(changes: readonly FileChange[]): Revision[] {
  return [...groupBy(changes, (change) => change.file.path).values()].flatMap(reviseFile);
}

function reviseFile(changes: readonly FileChange[]): Revision | [] {
  const [first] = changes;
  if (!first) return [];
  if (first.kind === "create") return { before: undefined, after: first.file, edits: [] };
  if (first.kind === "delete") return { before: first.file, after: undefined, edits: [] };
  const asked = changes
    .flatMap((change) => (change.kind === "edit" ? change.edits : []))
    .sort((a, b) => a.start - b.start || a.end - b.end);
  const edits = settleBlankLines(first.file.text, asked);
  const { encoding = first.file.encoding } = first;
  const after = { ...first.file, path: first.path, encoding, text: applyEdits(first.file.text, edits) };
  return { before: first.file, after, edits };
}

/** Where the text of each edit stands once they are all made. */
export function spansAfter(edits: readonly TextEdit[]): Span[] {
  let growth = 0;
  return edits.map(({ start, end, text }) => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return { start: moved, end: moved + text.length };
  });
}
