import { statSync } from "node:fs";
import type { SourceFile } from "./types.js";

// What a run has looked at, so that the next can tell whether an edit could change its result. Any use of a watched
// file's `text` counts as a look at all of it. Code that needs less, and goes through many files, asks here.

export interface Looks {
  /** Whether the text was used in a way that nothing below accounts for. */
  whole: boolean;
  /** Whether its declarations were parsed. */
  outline: boolean;
  /** The bodies that were parsed, by their number in the file. */
  readonly bodies: number[];
  /** The names whose occurrences were asked for, some of them twice. */
  readonly names: string[];
}

/** What was asked of any file. */
export const questions = {
  words: new Set<string>(),
  /** By their source and flags. */
  patterns: new Map<string, RegExp>(),
  searches: [] as ((text: string) => unknown)[],
  /** Files outside the workspace's own, each with its `stampOf`. */
  stamps: new Map<string, string>(),
};

/** Spreading one leaves out its text. */
class WatchedFile implements SourceFile {
  readonly path: string;
  readonly encoding: SourceFile["encoding"];
  readonly projects: SourceFile["projects"];
  readonly generated: boolean;
  readonly offLimits: SourceFile["offLimits"];
  readonly #text: string;
  readonly #looks: Looks = { whole: false, outline: false, bodies: [], names: [] };

  constructor(file: SourceFile) {
    this.path = file.path;
    this.encoding = file.encoding;
    this.projects = file.projects;
    this.generated = file.generated;
    this.offLimits = file.offLimits;
    this.#text = file.text;
  }

  get text(): string {
    this.#looks.whole = true;
    return this.#text;
  }

  static looksAt(file: SourceFile): Looks | undefined {
    return #looks in file ? file.#looks : undefined;
  }

  static peek(file: SourceFile): string {
    return #text in file ? file.#text : file.text;
  }
}

/** A copy of a file that notes how it is used. */
export function watched(file: SourceFile): SourceFile {
  return new WatchedFile(file);
}

/** Passes on something that may depend on any part of a file. */
export function seenWhole<Value>(file: SourceFile, value: Value): Value {
  const looks = looksAt(file);
  if (looks) looks.whole = true;
  return value;
}

/** Nothing for a file that is not watched. */
export function looksAt(file: SourceFile): Looks | undefined {
  return WatchedFile.looksAt(file);
}

/** The text, for a caller that notes what it looks at, or whose result does not depend on it. */
export function peek(file: SourceFile): string {
  return WatchedFile.peek(file);
}

/** The files whose text matches a pattern, which is neither global nor sticky. */
export function filesMatching(files: readonly SourceFile[], pattern: RegExp): SourceFile[] {
  questions.patterns.set(String(pattern), pattern);
  return files.filter((file) => pattern.test(peek(file)));
}

/** Makes a function of a file from one of its text. Call it once, at the top of a module. */
export function textSearch<Answer>(search: (text: string) => Answer): (file: SourceFile) => Answer {
  questions.searches.push(search);
  return (file) => search(peek(file));
}

/** Notes that the run depends on a file that is not the workspace's, or on its absence. Tells whether it exists. */
export function dependOn(path: string): boolean {
  const stamp = stampOf(path);
  if (!questions.stamps.has(path)) questions.stamps.set(path, stamp);
  return stamp !== "";
}

/** No tool can set back the time of a change of status, so this differs after any write. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
  } catch {
    return "";
  }
}
