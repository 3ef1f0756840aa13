import type { SourceFile } from "../workspace/types.js";

/** The files that have a word of some hash. */
interface Bucket {
  /** The word that all of them have, unless two words have been seen to share the hash. */
  word: string | undefined;
  readonly files: SourceFile[];
}

const IS_WORD_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);
/** V8 keeps integers of up to 30 bits without allocating. */
const HASH_MASK = (1 << 30) - 1;

/** Building the table costs about as much as this many plain searches. */
const SEARCHES_BEFORE_INDEXING = 32;

/** Finds the files in which a name stands with no ASCII letter, digit or underscore beside it. */
export class WordTable {
  private searches = 0;
  private buckets: ReadonlyMap<number, Bucket> | undefined;

  constructor(private readonly files: readonly SourceFile[]) {}

  filesWith(name: string): readonly SourceFile[] {
    const [firstWord] = /\w+/.exec(name) ?? [];
    if (firstWord === undefined || this.searches++ < SEARCHES_BEFORE_INDEXING)
      return search(this.files, name);
    this.buckets ??= tabulate(this.files);
    const bucket = this.buckets.get(hashOf(firstWord));
    return bucket?.word === name ? bucket.files : search(bucket?.files ?? [], name);
  }
}

function search(files: readonly SourceFile[], name: string): SourceFile[] {
  const holders = files.filter(({ text }) => text.includes(name));
  if (holders.length === 0) return holders;
  const word = new RegExp(`(?<!\\w)${name.replace(/[^\w\u0080-\uffff]/g, "\\$&")}(?!\\w)`);
  return holders.filter(({ text }) => word.test(text));
}

/** Hashes stand in for the words, since cutting a million strings out of the text takes far longer. */
function tabulate(files: readonly SourceFile[]): Map<number, Bucket> {
  const buckets = new Map<number, Bucket>();
  for (const file of files) addWords(buckets, file);
  return buckets;
}

function addWords(buckets: Map<number, Bucket>, file: SourceFile): void {
  const { text } = file;
  for (let end = 0; end < text.length; end++) {
    const start = end;
    let hash = 0;
    for (; end < text.length && isWordCharacter(text.charCodeAt(end)); end++)
      hash = mix(hash, text.charCodeAt(end));
    if (end === start) continue;
    const bucket = buckets.get(hash);
    if (!bucket) {
      buckets.set(hash, { word: text.slice(start, end), files: [file] });
    } else if (bucket.files[bucket.files.length - 1] !== file) {
      bucket.files.push(file);
      if (bucket.word !== text.slice(start, end)) bucket.word = undefined;
    }
  }
}

function isWordCharacter(code: number): boolean {
  return code < 128 && IS_WORD_CHARACTER[code] === 1;
}

function hashOf(word: string): number {
  return [...word].reduce((hash, character) => mix(hash, character.charCodeAt(0)), 0);
}

function mix(hash: number, code: number): number {
  return (Math.imul(hash, 131) + code) & HASH_MASK;
}
