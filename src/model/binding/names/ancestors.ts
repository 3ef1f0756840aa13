import type { Node } from "../../../syntax/tree/types.js";

/** A climb longer than this is remembered. */
const LONG_CLIMB = 32;

/**
 * Makes a function that finds the nearest node to pass a test, from a node itself up to the root, which always
 * passes. A long chain of operators is climbed once, and not once for each operand.
 */
export function nearestAncestor(test: (node: Node, parent: Node) => boolean): (node: Node) => Node {
  let shortcuts: WeakMap<Node, Node> | undefined;
  return (node) => {
    let found = node;
    let steps = 0;
    while (found.parent && !test(found, found.parent)) {
      steps++;
      found = (steps > LONG_CLIMB ? shortcuts?.get(found) : undefined) ?? found.parent;
    }
    if (steps > 2 * LONG_CLIMB) {
      shortcuts ??= new WeakMap();
      for (let at = node; at.parent && steps > 0; at = at.parent, steps--) {
        if (at !== found) shortcuts.set(at, found);
      }
    }
    return found;
  };
}
