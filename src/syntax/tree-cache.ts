import type { FlatTree } from "./flat-tree.js";

/** What a cache holds in one generation. The older of its two generations is dropped when the newer is full. */
const GENERATION_BYTES = 32 << 20;
const BYTES_PER_ENTRY = 200;

/** Trees by the text that they were parsed from. */
export class TreeCache {
  private recent = new Map<string, FlatTree>();
  private older = new Map<string, FlatTree>();
  private recentBytes = 0;

  get(text: string): FlatTree | undefined {
    const recent = this.recent.get(text);
    if (recent) return recent;
    const older = this.older.get(text);
    return older && this.add(text, older);
  }

  add(text: string, tree: FlatTree): FlatTree {
    if (this.recentBytes > GENERATION_BYTES) {
      this.older = this.recent;
      this.recent = new Map();
      this.recentBytes = 0;
    }
    // A slice of a string keeps the whole string alive, so the key is a copy.
    this.recent.set(` ${text}`.slice(1), tree);
    this.recentBytes += tree.byteLength + text.length + BYTES_PER_ENTRY;
    return tree;
  }
}
