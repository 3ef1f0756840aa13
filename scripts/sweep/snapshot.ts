import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../../test/harness/temporary-folder.js";

export interface Snapshot {
  /** Rewrites only the files that differ, so that the next build is incremental. */
  restore(): void;
  diff(): string;
  /** Lines removed less lines added. */
  linesRemoved(): number;
}

/** Records a folder, byte for byte, in a git repository outside it. */
export function takeSnapshot(folder: string): Snapshot {
  const store = temporaryFolder("snapshot");
  const git = (...args: string[]): string =>
    execFileSync("git", ["--git-dir", store, "--work-tree", folder, ...args], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  git("init", "-q");
  mkdirSync(join(store, "info"), { recursive: true });
  writeFileSync(join(store, "info/exclude"), "bin/\nobj/\n");
  writeFileSync(join(store, "info/attributes"), "* -text -filter -ident -working-tree-encoding\n");
  git("add", "-A");
  const tree = git("write-tree").trim();

  function staged(...args: string[]): string {
    git("add", "-A");
    return git(...args, tree);
  }

  return {
    restore: () => staged("read-tree", "--reset", "-u"),
    diff: () => staged("diff", "--cached", "--no-color", "--no-ext-diff"),
    linesRemoved: () => {
      const counts = [...staged("diff", "--cached", "--numstat").matchAll(/^(\d+)\t(\d+)/gm)];
      return counts.reduce((sum, [, added, removed]) => sum + Number(removed) - Number(added), 0);
    },
  };
}
