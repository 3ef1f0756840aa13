import { diffArrays, type StructuredPatchHunk } from "diff";

const CONTEXT = 3;

/** The search takes time by the square of the differences, so past this many the texts are compared in halves. */
const MOST_DIFFERENCES = 400;

/** Old lines from `oldStart` up to `oldEnd` give way to new ones. */
export interface Block {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Some of the lines of a text, each with its line end, and their indexes there. */
interface Lines {
  readonly texts: string[];
  readonly indexes: readonly number[];
}

/** The index of a line in the old text, and in the new. */
export type LinePair = readonly [number, number];

/** The hunks of a unified diff. As in git, only `\n` ends a line. */
export function hunksBetween(
  before: string,
  after: string,
  kept: readonly LinePair[] = [],
): StructuredPatchHunk[] {
  const olds = linesOf(before);
  const news = linesOf(after);
  const groups: Block[][] = [];
  for (const block of blocksBetween(before, after, kept)) {
    const group = groups.at(-1);
    const gap = block.oldStart - (group?.at(-1)?.oldEnd ?? -Infinity);
    if (group && gap <= 2 * CONTEXT) group.push(block);
    else groups.push([block]);
  }
  return groups.flatMap((group) => hunkOf(group, olds, news));
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/**
 * The lines of `kept` that still read the same stay, and only what lies between them is searched for common lines.
 * So a diff shows the edits that were made, and pairs no line with a look-alike elsewhere.
 */
export function blocksBetween(before: string, after: string, kept: readonly LinePair[]): Block[] {
  const [olds, news] = [linesOf(before), linesOf(after)];
  const blocks: Block[] = [];
  let [oldFrom, newFrom] = [0, 0];
  const searchUpTo = (old: number, now: number): void => {
    if (old === oldFrom && now === newFrom) return;
    for (const block of searchedBlocks(olds.slice(oldFrom, old), news.slice(newFrom, now))) {
      blocks.push({
        oldStart: oldFrom + block.oldStart,
        oldEnd: oldFrom + block.oldEnd,
        newStart: newFrom + block.newStart,
        newEnd: newFrom + block.newEnd,
      });
    }
    [oldFrom, newFrom] = [old, now];
  };
  for (const [old, now] of kept) {
    const isSame = olds[old] !== undefined && olds[old] === news[now];
    // Lines that come or go above an edited line are shown apart from it, so that it stays beside its new form.
    const isShifted = old - oldFrom !== now - newFrom && old < olds.length && now < news.length;
    if (isSame || isShifted) searchUpTo(old, now);
    if (isSame) [oldFrom, newFrom] = [old + 1, now + 1];
  }
  searchUpTo(olds.length, news.length);
  return blocks;
}

function searchedBlocks(olds: readonly string[], news: readonly string[]): Block[] {
  const shorter = Math.min(olds.length, news.length);
  let head = 0;
  while (head < shorter && olds[head] === news[head]) head++;
  let tail = 0;
  while (head + tail < shorter && olds[olds.length - 1 - tail] === news[news.length - 1 - tail]) tail++;
  const blocks: Block[] = [];
  let oldStart = head;
  let newStart = head;
  const keep = (oldEnd: number, newEnd: number): void => {
    if (oldEnd > oldStart || newEnd > newStart) blocks.push({ oldStart, oldEnd, newStart, newEnd });
    oldStart = oldEnd + 1;
    newStart = newEnd + 1;
  };
  const middleOf = (all: readonly string[]): Lines => {
    const texts = all.slice(head, all.length - tail);
    return { texts, indexes: texts.map((_, index) => head + index) };
  };
  findCommon(middleOf(olds), middleOf(news), keep);
  keep(olds.length - tail, news.length - tail);
  return blocks;
}

/** Gives the old and new index of each line that stays, in order. */
function findCommon(
  allOlds: Lines,
  allNews: Lines,
  keep: (oldIndex: number, newIndex: number) => void,
): void {
  const olds = alsoIn(allOlds, allNews);
  if (olds.texts.length === 0) return;
  const news = alsoIn(allNews, allOlds);
  const runs = diffArrays(olds.texts, news.texts, { maxEditLength: MOST_DIFFERENCES });
  if (!runs) {
    const [oldCut, newCut] = cutsOf(olds.texts, news.texts);
    findCommon(part(olds, 0, oldCut), part(news, 0, newCut), keep);
    return findCommon(part(olds, oldCut), part(news, newCut), keep);
  }
  let oldAt = 0;
  let newAt = 0;
  for (const { added, removed, count } of runs) {
    for (let step = 0; !added && !removed && step < count; step++) {
      keep(olds.indexes[oldAt + step] ?? 0, news.indexes[newAt + step] ?? 0);
    }
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
}

function part({ texts, indexes }: Lines, start: number, end?: number): Lines {
  return { texts: texts.slice(start, end), indexes: indexes.slice(start, end) };
}

/** Cuts at a line near the middle that the new text has only once, or else at the middle of both. */
function cutsOf(olds: readonly string[], news: readonly string[]): [number, number] {
  const places = new Map<string, number | "several">();
  news.forEach((text, place) => places.set(text, places.has(text) ? "several" : place));
  const middle = olds.length >> 1;
  for (let cut = Math.max(middle, 1); cut < olds.length * 0.75; cut++) {
    const place = places.get(olds[cut] ?? "");
    if (typeof place === "number") return [cut, place];
  }
  return [middle, news.length >> 1];
}

function alsoIn({ texts, indexes }: Lines, others: Lines): Lines {
  const known = new Set(others.texts);
  const isKnown = texts.map((text) => known.has(text));
  return { texts: texts.filter((_, at) => isKnown[at]), indexes: indexes.filter((_, at) => isKnown[at]) };
}

function hunkOf(
  blocks: readonly Block[],
  olds: readonly string[],
  news: readonly string[],
): StructuredPatchHunk | [] {
  const first = blocks[0];
  const last = blocks.at(-1);
  if (!first || !last) return [];
  const above = Math.min(CONTEXT, first.oldStart);
  const below = Math.min(CONTEXT, olds.length - last.oldEnd);
  const lines: string[] = [];
  const add = (mark: string, texts: readonly string[], start: number, end: number): void => {
    for (let index = start; index < end; index++) {
      const text = texts[index] ?? "";
      if (text.endsWith("\n")) lines.push(mark + text.slice(0, -1));
      else lines.push(mark + text, "\\ No newline at end of file");
    }
  };
  blocks.forEach((block, index) => {
    add(" ", olds, blocks[index - 1]?.oldEnd ?? first.oldStart - above, block.oldStart);
    add("-", olds, block.oldStart, block.oldEnd);
    add("+", news, block.newStart, block.newEnd);
  });
  add(" ", olds, last.oldEnd, last.oldEnd + below);
  return {
    oldStart: first.oldStart - above + 1,
    oldLines: above + last.oldEnd - first.oldStart + below,
    newStart: first.newStart - above + 1,
    newLines: above + last.newEnd - first.newStart + below,
    lines,
  };
}
