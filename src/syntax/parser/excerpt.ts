import type { Span } from "../tree/types.js";
import { lastAtMost } from "../binary-search.js";

/** A part of a file as the parser gets it: with one space in place of each gap. */
export interface Excerpt {
  readonly text: string;
  /** Where each piece between gaps starts in `text`. */
  readonly starts: readonly number[];
  /** Where each piece starts in the file. */
  readonly origins: readonly number[];
}

/** `gaps` and `omitted` hold starts and ends in turn, each in ascending order. The two may overlap. */
export function excerptOf(
  source: string,
  span: Span,
  gaps: readonly number[],
  omitted: readonly number[],
): Excerpt {
  const starts: number[] = [];
  const origins: number[] = [];
  let text = "";
  let gap = pairAfter(gaps, span.start);
  let omission = pairAfter(omitted, span.start);
  let offset = span.start;

  while (offset < span.end) {
    const gapStart = gaps[gap] ?? span.end;
    const omissionStart = omitted[omission] ?? span.end;
    const end = Math.min(gapStart, omissionStart, span.end);
    if (end > offset) {
      if (starts.length > 0) text += " ";
      starts.push(text.length);
      origins.push(offset);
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
  return { text, starts, origins };
}

/** Gives the offset in the file of a character of the excerpt. Most lie in the same piece as the one before. */
export function originFinder({ starts, origins }: Excerpt): (offset: number) => number {
  let piece = 0;
  return (offset) => {
    if (offset < (starts[piece] ?? Infinity) || offset >= (starts[piece + 1] ?? Infinity))
      piece = lastAtMost(starts, offset);
    return (origins[piece] ?? 0) + offset - (starts[piece] ?? 0);
  };
}

/** The offset in the excerpt of a character of the file that it holds. */
export function offsetIn({ starts, origins }: Excerpt, origin: number): number {
  const piece = lastAtMost(origins, origin);
  return (starts[piece] ?? 0) + origin - (origins[piece] ?? 0);
}

/** Whether an offset lies between a start and its end, in a list that holds them in turn. */
export function isWithin(pairs: readonly number[], offset: number): boolean {
  return lastAtMost(pairs, offset) % 2 === 0;
}

/** The index of the first pair that ends after an offset. */
function pairAfter(pairs: readonly number[], offset: number): number {
  return (lastAtMost(pairs, offset) + 1) & ~1;
}
