import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { runCli } from "../../src/cli/run.js";
import type { Codemod } from "../../src/kit/codemod.js";
import { readTree, treeOf, writeTree } from "../harness/tree.js";
import { renamer, reshuffle } from "../toy-codemods.js";

export const PROJECT = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
</Project>
`;

/** A git repository that lasts for one test, and the command line to run in it. */
export function sandbox(
  files: Record<string, string | Buffer>,
  codemods: readonly Codemod[] = [renamer(), reshuffle],
) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "oop-mod-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (more: Record<string, string | Buffer>) => writeTree(folder, treeOf(more));
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  const git = (args: string[], options = {}) =>
    execFileSync("git", [...identity, "-c", "core.autocrlf=false", ...args], {
      cwd: folder,
      stdio: "pipe",
      ...options,
    });
  write(files);
  git(["init", "-q", "-b", "main"]);

  async function run(args: string | string[], { cwd = ".", isTTY = false, env = {} } = {}) {
    const said = { stdout: "", stderr: "" };
    const output = (name: keyof typeof said) => ({ isTTY, write: (text: string) => (said[name] += text) });
    const io = { cwd: join(folder, cwd), stdout: output("stdout"), stderr: output("stderr"), env };
    const status = await runCli(
      typeof args === "string" ? args.split(" ").filter(Boolean) : args,
      io,
      codemods,
    );
    return { status, ...said };
  }

  return {
    folder,
    git,
    run,
    write,
    tree: () => readTree(folder),
    text: (path: string) => readTree(folder).get(path)?.toString(),
    json: async (args: string, options = {}) =>
      JSON.parse((await run(`${args} --format json`, options)).stdout),
  };
}
