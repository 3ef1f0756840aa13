import { originFinder, type Excerpt } from "./excerpt.js";
import { kindAt, NODE_SIZE, type FlatTree } from "../tree/flat-tree.js";

/** A tree, and the offset at which its text starts. */
export interface Placed {
  readonly tree: FlatTree;
  readonly start: number;
}

interface Open {
  readonly index: number;
  /** The index in the skeleton after its last descendant. */
  readonly next: number;
  readonly isList: boolean;
}

const LISTS = new Set(["compilation_unit", "declaration_list", "extension_body"]);

/**
 * Puts members back into the tree of the text that they were cut from. One inside an opaque node is left out. Fails if
 * one lands in no list.
 */
export function splice(
  skeleton: FlatTree,
  excerpt: Excerpt,
  members: readonly Placed[],
): FlatTree | undefined {
  const needed = members.reduce((size, { tree }) => size + tree.length, skeleton.length);
  const result = new Int32Array(needed);
  const open: Open[] = [];
  const originOf = originFinder(excerpt);
  let size = 0;
  let placed = 0;
  let opaqueEnd = 0;

  function closeBefore(node: number): void {
    for (let top = open.at(-1); top && open.length > 1 && top.next <= node; top = open.at(-1)) {
      result[top.index + 3] = size;
      open.pop();
    }
  }

  function placeBefore(offset: number): boolean {
    for (let member = members[placed]; member && member.start < offset; member = members[++placed]) {
      if (member.start < opaqueEnd) continue;
      if (!open.at(-1)?.isList) return false;
      copyShifted(member, result, size);
      size += member.tree.length;
    }
    return true;
  }

  for (let node = 0; node < skeleton.length; node += NODE_SIZE) {
    const start = originOf(skeleton[node + 1] ?? 0);
    closeBefore(node);
    if (node > 0 && !placeBefore(start)) return undefined;
    const kind = kindAt(skeleton, node);
    open.push({ index: size, next: skeleton[node + 3] ?? 0, isList: LISTS.has(kind) });
    result[size] = skeleton[node] ?? 0;
    result[size + 1] = start;
    result[size + 2] = originOf((skeleton[node + 2] ?? 0) - 1) + 1;
    if (kind === "opaque") opaqueEnd = result[size + 2] ?? 0;
    size += NODE_SIZE;
  }
  closeBefore(skeleton.length);
  placeBefore(Infinity);
  result[3] = size;
  return result.subarray(0, size);
}

function copyShifted({ tree, start }: Placed, target: FlatTree, at: number): void {
  for (let node = 0; node < tree.length; node += NODE_SIZE) {
    target[at + node] = tree[node] ?? 0;
    target[at + node + 1] = (tree[node + 1] ?? 0) + start;
    target[at + node + 2] = (tree[node + 2] ?? 0) + start;
    target[at + node + 3] = (tree[node + 3] ?? 0) + at;
  }
}
