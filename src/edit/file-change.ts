import MagicString from "magic-string";
import type { Span } from "../syntax/tree/types.js";
import type { Encoding, SourceFile } from "../workspace/types.js";
import { settleBlankLines } from "./blank-lines.js";

/** Replaces a span, which is empty for an insertion. */
export interface TextEdit extends Span {
  readonly text: string;
  /**
   * Set when it removes or inserts whole lines. The blank lines around it are then settled together with those
   * of its neighbours: `spaced` lines want one on each side.
   */
  readonly lines?: "tight" | "spaced";
}

export type FileChange =
  /** The edits are in source order and do not overlap. `path` differs from the file's own for a rename. */
  | {
      readonly kind: "edit";
      readonly file: SourceFile;
      readonly path: string;
      readonly edits: readonly TextEdit[];
      /** Set when the file takes another encoding for the new text. */
      readonly encoding?: Encoding;
    }
  | { readonly kind: "create"; readonly file: SourceFile }
  | { readonly kind: "delete"; readonly file: SourceFile };

/** Insertions at one offset keep their order, and come before a replacement that starts there. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const edited = new MagicString(text);
  for (const edit of settleBlankLines(text, edits)) {
    if (edit.start < edit.end) edited.update(edit.start, edit.end, edit.text);
    else edited.appendLeft(edit.start, edit.text);
  }
  return edited.toString();
}
