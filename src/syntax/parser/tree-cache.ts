import type { FlatTree } from "../tree/flat-tree.js";
import { memoize } from "../../base/memoize.js";
import type { Caches } from "../../workspace/cache.js";

/** What a text was parsed as. */
const GOALS = ["unit", "member", "body"] as const;
type Goal = (typeof GOALS)[number];

export interface ParsedText {
  readonly goal: Goal;
  readonly text: string;
  readonly tree: FlatTree;
}

/** What one generation holds. The older of the two generations is dropped when the newer is full. */
const GENERATION_BYTES = 64 << 20;
const BYTES_PER_ENTRY = 200;

type Generation = Readonly<Record<Goal, Map<string, FlatTree>>>;

/** Trees by the text that they were parsed from. */
export class TreeCache {
  /** The length of the text that was parsed since the trees were last stored. */
  parsedCharacters = 0;
  private recent = newGeneration();
  private older = newGeneration();
  private recentBytes = 0;

  get(goal: Goal, text: string): FlatTree | undefined {
    const recent = this.recent[goal].get(text);
    if (recent) return recent;
    const older = this.older[goal].get(text);
    if (older) this.keep(goal, text, older);
    return older;
  }

  /** Takes a tree that has just been made. */
  add(goal: Goal, text: string, tree: FlatTree): FlatTree {
    this.parsedCharacters += text.length;
    this.keep(goal, text, tree);
    return tree;
  }

  /** Takes the trees of an earlier run, which may never be asked for. */
  offer(all: Iterable<ParsedText>): void {
    for (const { goal, text, tree } of all) this.older[goal].set(text, tree);
  }

  /** Those that were used last come first. */
  *entries(): Iterable<ParsedText> {
    for (const generation of [this.recent, this.older]) {
      for (const goal of GOALS) for (const [text, tree] of generation[goal]) yield { goal, text, tree };
    }
  }

  private keep(goal: Goal, text: string, tree: FlatTree): void {
    if (this.recentBytes > GENERATION_BYTES) {
      this.older = this.recent;
      this.recent = newGeneration();
      this.recentBytes = 0;
    }
    this.older[goal].delete(text);
    // A slice of a string keeps the whole string alive, so the key is a copy.
    this.recent[goal].set(` ${text}`.slice(1), tree);
    this.recentBytes += tree.byteLength + text.length + BYTES_PER_ENTRY;
  }
}

function newGeneration(): Generation {
  return { unit: new Map(), member: new Map(), body: new Map() };
}

export const treesOf = memoize((_: Caches) => new TreeCache());
