import { diffArrays, type StructuredPatchHunk } from "diff";

const CONTEXT = 3;

/** The search takes time by the square of the differences, so past this many the texts are compared in halves. */
const MOST_DIFFERENCES = 400;

interface Line {
  /** With its line end. */
  readonly text: string;
  readonly index: number;
}

/** Old lines from `oldStart` up to `oldEnd` give way to new ones. */
interface Block {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** The hunks of a unified diff. As in git, only `\n` ends a line. */
export function hunksBetween(before: string, after: string): StructuredPatchHunk[] {
  const [olds, news] = [linesOf(before), linesOf(after)];
  const groups: Block[][] = [];
  for (const block of blocksBetween(olds, news)) {
    const group = groups.at(-1);
    const gap = block.oldStart - (group?.at(-1)?.oldEnd ?? -Infinity);
    if (group && gap <= 2 * CONTEXT) group.push(block);
    else groups.push([block]);
  }
  return groups.flatMap((group) => hunkOf(group, olds, news));
}

function linesOf(text: string): Line[] {
  return (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line, index) => ({ text: line, index }));
}

function blocksBetween(olds: readonly Line[], news: readonly Line[]): Block[] {
  const blocks: Block[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [oldEnd, newEnd] of [...commonLines(olds, news), [olds.length, news.length] as const]) {
    if (oldEnd > oldStart || newEnd > newStart) blocks.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  return blocks;
}

/** The old and new index of each line that stays. */
function commonLines(allOlds: readonly Line[], allNews: readonly Line[]): (readonly [number, number])[] {
  const [olds, news] = [alsoIn(allOlds, allNews), alsoIn(allNews, allOlds)];
  const runs = diffArrays(textsOf(olds), textsOf(news), { maxEditLength: MOST_DIFFERENCES });
  if (!runs) {
    const [oldCut, newCut] = cutsOf(olds, news);
    const upper = commonLines(olds.slice(0, oldCut), news.slice(0, newCut));
    return [...upper, ...commonLines(olds.slice(oldCut), news.slice(newCut))];
  }
  const pairs: [number, number][] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of runs) {
    for (let step = 0; !added && !removed && step < count; step++) {
      const [old, fresh] = [olds[oldAt + step], news[newAt + step]];
      if (old && fresh) pairs.push([old.index, fresh.index]);
    }
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  return pairs;
}

/** Cuts at a line near the middle that the new text has only once, or else at the middle of both. */
function cutsOf(olds: readonly Line[], news: readonly Line[]): [number, number] {
  const places = new Map<string, number | "several">();
  news.forEach(({ text }, place) => places.set(text, places.has(text) ? "several" : place));
  const middle = olds.length >> 1;
  for (let cut = Math.max(middle, 1); cut < olds.length * 0.75; cut++) {
    const place = places.get(olds[cut]?.text ?? "");
    if (typeof place === "number") return [cut, place];
  }
  return [middle, news.length >> 1];
}

function alsoIn(lines: readonly Line[], others: readonly Line[]): Line[] {
  const texts = new Set(textsOf(others));
  return lines.filter(({ text }) => texts.has(text));
}

function textsOf(lines: readonly Line[]): string[] {
  return lines.map(({ text }) => text);
}

function hunkOf(
  blocks: readonly Block[],
  olds: readonly Line[],
  news: readonly Line[],
): StructuredPatchHunk | [] {
  const [first, last] = [blocks[0], blocks.at(-1)];
  if (!first || !last) return [];
  const above = Math.min(CONTEXT, first.oldStart);
  const below = Math.min(CONTEXT, olds.length - last.oldEnd);
  const changed = blocks.flatMap((block, index) => [
    ...marked(" ", olds.slice(blocks[index - 1]?.oldEnd ?? first.oldStart - above, block.oldStart)),
    ...marked("-", olds.slice(block.oldStart, block.oldEnd)),
    ...marked("+", news.slice(block.newStart, block.newEnd)),
  ]);
  return {
    oldStart: first.oldStart - above + 1,
    oldLines: above + last.oldEnd - first.oldStart + below,
    newStart: first.newStart - above + 1,
    newLines: above + last.newEnd - first.newStart + below,
    lines: [...changed, ...marked(" ", olds.slice(last.oldEnd, last.oldEnd + below))],
  };
}

function marked(mark: string, lines: readonly Line[]): string[] {
  return lines.flatMap(({ text }) =>
    text.endsWith("\n") ? [mark + text.slice(0, -1)] : [mark + text, "\\ No newline at end of file"],
  );
}
