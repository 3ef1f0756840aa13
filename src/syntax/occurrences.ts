import { firstIndex } from "./search.js";
import type { Node } from "./types.js";

const ENDS_IN_WORD = /[\p{L}\p{N}_]$/u;
const STARTS_WORD = /^[\p{L}\p{N}_]/u;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U000[\da-fA-F]{5})/;
const WORD_WITH_ESCAPE = /(?<![\w\\])\w*\\[uU][\w\\]+/g;

/** The offsets at which a name stands as a whole word. */
export function mentionsOf(name: string, text: string): number[] {
  const offsets: number[] = [];
  if (name === "") return offsets;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const isPart = ENDS_IN_WORD.test(text.charAt(at - 1)) || STARTS_WORD.test(text.charAt(at + name.length));
    if (!isPart) offsets.push(at);
  }
  if (!ESCAPE.test(text)) return offsets;
  for (const { 0: word, index } of text.matchAll(WORD_WITH_ESCAPE)) {
    if (nameOf(word) === name) offsets.push(index);
  }
  return offsets.sort((a, b) => a - b);
}

/** The name that an identifier spells, without its `@` and with its Unicode escapes decoded. */
export function nameOf(identifier: string): string {
  const bare = identifier.startsWith("@") ? identifier.slice(1) : identifier;
  if (!bare.includes("\\")) return bare;
  return bare.replace(new RegExp(ESCAPE, "g"), (escape) =>
    String.fromCodePoint(parseInt(escape.slice(2), 16)),
  );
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
