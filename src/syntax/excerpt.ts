import { lastAtMost } from "./search.js";
import type { Span } from "./types.js";

/** How the offsets of an excerpt map to those of its file. */
export interface Pieces {
  /** Where each piece between gaps starts in the excerpt. */
  readonly starts: readonly number[];
  /** Where each piece starts in the file. */
  readonly origins: readonly number[];
}

/** A part of a file as the parser gets it: with one space in place of each gap. */
export interface Excerpt extends Pieces {
  readonly text: string;
}

// Each excerpt is gathered in these, and then given lists that are no longer than it needs.
const starts: number[] = [];
const origins: number[] = [];

/** `gaps` and `omitted` hold starts and ends in turn, each in ascending order. The two may overlap. */
export function excerptOf(
  source: string,
  span: Span,
  gaps: readonly number[],
  omitted: readonly number[],
): Excerpt {
  let count = 0;
  let text = "";
  let gap = pairAfter(gaps, span.start);
  let omission = pairAfter(omitted, span.start);
  let offset = span.start;

  while (offset < span.end) {
    const gapStart = gaps[gap] ?? span.end;
    const omissionStart = omitted[omission] ?? span.end;
    const end = Math.min(gapStart, omissionStart, span.end);
    if (end > offset) {
      if (count > 0) text += " ";
      starts[count] = text.length;
      origins[count++] = offset;
      text += source.slice(offset, end);
    }
    if (gapStart < omissionStart) {
      offset = Math.max(offset, gaps[gap + 1] ?? span.end);
      gap += 2;
    } else {
      offset = Math.max(offset, omitted[omission + 1] ?? span.end);
      omission += 2;
      gap = pairAfter(gaps, offset);
    }
  }
  return { text, starts: starts.slice(0, count), origins: origins.slice(0, count) };
}

/** The offset in the file of a character of the excerpt. */
export function originOf({ starts, origins }: Pieces, offset: number): number {
  const piece = lastAtMost(starts, offset);
  return (origins[piece] ?? 0) + offset - (starts[piece] ?? 0);
}

/** The offset in the excerpt of a character of the file that it holds. */
export function offsetIn({ starts, origins }: Excerpt, origin: number): number {
  const piece = lastAtMost(origins, origin);
  return (starts[piece] ?? 0) + origin - (origins[piece] ?? 0);
}

/** The offsets in the file of a part of the excerpt that is not empty. */
export function originalSpan(excerpt: Pieces, start: number, end: number): Span {
  return { start: originOf(excerpt, start), end: originOf(excerpt, end - 1) + 1 };
}

/** Whether an offset lies between a start and its end, in a list that holds them in turn. */
export function isWithin(pairs: readonly number[], offset: number): boolean {
  return lastAtMost(pairs, offset) % 2 === 0;
}

/** The index of the first pair that ends after an offset. */
function pairAfter(pairs: readonly number[], offset: number): number {
  return (lastAtMost(pairs, offset) + 1) & ~1;
}
