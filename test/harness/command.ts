import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCli } from "../../src/cli/run.js";
import { writeTree, type Tree } from "./tree.js";

export interface CommandResult {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs oop-mod in this process, off a terminal. */
export async function runCommand(cwd: string, args: readonly string[]): Promise<CommandResult> {
  const written = { stdout: "", stderr: "" };
  const status = await runCli(args, {
    cwd,
    stdout: { write: (text) => (written.stdout += text) },
    stderr: { write: (text) => (written.stderr += text) },
    env: { OOP_MOD_DEBUG: "1" },
  });
  return { status, ...written };
}

/** Lends out a temporary git repository that holds the tree. */
export async function inRepository<T>(tree: Tree, use: (folder: string) => Promise<T>): Promise<T> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "oop-mod-")));
  try {
    writeTree(folder, tree);
    for (const part of ["objects", "refs"]) mkdirSync(join(folder, ".git", part), { recursive: true });
    writeFileSync(join(folder, ".git/HEAD"), "ref: refs/heads/main\n");
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
