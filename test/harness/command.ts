import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { runCli } from "../../src/cli/run.js";
import { writeTree, type Tree } from "./tree.js";

export interface CommandResult {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs oop-mod in this process, off a terminal. */
export async function runCommand(cwd: string, args: readonly string[]): Promise<CommandResult> {
  const [stdout, stderr] = [recorder(), recorder()];
  const status = await runCli([...args], { cwd, stdout: stdout.stream, stderr: stderr.stream });
  return { status, stdout: stdout.text(), stderr: stderr.text() };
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

function recorder(): { stream: Writable; text: () => string } {
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      chunks.push(chunk);
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}
