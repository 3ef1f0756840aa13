import type { Configuration } from "../preprocessor/configurations.js";
import { excerptOf, offsetIn, type Excerpt } from "./excerpt.js";
import { endAt, nodesOfKind, startAt, type FlatTree } from "../tree/flat-tree.js";
import { layoutOf } from "../lexer/layout.js";
import type { Lexed } from "../lexer/lexer.js";
import { bodyTree, outlineTree } from "./trees.js";
import type { Span } from "../tree/types.js";
import type { TreeCache } from "./tree-cache.js";

/** A file under one configuration: its outline, and the bodies that were left out of that. */
export interface View {
  readonly outline: FlatTree;
  /** By the index of the empty `block` that stands for each in the outline. */
  readonly bodies: ReadonlyMap<number, Span>;
  parseBody(body: Span): FlatTree;
}

/** A comment, a directive, or white space that a pattern's `\s` misses. */
const MAY_HOLD_TRIVIA = /[/#\cZ\u0085]/;

export function viewOf(trees: TreeCache, { text, gaps }: Lexed, { inactive, brackets }: Configuration): View {
  const { bodies: guessed, members } = layoutOf(text, brackets, (start, end) => {
    const written = text.slice(start, end);
    return MAY_HOLD_TRIVIA.test(written) ? excerptOf(text, { start, end }, gaps, inactive).text : written;
  });
  const parseBody = bodyParser(trees, text, gaps, inactive);

  function parseOutline(bodies: readonly Span[]): FlatTree {
    const excerpt = excerptOf(text, { start: 0, end: text.length }, gaps, omissions(bodies, inactive));
    return outlineTree(trees, excerpt, boundsIn(excerpt, members));
  }

  const outline = parseOutline(guessed);
  const bodies = blocksFor(guessed, outline);
  if (bodies.size === guessed.length) return { outline, bodies, parseBody };

  // Some braces were not a block after all, or lie in a declaration that does not parse.
  const confirmed = [...bodies.values()];
  const fuller = parseOutline(confirmed);
  const kept = blocksFor(confirmed, fuller);
  if (kept.size === confirmed.length) return { outline: fuller, bodies: kept, parseBody };
  return { outline: parseOutline([]), bodies: new Map(), parseBody };
}

function bodyParser(
  trees: TreeCache,
  text: string,
  gaps: readonly number[],
  inactive: readonly number[],
): View["parseBody"] {
  return (body) => bodyTree(trees, excerptOf(text, body, gaps, inactive));
}

export function opaqueSpans(tree: FlatTree): Span[] {
  return nodesOfKind(tree, "opaque").map((node) => ({ start: startAt(tree, node), end: endAt(tree, node) }));
}

/** The insides of the bodies and the inactive stretches, merged into starts and ends in turn. */
function omissions(bodies: readonly Span[], inactive: readonly number[]): number[] {
  const spans = bodies.map(({ start, end }) => ({ start: start + 1, end: end - 1 }));
  for (let index = 0; index < inactive.length; index += 2) {
    spans.push({ start: inactive[index] ?? 0, end: inactive[index + 1] ?? 0 });
  }
  if (inactive.length > 0) spans.sort((a, b) => a.start - b.start);
  const bounds: number[] = [];
  for (const { start, end } of spans) {
    if (start >= (bounds.at(-1) ?? 0)) bounds.push(start, end);
  }
  return bounds;
}

function blocksFor(bodies: readonly Span[], tree: FlatTree): Map<number, Span> {
  const blocks = new Map<number, Span>();
  let number = 0;
  for (const block of nodesOfKind(tree, "block")) {
    const start = startAt(tree, block);
    while ((bodies[number]?.start ?? start) < start) number++;
    const body = bodies[number];
    if (body?.start === start) blocks.set(block, body);
  }
  return blocks;
}

/** A member starts right after a mark, or at the start of the file, and ends with a mark. */
function boundsIn(excerpt: Excerpt, members: readonly Span[]): number[] {
  const bounds: number[] = [];
  for (const { start, end } of members) {
    const after = start === 0 ? 0 : offsetIn(excerpt, start - 1) + 1;
    bounds.push(excerpt.text[after] === " " ? after + 1 : after, offsetIn(excerpt, end - 1) + 1);
  }
  return bounds;
}
