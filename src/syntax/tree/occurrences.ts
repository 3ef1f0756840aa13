import { addTo } from "../../base/collections.js";
import type { Node } from "./types.js";

export const ENDS_IN_WORD = /[\p{L}\p{N}_]$/u;
export const STARTS_WORD = /^[\p{L}\p{N}_]/u;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U000[\da-fA-F]{5})/;
const WORD = new RegExp(`(?:[\\p{L}\\p{N}\\p{M}\\p{Pc}]|${ESCAPE.source})+`, "gu");

/** Indexing the words of a text costs about as much as this many searches of it. */
const SEARCHES_BEFORE_INDEXING = 40;

/** Gives the ascending offsets at which a name stands in a text as a whole word. */
export function mentionFinder(text: string): (name: string) => readonly number[] {
  let searches = 0;
  let index: Map<string, number[]> | undefined;
  return (name) => {
    // A word with a Unicode escape in it cannot be searched for.
    const needsIndex = searches++ === 0 ? ESCAPE.test(text) : searches > SEARCHES_BEFORE_INDEXING;
    if (needsIndex) index ??= indexWords(text);
    return index ? (index.get(name) ?? []) : search(name, text);
  };
}

function search(name: string, text: string): number[] {
  const offsets: number[] = [];
  if (name === "") return offsets;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const isPart = ENDS_IN_WORD.test(text.charAt(at - 1)) || STARTS_WORD.test(text.charAt(at + name.length));
    if (!isPart) offsets.push(at);
  }
  return offsets;
}

function indexWords(text: string): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const match of text.matchAll(WORD)) addTo(index, spelledName(match[0]), match.index);
  return index;
}

/** The name that an identifier spells, without its `@` and with its Unicode escapes decoded. */
export function spelledName(identifier: string): string {
  return unescaped(identifier.startsWith("@") ? identifier.slice(1) : identifier);
}

/** A text with its Unicode escapes decoded. */
export function unescaped(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(new RegExp(ESCAPE, "g"), (escape) =>
    String.fromCodePoint(parseInt(escape.slice(2), 16)),
  );
}

/** The smallest node at each of some ascending offsets. Each search goes on from the last, so depth is paid once. */
export function smallestNodes(root: Node, offsets: readonly number[]): Node[] {
  let node = root;
  return offsets.map((offset) => {
    while (node.parent && offset >= node.end) node = node.parent;
    for (let child = node.childAt(offset); child; child = node.childAt(offset)) node = child;
    return node;
  });
}
