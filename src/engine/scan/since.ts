import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { once } from "../../base/memoize.js";
import { UserError } from "../../base/user-error.js";
import type { Model } from "../../model/model.js";
import { decode } from "../../workspace/encoding.js";
import { askGit } from "../../workspace/git.js";
import { charsetFor } from "../../workspace/sources.js";
import type { SourceFile } from "../../workspace/types.js";
import type { KnownFindings, Policy } from "../plan/policy.js";
import type { Task } from "../task/task.js";
import { Baseline } from "./baseline.js";
import { recordFindings } from "./baseline-file.js";

/** What differs from the merge base with a ref, committed or not. */
interface Branch {
  readonly changed: ReadonlySet<string>;
  /** The bytes that a changed file had at the merge base, if it was there. */
  formerBytes(path: string): Buffer | undefined;
}

/** Narrows a policy to the files that changed since the merge base, and to the copies that were not there before. */
export function narrowToBranch(model: Model, tasks: readonly Task[], policy: Policy, ref: string): Policy {
  const branch = branchSince(model.workspace.root, ref);
  const isTarget = (path: string): boolean => branch.changed.has(path);
  const atMergeBase = once(() => {
    const former = modelBefore(model, branch);
    const sharing = tasks.filter(({ codemod }) => codemod.scan?.kind === "sharing");
    return new Baseline(recordFindings(former, sharing, { ...policy, isTarget, known: [] }));
  });
  const known: KnownFindings = {
    holds: () => false,
    holdsWhole: () => false,
    newCopies: (now, copies, minLines) =>
      atMergeBase()
        .newCopies(now, copies, minLines)
        .filter(({ place }) => isTarget(place.file.path)),
  };
  return { ...policy, isTarget, known: [...(policy.known ?? []), known] };
}

function modelBefore(model: Model, branch: Branch): Model {
  const replaced = new Map<string, SourceFile | undefined>();
  for (const path of [...branch.changed].filter((each) => each.endsWith(".cs"))) {
    const bytes = branch.formerBytes(path);
    const like = model.fileAt(path) ?? (existsSync(path) ? undefined : nearestFile(model, path));
    if (like) replaced.set(path, bytes && { ...like, path, ...decode(bytes, charsetFor(like.projects)) });
  }
  return model.with(replaced);
}

/** A file that is gone was most likely compiled with its nearest neighbour. */
function nearestFile(model: Model, path: string): SourceFile | undefined {
  const folder = dirname(path);
  const found = model.files.find((file) => !file.generated && file.path.startsWith(folder + sep));
  return found ?? (folder === path ? undefined : nearestFile(model, folder));
}

function branchSince(folder: string, ref: string): Branch {
  const base = git(folder, ref, ["merge-base", "--end-of-options", ref, "HEAD"]).toString().trim();
  const files = new Map(changedFiles(folder, ref, base));
  return { changed: new Set(files.keys()), formerBytes: (path) => files.get(path)?.() };
}

/** Each with a way to its former bytes, unless it is new. */
function changedFiles(folder: string, ref: string, base: string): [string, (() => Buffer) | undefined][] {
  const names = (...args: string[]): string[] =>
    git(folder, ref, args).toString().split("\0").filter(Boolean);
  const flags = ["--name-only", "--relative", "--no-renames", "--ignore-submodules=none", "-z"];
  const differing = (filter: string): string[] =>
    names("diff", ...flags, `--diff-filter=${filter}`, base, "--");
  const older = new Set(differing("a"));
  const added = [...differing("A"), ...names("ls-files", "--others", "--exclude-standard", "-z")];
  return [...older, ...added].flatMap((name) => {
    const path = resolve(folder, name);
    const former = `${base}:./${name}`;
    if (existsSync(join(path, ".git")))
      return changedFiles(path, ref, submoduleBase(folder, path, ref, former));
    return [[path, older.has(name) ? () => git(folder, ref, ["cat-file", "blob", former]) : undefined]];
  });
}

/** Git lists a submodule as one path. All of it is new when it lacks the commit that the base had for it. */
function submoduleBase(folder: string, submodule: string, ref: string, former: string): string {
  const commit = askGit(folder, ["rev-parse", former])?.trim();
  if (commit !== undefined && askGit(submodule, ["cat-file", "-e", commit]) !== undefined) return commit;
  return git(submodule, ref, ["hash-object", "-t", "tree", "--stdin"]).toString().trim();
}

function git(cwd: string, ref: string, args: readonly string[]): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd, maxBuffer: Infinity });
  if (error) throw new UserError(`--since needs git, which could not be run: ${error.message}`);
  if (status === 0) return stdout;
  const cause = stderr.toString().trim().split("\n")[0] || "it has no commit in common with HEAD";
  throw new UserError(
    `--since cannot compare with ${ref}: ${cause.replace(/^fatal: /, "")}`,
    "In a shallow clone, fetch that branch and the history back to the merge base first.",
  );
}
