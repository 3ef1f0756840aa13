import { isWordCharacter } from "./characters.js";
import { moveToFile, type Excerpt } from "./excerpt.js";
import { blankTree, NODE_SIZE, TOKEN_WORDS, type FlatTree } from "./flat-tree.js";
import { firstIndex } from "./search.js";

/**
 * Code with one letter in place of each name, and a zero for each number. Neither has a bearing on the tree, so one parse serves for
 * `int Age { get; }` and `int Size { get; }`, and for most declarations of a large workspace.
 */
export interface Anonymous {
  readonly text: string;
  /** For each offset in `text`, and for its end, the offset in the code as written. It holds until the next is made. */
  readonly origins: Int32Array;
}

/** The words that the grammar or a correction looks for, and that are no token of their own. */
const OTHER_WORDS =
  `bool byte char decimal double float int long nint nuint object sbyte short string uint ulong ushort
  void null true false allows nameof _ u8 U8`.split(/\s+/);

/** After a backslash or an apostrophe, the letters decide whether a literal is well formed. */
const NAME = new RegExp(
  String.raw`(?<![\w\\'])(?!(?:${[...TOKEN_WORDS, ...OTHER_WORDS].join("|")})\b)[A-Za-z_]\w*`,
  "g",
);

const NUMBER = /(?<![\w\\'])(?!0\b)\d+\b/g;

const LETTER = "a".charCodeAt(0);
const ZERO = "0".charCodeAt(0);

let origins = new Int32Array(1 << 12);

export function anonymize(written: string): Anonymous {
  const text = written.replace(NAME, "a").replace(NUMBER, "0");
  if (origins.length <= text.length) origins = new Int32Array(2 * text.length);
  let origin = 0;
  for (let offset = 0; offset < text.length; offset++) {
    origins[offset] = origin++;
    const code = text.charCodeAt(offset);
    if (code !== LETTER && code !== ZERO) continue;
    if (offset + 1 < text.length && isWordCharacter(text.charCodeAt(offset + 1))) continue;
    while (origin < written.length && isWordCharacter(written.charCodeAt(origin))) origin++;
  }
  origins[text.length] = origin;
  return { text, origins };
}

/** The offset in the anonymous form that stands for one in the code as written. */
export function anonymousOffset({ text, origins }: Anonymous, offset: number): number {
  return firstIndex(text.length + 1, (index) => (origins[index] ?? 0) > offset) - 1;
}

/** The tree of an excerpt, with the offsets of its file, from that of its anonymous form. It uses that form up. */
export function placedInFile(tree: FlatTree, { text, origins }: Anonymous, excerpt: Excerpt): FlatTree {
  moveToFile(origins, text.length + 1, excerpt);
  const placed = blankTree(tree.length);
  placed.set(tree);
  for (let node = 0; node < tree.length; node += NODE_SIZE) {
    placed[node + 1] = origins[tree[node + 1] ?? 0] ?? 0;
    placed[node + 2] = origins[tree[node + 2] ?? 0] ?? 0;
  }
  return placed;
}
