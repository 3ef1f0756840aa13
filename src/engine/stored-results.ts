import { hasWord } from "../model/word-table.js";
import { essenceOf } from "../syntax/essence.js";
import { buildStamp, openCache } from "../workspace/cache.js";
import type { Project, SourceFile, Workspace } from "../workspace/types.js";
import { looksAt, peek, questions, stampOf, watched } from "../workspace/watch.js";

// The result of a run is stored with all that the run looked at. It holds for a later run if each edit since lies
// where that run did not look, and changes the answer to none of its searches.

interface StoredFile {
  readonly text: string;
  readonly whole: boolean;
  readonly outline: boolean;
  readonly bodies: readonly number[];
  readonly names: readonly string[];
}

interface Entry<Result> {
  readonly result: Result;
  readonly frame: string;
  /** In the order of the workspace's. */
  readonly files: readonly StoredFile[];
  readonly words: readonly string[];
  readonly patterns: readonly RegExp[];
  readonly searches: number;
  readonly stamps: readonly (readonly [path: string, stamp: string])[];
}

const MOST_FILES = 0.6;

const cache = openCache("results", 256 << 20);

/**
 * Does some work on a workspace, or gives what it gave last time. `key` is one line, and holds all that the work
 * depends on beside the workspace. The result is plain data.
 */
export async function withStoredResult<Result>(
  workspace: Workspace,
  key: string,
  work: (workspace: Workspace) => Promise<Result>,
): Promise<{ readonly result: Result; readonly wasStored: boolean }> {
  const { serialize, deserialize } = process.getBuiltinModule("node:v8");
  const name = `${workspace.root} ${encodeURIComponent(key)}`;

  const bytes = cache.read(name, buildStamp());
  const stored: Entry<Result> | undefined = bytes && deserialize(bytes);
  if (stored && stored.frame === frameOf(workspace) && holds(stored, workspace.files))
    return { result: stored.result, wasStored: true };

  const files = workspace.files.map(watched);
  const result = await work({ ...workspace, files });
  // Hardly any edit would spare the result.
  if (files.filter((file) => looksAt(file)?.whole).length > files.length * MOST_FILES)
    return { result, wasStored: false };
  const entry: Entry<Result> = {
    result,
    frame: frameOf(workspace),
    files: files.map(storedFile),
    words: [...questions.words],
    patterns: [...questions.patterns.values()],
    searches: questions.searches.length,
    stamps: [...questions.stamps],
  };
  cache.write(name, buildStamp(), () => serialize(entry));
  return { result, wasStored: false };
}

/** All of a workspace but the text of its C# files. */
function frameOf({ projects, files, otherFiles, warnings, isTarget }: Workspace): string {
  const pathOf = ({ path }: Project): string => path;
  return JSON.stringify([
    projects.map((project) => ({ ...project, references: [...project.references].map(pathOf) })),
    files.map(({ text, projects: own, ...file }) => [file, isTarget(file.path), own.map(pathOf)]),
    otherFiles,
    warnings,
  ]);
}

function storedFile(file: SourceFile): StoredFile {
  const { whole = true, outline = true, bodies = [], names = [] } = looksAt(file) ?? {};
  return { text: peek(file), whole, outline, bodies, names: [...new Set(names)] };
}

function holds(entry: Entry<unknown>, files: readonly SourceFile[]): boolean {
  return (
    entry.searches === questions.searches.length &&
    entry.files.every((old, index) => looksTheSame(entry, old, files[index]?.text ?? "")) &&
    entry.stamps.every(([path, stamp]) => stampOf(path) === stamp)
  );
}

function looksTheSame({ words, patterns }: Entry<unknown>, old: StoredFile, edited: string): boolean {
  const answersOf = (text: string): string =>
    JSON.stringify([
      words.map((word) => hasWord(text, word)),
      patterns.map((pattern) => pattern.test(text)),
      questions.searches.map((search) => search(text)),
      old.outline && essenceOf(text, old),
    ]);
  return edited === old.text || (!old.whole && answersOf(edited) === answersOf(old.text));
}
