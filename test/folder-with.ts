import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { treeOf, writeTree } from "./harness/tree.js";

/** A folder that holds these files and lasts as long as the running test. */
export function folderWith(files: Record<string, string | Buffer>): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "oop-mod-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeTree(folder, treeOf(files));
  return folder;
}
