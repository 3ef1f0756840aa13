import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { openCache } from "../workspace/cache.js";
import type { Workspace } from "../workspace/types.js";
import { trees, type ParsedText } from "./tree-cache.js";
import { pack, unpack } from "./tree-pack.js";

// Each workspace has one entry, with the trees of its declarations and bodies. A tree is found by the very text that
// it was parsed from, so an edit cannot make one stale.

const FORMAT_VERSION = 1;
/** Less than this is parsed again sooner than it is written. */
const MIN_CHARACTERS = 10_000;
const MAX_ENTRY_BYTES = 128 << 20;

const require = createRequire(import.meta.url);
const cache = openCache("trees", 256 << 20);
let parsedWhenStored = 0;

export function charactersIn({ files }: Workspace): number {
  return files.reduce((sum, { text }) => sum + text.length, 0);
}

/** Brings in the trees that earlier runs on a workspace have stored, and tells whether there were any. */
export function loadTrees(workspace: Workspace): boolean {
  const stored = charactersIn(workspace) < MIN_CHARACTERS ? undefined : cache.read(workspace.root, stamp());
  if (stored) trees.offer(unpack(process.getBuiltinModule("node:v8").deserialize(stored)));
  return stored !== undefined;
}

/** Stores the trees in use, if enough of them are new. */
export function storeTrees(workspace: Workspace): void {
  if (trees.parsedCharacters - parsedWhenStored < MIN_CHARACTERS) return;
  parsedWhenStored = trees.parsedCharacters;
  const { serialize } = process.getBuiltinModule("node:v8");
  cache.write(workspace.root, stamp(), () => serialize(pack(worthStoring(workspace))));
}

/** The trees of text that has since been edited pile up, so an entry holds no more text than its workspace. */
function worthStoring(workspace: Workspace): ParsedText[] {
  const kept: ParsedText[] = [];
  let characters = charactersIn(workspace);
  let bytes = MAX_ENTRY_BYTES;
  for (const parsed of trees.entries()) {
    characters -= parsed.text.length;
    bytes -= parsed.text.length + parsed.tree.byteLength;
    if (characters < 0 || bytes < 0) break;
    kept.push(parsed);
  }
  return kept;
}

/** Another release or build of this code, of the grammar or of V8 may give other bytes. */
function stamp(): string {
  const { size, mtimeMs } = statSync(fileURLToPath(import.meta.url));
  const releases = ["#package", "tree-sitter-c-sharp/package.json"].map((name) => require(name).version);
  return [FORMAT_VERSION, ...releases, size, mtimeMs, process.versions.v8].join(" ");
}
