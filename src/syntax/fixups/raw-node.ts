/** A node of a tree that is still being put right. Offsets count from the start of the parsed text. */
export interface RawNode {
  kind: string;
  field: string | undefined;
  named: boolean;
  start: number;
  end: number;
  children: RawNode[];
}

export function token(kind: string, start: number): RawNode {
  return { kind, field: undefined, named: false, start, end: start + kind.length, children: [] };
}

export function branch(kind: string, children: RawNode[]): RawNode {
  const start = children[0]?.start ?? 0;
  return { kind, field: undefined, named: true, start, end: children.at(-1)?.end ?? start, children };
}

/** Calls `visit` on a node and all below it, in source order. It may change the children of the node it gets. */
export function walk(root: RawNode, visit: (node: RawNode) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    for (let index = node.children.length - 1; index >= 0; index--) {
      const child = node.children[index];
      if (child) pending.push(child);
    }
  }
}
