import type { SourceFile } from "../../workspace/types.js";
import { factsOf } from "./file-facts.js";
import { WordTable } from "./word-table.js";
import { cached } from "../../base/memoize.js";

/** `word` is any word of the text; the others are lists of `FileFacts`. */
export type Topic = "word" | FactTopic;
type FactTopic = "typeNames" | "headerWords" | "extensionNames";

/** Picks some of a group of files. A group that versions share is the same array, for the answer to be kept. */
export type Choice = (files: readonly SourceFile[]) => readonly SourceFile[];

/** A layer this small is copied into the next, so that chains of layers stay short. */
const SMALL_LAYER = 32;
const NO_FILES: readonly SourceFile[] = [];

/** Finds files by the names in them. A new version of the workspace is a small layer over the index before. */
export class FileIndex {
  private readonly tables = new Map<FactTopic, Map<string, SourceFile[]>>();
  private readonly words: WordTable;
  private readonly ownByWord = new Map<string, readonly SourceFile[]>();
  private readonly allByWord = new Map<string, readonly SourceFile[]>();
  private readonly own: readonly SourceFile[];

  constructor(
    /** By path. A file of a lower layer that is gone has an entry with no file. */
    private readonly layer: ReadonlyMap<string, SourceFile | undefined>,
    private readonly below?: FileIndex,
  ) {
    this.own = [...layer.values()].filter((file) => file !== undefined);
    this.words = new WordTable(this.own);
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
    const lower = this.below.collect(ask);
    const kept = lower.length > 0 ? lower.filter((file) => !this.layer.has(file.path)) : lower;
    return own.length ? [...kept, ...own].sort((one, other) => (one.path < other.path ? -1 : 1)) : kept;
  }

  /** Any one of the files that `collect` would give. */
  find(choose: Choice, top: FileIndex = this): SourceFile | undefined {
    return choose(this.own).find((file) => top.fileAt(file.path) === file) ?? this.below?.find(choose, top);
  }

  filesWith(topic: Topic, name: string, choose?: Choice): readonly SourceFile[] {
    if (choose) return this.collect((_, layer) => choose(layer.ownFilesWith(topic, name)));
    const all = (): readonly SourceFile[] => this.collect((_, layer) => layer.ownFilesWith(topic, name));
    return topic === "word" ? cached(this.allByWord, name, all) : all();
  }

  private ownFilesWith(topic: Topic, name: string): readonly SourceFile[] {
    if (topic === "word") return cached(this.ownByWord, name, () => this.words.filesWith(name));
    return cached(this.tables, topic, () => tabulate(this.own, topic)).get(name) ?? NO_FILES;
  }
}

function tabulate(files: readonly SourceFile[], topic: FactTopic): Map<string, SourceFile[]> {
  const table = new Map<string, SourceFile[]>();
  for (const file of files) {
    for (const name of factsOf(file)[topic]) {
      const listed = table.get(name);
      if (!listed) table.set(name, [file]);
      else if (listed[listed.length - 1] !== file) listed.push(file);
    }
  }
  return table;
}

/** The files whose text matches a pattern, which is neither global nor sticky. */
export function filesMatching(files: readonly SourceFile[], pattern: RegExp): SourceFile[] {
  return files.filter(({ text }) => pattern.test(text));
}
