import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { structuredPatch } from "diff";

/** The bytes of each file, by its relative path with `/`. */
export type Tree = ReadonlyMap<string, Buffer>;

export function treeOf(files: Readonly<Record<string, string | Buffer>>): Tree {
  return new Map(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]));
}

/** A missing folder is an empty tree. */
export function readTree(folder: string): Tree {
  const paths = existsSync(folder) ? filesUnder(folder, "").sort() : [];
  return new Map(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

export function writeTree(folder: string, tree: Tree): void {
  for (const [path, bytes] of tree) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
}

export function changedPaths(before: Tree, after: Tree): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().filter((path) => {
    const [was, is] = [before.get(path), after.get(path)];
    return !was || !is || !was.equals(is);
  });
}

/** A short diff for people to read, or "" for equal trees. */
export function treeDiff(before: Tree, after: Tree): string {
  const sections = changedPaths(before, after).map((path) => {
    const [was, is] = [before.get(path), after.get(path)];
    if (!is) return `--- ${path} (deleted)`;
    const { hunks } = structuredPatch(path, path, readable(was), readable(is), "", "", { context: 2 });
    const body = hunks.map((hunk) => hunk.lines.join("\n")).join("\n@@\n");
    return `--- ${path}${was ? "" : " (new)"}\n${body || "(only the encoding differs)"}`;
  });
  return sections.join("\n");
}

function readable(bytes: Buffer = Buffer.alloc(0)): string {
  const text = bytes.toString(bytes[0] === 0xff ? "utf16le" : "utf8");
  return text.replaceAll("\r", "␍").replaceAll("\ufeff", "<BOM>");
}

function filesUnder(root: string, prefix: string): string[] {
  return readdirSync(join(root, prefix), { withFileTypes: true })
    .filter((entry) => entry.name !== ".git")
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(root, `${prefix}${entry.name}/`) : prefix + entry.name,
    );
}
