import type { Node } from "./types.js";
import { ENDS_IN_WORD, spelledName, STARTS_WORD, unescaped } from "./occurrences.js";

/** The leaves of a node, in source order. A node without children is its own only token. */
export function tokensOf(node: Node): Node[] {
  const tokens: Node[] = [];
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.children.length === 0) tokens.push(next);
    else pushReversed(pending, next.children);
  }
  return tokens;
}

/** The named nodes below a node, each before its own descendants, in source order. */
export function descendants(node: Node): Node[] {
  return withDescendants(node.namedChildren);
}

/** Some nodes, each followed by its `descendants`. One that fails the test is left out with all below it. */
export function withDescendants(roots: readonly Node[], isEntered?: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isEntered && !isEntered(node)) continue;
    nodes.push(node);
    pushReversed(pending, node.namedChildren);
  }
  return nodes;
}

function pushReversed(pending: Node[], nodes: readonly Node[]): void {
  for (let index = nodes.length - 1; index >= 0; index--) {
    const node = nodes[index];
    if (node) pending.push(node);
  }
}

/** The code of a node with no comments or directives, and with a space only between two words and after a comma. */
export function tokenTextOf(node: Node): string {
  if (node.children.length === 0) return node.kind === "identifier" ? unescaped(node.text) : node.text;
  if (node.kind === "interpolated_string_expression") return node.text;
  return node.children.map(tokenTextOf).reduce((code, next) => {
    const isSpaced = code.endsWith(",") || (ENDS_IN_WORD.test(code.slice(-1)) && STARTS_WORD.test(next));
    return isSpaced ? `${code} ${next}` : code + next;
  });
}

/** Whether a name or keyword is one of the tokens of a node, and not merely in a comment or a string. */
export function hasToken(node: Node, word: string): boolean {
  return unescaped(node.text).includes(word) && tokensOf(node).some(({ text }) => spelledName(text) === word);
}
