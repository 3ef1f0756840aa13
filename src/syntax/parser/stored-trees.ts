import { buildStamp } from "../../workspace/cache.js";
import type { Workspace } from "../../workspace/types.js";
import { treesOf, type ParsedText } from "./tree-cache.js";

// Each workspace has one entry, with the trees of its declarations and bodies. A tree is found by the very text that
// it was parsed from, so an edit cannot make one stale.

/** Less than this is parsed again sooner than it is written. */
const MIN_CHARACTERS = 10_000;
const MAX_ENTRY_BYTES = 128 << 20;

export function charactersIn({ files }: Workspace): number {
  return files.reduce((sum, file) => sum + file.text.length, 0);
}

/** Brings in the trees that earlier runs on a workspace have stored. */
export function loadTrees(workspace: Workspace): void {
  const stored =
    charactersIn(workspace) < MIN_CHARACTERS
      ? undefined
      : workspace.caches.trees.read(workspace.root, buildStamp());
  if (stored) treesOf(workspace.caches).offer(process.getBuiltinModule("node:v8").deserialize(stored));
}

/** Stores the trees in use, if enough of them are new. */
export function storeTrees(workspace: Workspace): void {
  const trees = treesOf(workspace.caches);
  if (trees.parsedCharacters < MIN_CHARACTERS) return;
  trees.parsedCharacters = 0;
  const { serialize } = process.getBuiltinModule("node:v8");
  workspace.caches.trees.write(workspace.root, buildStamp(), () => serialize(worthStoring(workspace)));
}

/** The trees of text that has since been edited pile up, so an entry holds no more text than its workspace. */
function worthStoring(workspace: Workspace): ParsedText[] {
  const kept: ParsedText[] = [];
  let characters = charactersIn(workspace);
  let bytes = MAX_ENTRY_BYTES;
  for (const parsed of treesOf(workspace.caches).entries()) {
    characters -= parsed.text.length;
    bytes -= parsed.text.length + parsed.tree.byteLength;
    if (characters < 0 || bytes < 0) break;
    kept.push(parsed);
  }
  return kept;
}
