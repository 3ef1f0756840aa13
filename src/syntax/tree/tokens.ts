import type { Node } from "./types.js";

/** The leaves of a node, in source order. A node without children is its own only token. */
export function tokensOf(node: Node): Node[] {
  return preOrder([node]).filter((each) => each.children.length === 0);
}

/** The named nodes below a node, each before its own descendants, in source order. */
export function descendants(node: Node): Node[] {
  return preOrder(node.children).filter((each) => each.named);
}

function preOrder(roots: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    const { children } = node;
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) pending.push(child);
    }
  }
  return nodes;
}
