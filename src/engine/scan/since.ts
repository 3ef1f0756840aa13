import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { UserError } from "../../base/user-error.js";

/** The files under a folder that differ from the merge base with a ref, committed or not. */
export function changedSince(folder: string, ref: string): Set<string> {
  const base = git(folder, ref, ["merge-base", "--end-of-options", ref, "HEAD"]).trim();
  const changed = git(folder, ref, ["diff", "--name-only", "--relative", "--no-renames", "-z", base, "--"]);
  const added = git(folder, ref, ["ls-files", "--others", "--exclude-standard", "-z"]);
  const names = `${changed}${added}`.split("\0").filter(Boolean);
  return new Set(names.map((name) => join(folder, name)));
}

function git(cwd: string, ref: string, args: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync("git", args, {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (error) throw new UserError(`--since needs git, which could not be run: ${error.message}`);
  if (status === 0) return stdout;
  const cause = stderr.trim().split("\n")[0] || "it has no commit in common with HEAD";
  throw new UserError(
    `--since cannot compare with ${ref}: ${cause.replace(/^fatal: /, "")}`,
    "In a shallow clone, fetch that branch and the history back to the merge base first.",
  );
}
