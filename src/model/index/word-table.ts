import { isWordCharacter, isWordCharacterAt } from "../../syntax/lexer/characters.js";
import type { SourceFile } from "../../workspace/types.js";
import { unescaped } from "../../syntax/tree/occurrences.js";
import { memoize } from "../../base/memoize.js";

/**
 * The index of a large text costs about a dozen plain searches, and a run that needs a few goes on to need dozens.
 * That of a small one is built before V8 has optimized the loop, and costs far more of them.
 */
const SEARCHES_BEFORE_INDEXING = { large: 5, small: 40 };
const LARGE_CHARACTERS = 3_000_000;

/** Finds the files in which a name stands with no ASCII letter, digit or underscore beside it. */
export class WordTable {
  private searchesLeft: number | undefined;
  private index: HashIndex | undefined;

  constructor(private readonly files: readonly SourceFile[]) {}

  filesWith(name: string): readonly SourceFile[] {
    return this.candidates(name).filter((file) => hasWord(searchedText(file), name));
  }

  private candidates(name: string): readonly SourceFile[] {
    const [firstWord] = /\w+/.exec(name) ?? [];
    this.searchesLeft ??=
      SEARCHES_BEFORE_INDEXING[charactersOf(this.files) < LARGE_CHARACTERS ? "small" : "large"];
    if (firstWord === undefined || this.searchesLeft-- > 0) return this.files;
    return (this.index ??= new HashIndex(this.files)).filesWith(hashOf(firstWord));
  }
}

/** A name may be written with Unicode escapes. Decoding makes no text longer. */
const searchedText = memoize((file: SourceFile): string => unescaped(file.text));

/** The numbers of an entry: the hash of a word, a file that has the word, and the entry before it in its bucket. */
const [HASH, FILE, PREVIOUS, ENTRY_SIZE] = [0, 1, 2, 3];
const CHARACTERS_PER_BUCKET = 128;
const CHARACTERS_PER_ENTRY = 32;
const WORD_BYTES = Uint8Array.from({ length: 256 }, (_, code) => Number(isWordCharacter(code)));

/** Hashes stand in for the words, since cutting a million strings out of the text takes far longer. */
class HashIndex {
  /** The last entry of each bucket. Entry 0 is never used, and ends a chain. */
  private readonly buckets: Int32Array;
  private entries: Int32Array;
  private end = ENTRY_SIZE;

  constructor(private readonly files: readonly SourceFile[]) {
    const characters = charactersOf(files);
    this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(1024 + characters / CHARACTERS_PER_BUCKET)));
    this.entries = new Int32Array(ENTRY_SIZE * Math.ceil(16 + characters / CHARACTERS_PER_ENTRY));
    const longest = files.reduce((most, file) => Math.max(most, file.text.length), 0);
    // Bytes are quicker to go through than a string. No byte of a character beyond ASCII is part of a word.
    const bytes = Buffer.allocUnsafeSlow(3 * longest + 1);
    files.forEach((file, number) => this.addWords(bytes, bytes.write(searchedText(file)), number));
  }

  filesWith(hash: number): SourceFile[] {
    const { buckets, entries } = this;
    const found: SourceFile[] = [];
    for (let at = buckets[hash & (buckets.length - 1)] ?? 0; at > 0; at = entries[at + PREVIOUS] ?? 0) {
      const file = this.files[entries[at + FILE] ?? 0];
      if (file && entries[at + HASH] === hash) found.push(file);
    }
    return found.reverse();
  }

  private addWords(bytes: Uint8Array, length: number, file: number): void {
    const isInWord = WORD_BYTES;
    bytes[length] = 0;
    for (let at = 0; at < length; at++) {
      let code = bytes[at] ?? 0;
      if (!isInWord[code]) continue;
      let hash = 0;
      do {
        hash = mix(hash, code);
        code = bytes[++at] ?? 0;
      } while (isInWord[code]);
      this.add(hash, file);
    }
  }

  private add(hash: number, file: number): void {
    const bucket = hash & (this.buckets.length - 1);
    const last = this.buckets[bucket] ?? 0;
    for (let at = last; at > 0 && this.entries[at + FILE] === file; at = this.entries[at + PREVIOUS] ?? 0) {
      if (this.entries[at + HASH] === hash) return;
    }
    if (this.end === this.entries.length) this.grow();
    this.entries[this.end + HASH] = hash;
    this.entries[this.end + FILE] = file;
    this.entries[this.end + PREVIOUS] = last;
    this.buckets[bucket] = this.end;
    this.end += ENTRY_SIZE;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.entries.length);
    larger.set(this.entries);
    this.entries = larger;
  }
}

function charactersOf(files: readonly SourceFile[]): number {
  return files.reduce((sum, file) => sum + file.text.length, 0);
}

export function hasWord(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0 && at < text.length; at = text.indexOf(name, at + 1)) {
    if (!isWordCharacterAt(text, at - 1) && !isWordCharacterAt(text, at + name.length)) return true;
  }
  return false;
}

function hashOf(word: string): number {
  return [...word].reduce((hash, character) => mix(hash, character.charCodeAt(0)), 0);
}

/** V8 keeps integers of up to 30 bits without allocating. */
function mix(hash: number, code: number): number {
  return (Math.imul(hash, 131) + code) & 0x3fffffff;
}
