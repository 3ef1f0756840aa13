import { parseCorrectly } from "../fixups/corrections.js";
import type { RawNode } from "../fixups/raw-node.js";
import { excerptOf, originFinder, type Excerpt } from "./excerpt.js";
import { endAt, flatten, hasOpaque, NODE_SIZE, startAt, type FlatTree } from "../tree/flat-tree.js";
import { opaque } from "../fixups/opaque.js";
import { splice } from "./splice.js";
import type { TreeCache } from "./tree-cache.js";

const BEFORE_MEMBERS = "class C{";
const CONSTRUCTOR = "C()";

/** The `block` that an excerpt holds, with the offsets of its file. */
export function bodyTree(trees: TreeCache, excerpt: Excerpt): FlatTree {
  return placedInFile(blockTree(trees, excerpt.text), excerpt);
}

/** The same for a `compilation_unit`. `bounds` has the start and end of each member in the excerpt, in turn. */
export function outlineTree(trees: TreeCache, excerpt: Excerpt, bounds: readonly number[]): FlatTree {
  return placedInFile(assembledTree(trees, excerpt.text, bounds), excerpt);
}

function placedInFile(tree: FlatTree, excerpt: Excerpt): FlatTree {
  const placed = tree.slice();
  const originOf = originFinder(excerpt);
  for (let node = 0; node < tree.length; node += NODE_SIZE) {
    placed[node + 1] = originOf(startAt(tree, node));
    placed[node + 2] = originOf(endAt(tree, node) - 1) + 1;
  }
  return placed;
}

function blockTree(trees: TreeCache, text: string): FlatTree {
  return trees.get("body", text) ?? trees.add("body", text, parseBody(text));
}

/**
 * The members are parsed apart from the rest, so an edit parses only those that it changed, and an error in one
 * cannot spread.
 */
function assembledTree(trees: TreeCache, text: string, bounds: readonly number[]): FlatTree {
  const skeleton = excerptOf(text, { start: 0, end: text.length }, [], bounds);
  const texts: string[] = [];
  for (let at = 0; at < bounds.length; at += 2) texts.push(text.slice(bounds[at], bounds[at + 1]));
  const placed = memberTrees(trees, texts).map((tree, index) => ({ tree, start: bounds[2 * index] ?? 0 }));
  const spliced = splice(unitTree(trees, skeleton.text), skeleton, placed);
  if (spliced && !hasOpaque(spliced)) return spliced;
  // The members may have been cut in the wrong places.
  const whole = unitTree(trees, text);
  return spliced && hasOpaque(whole) ? spliced : whole;
}

function unitTree(trees: TreeCache, text: string): FlatTree {
  return trees.get("unit", text) ?? trees.add("unit", text, flatten(parseCorrectly(text), 0));
}

/** Those not seen before are parsed together, which costs less than one by one. */
function memberTrees(trees: TreeCache, texts: readonly string[]): FlatTree[] {
  const known = texts.map((text) => trees.get("member", text));
  if (known.every((tree) => tree !== undefined)) return known;
  const unseen = [...new Set(texts.filter((_, index) => !known[index]))];
  const batch = unseen.length > 1 ? parseMembers(unseen) : [];
  batch.forEach((member, index) => {
    const tree = member && flatten(member, member.start);
    if (tree && !hasOpaque(tree)) trees.add("member", unseen[index] ?? "", tree);
  });
  return texts.map((text) => trees.get("member", text) ?? trees.add("member", text, parseMember(text)));
}

function parseMember(text: string): FlatTree {
  const member = parseMembers([text])[0] ?? opaque(0, text.length);
  return flatten(member, member.start);
}

function parseBody(text: string): FlatTree {
  const block = parseMembers([CONSTRUCTOR + text])[0]?.children.at(-1);
  if (block?.kind === "block" && block.end - block.start === text.length) return flatten(block, block.start);
  return flatten({ ...opaque(0, text.length), kind: "block", children: [opaque(0, text.length)] }, 0);
}

/** For each text, the declaration that spans just that text, if there is one. */
function parseMembers(texts: readonly string[]): (RawNode | undefined)[] {
  const list = parseCorrectly(`${BEFORE_MEMBERS}${texts.join("")}}`).children[0]?.children.at(-1);
  const byStart = new Map(list?.children.map((member) => [member.start, member]));
  let end = BEFORE_MEMBERS.length;
  return texts.map((text) => {
    const member = byStart.get(end);
    end += text.length;
    return member?.end === end ? member : undefined;
  });
}
