import { createRequire } from "node:module";
import type { RawNode } from "../fixups/raw-node.js";
import type { Field, Kind } from "./kinds.js";

/**
 * A tree as four numbers for each node, in pre-order: its kind and field, its start, its end, and the index after
 * its last descendant. Until its offsets are moved to those of a file, the numbers depend only on the parsed text and
 * on the versions of the grammar and of this folder, so they can be stored.
 */
export type FlatTree = Int32Array;

interface NodeType {
  readonly type: string;
  readonly named: boolean;
  readonly fields?: Readonly<Record<string, unknown>>;
}

export const NODE_SIZE = 4;
const NAMED = 1;
const KIND_SHIFT = 1;
const FIELD_SHIFT = 16;
const KIND_MASK = (1 << FIELD_SHIFT) - 1;

const nodeTypes: NodeType[] = createRequire(import.meta.url)("tree-sitter-c-sharp/src/node-types.json");
/** V8 keeps one copy of each string that is a key, and then compares it with a literal by address. */
const KINDS = Object.keys(
  Object.fromEntries(["opaque", "allows", ...nodeTypes.map(({ type }) => type)].map((kind) => [kind, true])),
) as Kind[];
const FIELDS = [
  undefined,
  ...new Set(nodeTypes.flatMap(({ fields }) => Object.keys(fields ?? {}) as Field[])),
];
const KIND_IDS = new Map<string, number>(KINDS.map((kind, id) => [kind, id]));
const FIELD_IDS = new Map<string | undefined, number>(FIELDS.map((field, id) => [field, id]));

/** Offsets in the result count from `origin`. */
export function flatten(root: RawNode, origin: number): FlatTree {
  const numbers: number[] = [];
  const pending: (RawNode | number)[] = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (typeof node === "number") {
      numbers[node + 3] = numbers.length;
      continue;
    }
    if (node.children.length > 0) pending.push(numbers.length);
    numbers.push(labelOf(node), node.start - origin, node.end - origin, numbers.length + NODE_SIZE);
    for (let index = node.children.length - 1; index >= 0; index--) {
      const child = node.children[index];
      if (child) pending.push(child);
    }
  }
  return new Int32Array(numbers);
}

function labelOf({ kind, field, named }: RawNode): number {
  return (
    ((FIELD_IDS.get(field) ?? 0) << FIELD_SHIFT) | ((KIND_IDS.get(kind) ?? 0) << KIND_SHIFT) | Number(named)
  );
}

export function kindAt(tree: FlatTree, node: number): Kind {
  return KINDS[((tree[node] ?? 0) & KIND_MASK) >> KIND_SHIFT] ?? "opaque";
}

export function fieldAt(tree: FlatTree, node: number): Field | undefined {
  return FIELDS[(tree[node] ?? 0) >> FIELD_SHIFT];
}

export function isNamedAt(tree: FlatTree, node: number): boolean {
  return ((tree[node] ?? 0) & NAMED) !== 0;
}

export function startAt(tree: FlatTree, node: number): number {
  return tree[node + 1] ?? 0;
}

export function endAt(tree: FlatTree, node: number): number {
  return tree[node + 2] ?? 0;
}

/** The node after the last descendant: the next sibling, if there is one. */
export function nextAfter(tree: FlatTree, node: number): number {
  return tree[node + 3] ?? tree.length;
}

export function childCountAt(tree: FlatTree, node: number): number {
  const end = nextAfter(tree, node);
  let count = 0;
  for (let child = node + NODE_SIZE; child < end; child = nextAfter(tree, child)) count++;
  return count;
}

export function namedCountAt(tree: FlatTree, node: number): number {
  const end = nextAfter(tree, node);
  let count = 0;
  for (let child = node + NODE_SIZE; child < end; child = nextAfter(tree, child)) {
    if (isNamedAt(tree, child)) count++;
  }
  return count;
}

export function hasOpaque(tree: FlatTree): boolean {
  return nodesOfKind(tree, "opaque").length > 0;
}

export function nodesOfKind(tree: FlatTree, kind: Kind): number[] {
  const label = (KIND_IDS.get(kind) ?? 0) << KIND_SHIFT;
  const nodes: number[] = [];
  for (let node = 0; node < tree.length; node += NODE_SIZE) {
    if (((tree[node] ?? 0) & KIND_MASK & ~NAMED) === label) nodes.push(node);
  }
  return nodes;
}
