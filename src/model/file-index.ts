import type { SourceFile } from "../workspace/types.js";
import { cached } from "./collections.js";
import { factsOf, wordsOf } from "./file-facts.js";

/** `word` is any word of the text; the others are lists of `FileFacts`. */
export type Topic = "word" | "typeNames" | "headerWords" | "extensionNames";

/** Indexing every word costs about as much as this many plain searches. */
const SEARCHES_BEFORE_INDEXING = 30;

/** A layer this small is copied into the next, so that chains of layers stay short. */
const SMALL_LAYER = 32;

/** Finds files by the names in them. A new version of the workspace is a small layer over the index before. */
export class FileIndex {
  private readonly tables = new Map<Topic, Map<string, SourceFile[]>>();
  private readonly searches = new Map<string, SourceFile[]>();
  private readonly own: readonly SourceFile[];

  constructor(
    /** By path. A file of a lower layer that is gone has an entry with no file. */
    private readonly layer: ReadonlyMap<string, SourceFile | undefined>,
    private readonly below?: FileIndex,
  ) {
    this.own = [...layer.values()].filter((file) => file !== undefined);
  }

  with(replaced: ReadonlyMap<string, SourceFile | undefined>): FileIndex {
    if (!this.below || this.layer.size > SMALL_LAYER) return new FileIndex(replaced, this);
    return new FileIndex(new Map([...this.layer, ...replaced]), this.below);
  }

  fileAt(path: string): SourceFile | undefined {
    return this.layer.has(path) ? this.layer.get(path) : this.below?.fileAt(path);
  }

  /** Asks each layer about its own files, and joins the answers in the order of paths. */
  collect(
    ask: (files: readonly SourceFile[], layer: FileIndex) => readonly SourceFile[],
  ): readonly SourceFile[] {
    const own = ask(this.own, this);
    if (!this.below) return own;
    const kept = this.below.collect(ask).filter((file) => !this.layer.has(file.path));
    return own.length ? [...kept, ...own].sort((one, other) => (one.path < other.path ? -1 : 1)) : kept;
  }

  filesWith(topic: Topic, name: string): readonly SourceFile[] {
    return this.collect((_, layer) => layer.ownFilesWith(topic, name));
  }

  private ownFilesWith(topic: Topic, name: string): readonly SourceFile[] {
    if (topic === "word" && (this.searches.size < SEARCHES_BEFORE_INDEXING || this.searches.has(name))) {
      const word = new RegExp(`(?<!\\w)${name.replace(/[^\w\u0080-\uffff]/g, "\\$&")}(?!\\w)`);
      const search = (): SourceFile[] =>
        this.own.filter(({ text }) => text.includes(name) && word.test(text));
      return cached(this.searches, name, search);
    }
    return cached(this.tables, topic, () => tabulate(this.own, topic)).get(name) ?? [];
  }
}

function tabulate(files: readonly SourceFile[], topic: Topic): Map<string, SourceFile[]> {
  const table = new Map<string, SourceFile[]>();
  for (const file of files) {
    for (const name of topic === "word" ? wordsOf(file.text) : factsOf(file)[topic]) {
      const listed = table.get(name);
      if (!listed) table.set(name, [file]);
      else if (listed[listed.length - 1] !== file) listed.push(file);
    }
  }
  return table;
}
