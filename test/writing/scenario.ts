import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../src/engine/writing/write.js";
import { decode } from "../../src/workspace/encoding.js";
import { withSlashes } from "../../src/workspace/paths.js";
import type { FileDiff } from "../../src/workspace/types.js";

export const OLD = {
  "Edited.cs": "\xff\xfeo\0l\0d\0",
  "Renamed.cs": "caf\xe9\r\n",
  "Deleted.cs": "\xef\xbb\xbfgone",
};
export const NEW = {
  "Edited.cs": "\xff\xfen\0e\0w\0",
  "Moved.cs": "caf\xe9s\r\n",
  new: "(folder)",
  "new/Created.cs": "made",
};
export const OLD_BYTES = Object.fromEntries(
  Object.entries(OLD).map(([name, text]) => [name, Buffer.from(text, "latin1")]),
);

export function edit(root: string, name: string, text: string, newName = name): FileDiff {
  const before = { path: join(root, name), ...decode(readFileSync(join(root, name))) };
  return { before, after: { ...before, text, path: join(root, newName) } };
}

export function create(root: string, name: string, text: string): FileDiff {
  return {
    before: undefined,
    after: { path: join(root, name), text, encoding: { charset: "utf-8", bom: false } },
  };
}

/** One diff of each kind, which take `OLD` to `NEW`. */
export function everyKind(root: string): FileDiff[] {
  return [
    edit(root, "Edited.cs", "new"),
    edit(root, "Renamed.cs", "cafés\r\n", "Moved.cs"),
    { ...edit(root, "Deleted.cs", ""), after: undefined },
    create(root, "new/Created.cs", "made"),
  ];
}

/** Every file, a character for each byte, and every folder. */
export function contents(root: string) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).map((entry) => {
    const path = join(entry.parentPath, entry.name);
    return [
      withSlashes(path.slice(root.length + 1)),
      entry.isDirectory() ? "(folder)" : readFileSync(path, "latin1"),
    ];
  });
  return Object.fromEntries(entries);
}

/** A workspace in which nothing else has changed. */
export function at(root: string) {
  return { root, changedFile: () => undefined };
}

export function write(root: string, diffs: FileDiff[], description: string, cwd?: string) {
  return writeFiles(at(root), diffs, { description, cwd });
}
