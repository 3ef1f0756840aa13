import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { temporaryFolder } from "../test/harness/temporary-folder.js";

/** A copy that is a git repository of its own. It keeps what a restore wrote, but must be compiled anew. */
export function scratchCopy(folder: string): string {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${folder} is not a folder.`);
  const copy = temporaryFolder("copy");
  cpSync(folder, copy, { recursive: true, verbatimSymlinks: true, filter: belongsInCopy });
  if (!existsSync(join(copy, ".git"))) execFileSync("git", ["init", "-q"], { cwd: copy });
  return copy;
}

/** The C# files under a folder, outside build output. */
export function sourceFiles(folder: string): string[] {
  const paths = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return ["bin", "obj", ".git"].includes(entry.name) ? [] : sourceFiles(path);
    return entry.isFile() && entry.name.endsWith(".cs") ? [path] : [];
  });
  return paths.sort();
}

function belongsInCopy(path: string): boolean {
  // A `.git` file points at the original's repository.
  if (basename(path) === ".git") return statSync(path).isDirectory();
  return basename(dirname(path)) !== "obj" || statSync(path).isFile();
}
