import { isWordCharacterAt } from "./characters.js";
import { NODE_SIZE, TOKEN_WORDS, type FlatTree } from "./flat-tree.js";

/**
 * Code with one letter in place of each name. What a name is has no bearing on the tree, so one parse serves for
 * `int Age { get; }` and `int Size { get; }`, and for most declarations of a large workspace.
 */
export interface Anonymous {
  readonly text: string;
  /** For each offset in `text`, and for its end, the offset in the code as written. */
  readonly origins: readonly number[];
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

export function anonymize(written: string): Anonymous {
  const text = written.replace(NAME, "a");
  const origins = new Array<number>(text.length + 1);
  let origin = 0;
  for (let offset = 0; offset < text.length; offset++) {
    origins[offset] = origin++;
    const endsWord = isWordCharacterAt(text, offset) && !isWordCharacterAt(text, offset + 1);
    if (endsWord) while (isWordCharacterAt(written, origin)) origin++;
  }
  origins[text.length] = origin;
  return { text, origins };
}

/** The tree of some code as written, from that of its anonymous form. */
export function withNames(tree: FlatTree, { origins }: Anonymous): FlatTree {
  const named = tree.slice();
  for (let node = 0; node < tree.length; node += NODE_SIZE) {
    named[node + 1] = origins[tree[node + 1] ?? 0] ?? 0;
    named[node + 2] = origins[tree[node + 2] ?? 0] ?? 0;
  }
  return named;
}
