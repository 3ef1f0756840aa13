import { firstFrom } from "../syntax/tree/trivia.js";
import type { Span } from "../syntax/tree/types.js";
import type { SourceFile } from "../workspace/types.js";
import { settleBlankLines } from "./blank-lines.js";
import type { Origin, TypeName } from "./code.js";
import { applyEdits, type TextEdit } from "./file-change.js";
import type { Mark, Rendered } from "./render.js";

/** A stretch of an edited file whose past is known. Text in no segment is new. */
export interface Segment extends Span {
  /** Always in the version that the draft started from. */
  readonly origin: Origin | undefined;
  readonly means: TypeName | undefined;
  /** Whether it was written by an edit, and not simply left where it stood. */
  readonly isMoved: boolean;
}

/** The segments of every file version that a draft and the drafts before it made. */
export type Trace = WeakMap<SourceFile, readonly Segment[]>;

export function segmentsOf(trace: Trace, file: SourceFile): readonly Segment[] {
  const whole = {
    start: 0,
    end: file.text.length,
    origin: { file, start: 0 },
    means: undefined,
    isMoved: false,
  };
  return trace.get(file) ?? [whole];
}

export function segmentAt(trace: Trace, file: SourceFile, offset: number): Segment | undefined {
  const segments = segmentsOf(trace, file);
  const segment = segments[firstFrom(segments, offset + 1) - 1];
  return segment && offset < segment.end ? segment : undefined;
}

/** The segments of a span of some version, shifted to start at `to`. */
function slice(trace: Trace, from: Origin, length: number, to: number, isMoved: boolean): Segment[] {
  const segments = segmentsOf(trace, from.file);
  const end = from.start + length;
  return segments
    .slice(Math.max(0, firstFrom(segments, from.start + 1) - 1), firstFrom(segments, end))
    .filter((segment) => segment.end > from.start)
    .map((segment) => {
      const start = Math.max(segment.start, from.start);
      return {
        start: to + start - from.start,
        end: to + Math.min(segment.end, end) - from.start,
        origin: segment.origin && { ...segment.origin, start: segment.origin.start + start - segment.start },
        means: start === segment.start ? segment.means : undefined,
        isMoved: isMoved || segment.isMoved,
      };
    });
}

export function segmentsOfMarks(trace: Trace, marks: readonly Mark[], offset: number): Segment[] {
  return marks.flatMap((mark) => {
    const start = offset + mark.offset;
    if (mark.origin && !mark.means) return slice(trace, mark.origin, mark.length, start, true);
    const origin = mark.origin && slice(trace, mark.origin, 1, 0, true)[0]?.origin;
    return { start, end: start + mark.length, origin, means: mark.means, isMoved: true };
  });
}

/** Makes the next version of a file, and records where each part of it came from. */
export function editFile(
  trace: Trace,
  file: SourceFile,
  path: string,
  edits: readonly (TextEdit & Rendered)[],
): SourceFile {
  const settled: (TextEdit & Partial<Rendered>)[] = settleBlankLines(file.text, edits);
  const segments: Segment[][] = [];
  let [read, written] = [0, 0];
  for (const edit of [...settled, { start: file.text.length, end: file.text.length, text: "", marks: [] }]) {
    if (read < edit.start)
      segments.push(slice(trace, { file, start: read }, edit.start - read, written, false));
    written += Math.max(0, edit.start - read);
    segments.push(segmentsOfMarks(trace, edit.marks ?? [], written));
    written += edit.text.length;
    read = Math.max(read, edit.end);
  }
  const edited = { ...file, path, text: applyEdits(file.text, settled) };
  trace.set(edited, segments.flat());
  return edited;
}

/** The edits that lead from a file of the first version straight to a later version of it. */
export function netEdits(trace: Trace, original: SourceFile, edited: SourceFile): TextEdit[] {
  const edits: TextEdit[] = [];
  let [read, written] = [0, 0];
  const reach = (oldOffset: number, newOffset: number): void => {
    const text = edited.text.slice(written, newOffset);
    if (text !== original.text.slice(read, oldOffset)) edits.push({ start: read, end: oldOffset, text });
  };
  for (const { start, end, origin, isMoved } of segmentsOf(trace, edited)) {
    if (isMoved || !origin) continue;
    reach(origin.start, start);
    [read, written] = [origin.start + end - start, end];
  }
  reach(original.text.length, edited.text.length);
  return edits;
}
