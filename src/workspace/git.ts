import { spawnSync } from "node:child_process";
import { dirname, join, resolve } from "node:path";
import type { Disk } from "./disk.js";
import { ancestors, shownPath } from "./paths.js";

/** What git prints, or nothing when it is not installed or fails. */
export function askGit(cwd: string, args: readonly string[], input?: Buffer): string | undefined {
  const { status, stdout } = spawnSync("git", ["-c", "core.fsmonitor=", ...args], {
    cwd,
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
    windowsHide: true,
  });
  return status === 0 ? stdout : undefined;
}

export function gitRootOf(disk: Disk, folder: string): string | undefined {
  return ancestors(folder).find((candidate) => disk.find(join(candidate, ".git")));
}

/** The folder in which git keeps what belongs to one checkout. `.git` is that folder, or a file that names it. */
export function gitFolderOf(disk: Disk, gitRoot: string): string {
  const entry = disk.find(join(gitRoot, ".git"));
  const link = entry && !entry.isFolder ? disk.read(entry.path)?.text : undefined;
  return resolve(gitRoot, /^gitdir: (.*)/.exec(link ?? "")?.[1] ?? ".git");
}

/** For a linked worktree, the folder that it shares with the other checkouts of its repository. */
export function sharedGitFolderOf(disk: Disk, gitRoot: string): string | undefined {
  const own = gitFolderOf(disk, gitRoot);
  const entry = disk.find(join(own, "commondir"));
  const link = entry && disk.read(entry.path)?.text;
  return link ? resolve(own, link.trim()) : undefined;
}

/** A repository, and then each one that has the one before as a submodule. */
export function withSuperprojects(disk: Disk, gitRoot: string): string[] {
  const outer = dirname(gitRoot) === gitRoot ? undefined : gitRootOf(disk, dirname(gitRoot));
  const modules = outer && disk.find(join(outer, ".gitmodules"));
  if (!outer || !modules) return [gitRoot];
  const listed = [...(disk.read(modules.path)?.text ?? "").matchAll(/^\s*path\s*=\s*"?(.*?)\/?"?\s*$/gm)];
  const isListed = listed.some(([, path]) => path === shownPath(outer, gitRoot));
  return isListed ? [gitRoot, ...withSuperprojects(disk, outer)] : [gitRoot];
}

/** The files that a repository tracks, and the folders that hold them. */
export function trackedPaths(gitRoot: string): ReadonlySet<string> {
  const paths = new Set([gitRoot]);
  for (const name of askGit(gitRoot, ["ls-files", "-z"])?.split("\0") ?? []) {
    for (let path = join(gitRoot, name); !paths.has(path); path = dirname(path)) paths.add(path);
  }
  return paths;
}
