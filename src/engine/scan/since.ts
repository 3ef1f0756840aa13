import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { once } from "../../base/memoize.js";
import { UserError } from "../../base/user-error.js";
import type { Model } from "../../model/model.js";
import { decode } from "../../workspace/encoding.js";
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
    if (like) replaced.set(path, bytes && { ...like, path, ...decode(bytes) });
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
  const names = (...args: string[]): string[] =>
    git(folder, ref, args).toString().split("\0").filter(Boolean);
  const base = git(folder, ref, ["merge-base", "--end-of-options", ref, "HEAD"]).toString().trim();
  const differing = (filter: string): string[] =>
    names("diff", "--name-only", "--relative", "--no-renames", `--diff-filter=${filter}`, "-z", base, "--");
  const older = new Map(differing("a").map((name) => [join(folder, name), name]));
  const added = [...differing("A"), ...names("ls-files", "--others", "--exclude-standard", "-z")];
  return {
    changed: new Set([...older.keys(), ...added.map((name) => join(folder, name))]),
    formerBytes: (path) =>
      older.has(path) ? git(folder, ref, ["cat-file", "blob", `${base}:./${older.get(path)}`]) : undefined,
  };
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
