import { firstIndex } from "./search.js";
import type { Node } from "./types.js";

const ENDS_IN_WORD = /[\p{L}\p{N}_]$/u;
const STARTS_WORD = /^[\p{L}\p{N}_]/u;

/** The offsets at which a name stands as a whole word. */
export function mentionsOf(name: string, text: string): number[] {
  const offsets: number[] = [];
  if (name === "") return offsets;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const isPart = ENDS_IN_WORD.test(text.charAt(at - 1)) || STARTS_WORD.test(text.charAt(at + name.length));
    if (!isPart) offsets.push(at);
  }
  return offsets;
}

/** The smallest node at each of some ascending offsets. Each search goes on from the last, so depth is paid once. */
export function smallestNodes(root: Node, offsets: readonly number[]): Node[] {
  let node = root;
  return offsets.map((offset) => {
    while (node.parent && offset >= node.end) node = node.parent;
    for (let child = childAt(node, offset); child; child = childAt(node, offset)) node = child;
    return node;
  });
}

function childAt({ children }: Node, offset: number): Node | undefined {
  const child = children[firstIndex(children.length, (index) => (children[index]?.end ?? 0) > offset)];
  return child && child.start <= offset ? child : undefined;
}
