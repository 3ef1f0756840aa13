import { shownPath } from "../../workspace/paths.js";
import type { FileDiff } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import { runBuild, type BuildCommand, type BuildResult } from "./build.js";
import { realPathOf } from "./file-state.js";
import { deferringInterrupts } from "./interrupts.js";
import type { Purpose, Write } from "./journal.js";
import { withLock } from "./lock.js";
import { leaveAndExplain, rejectInterrupted } from "./recover.js";
import { begin, commit, editedSteps, rollBack } from "./transaction.js";
import { rejectChanged, writeLocked, type Planned } from "./write.js";

export interface VerifyOptions<Change> extends Purpose {
  readonly workspace: Planned;
  readonly command: BuildCommand;
  readonly changes: readonly Change[];
  /** The net diffs of some of the changes, from the original files. The subset keeps the order of `changes`. */
  diffsOf(subset: readonly Change[]): readonly FileDiff[] | Promise<readonly FileDiff[]>;
  /** Told before each build what it is for. */
  readonly progress?: ((message: string) => void) | undefined;
}

export type Verification<Change> =
  { readonly kind: "already-broken"; readonly output: string } | Verified<Change>;

interface Verified<Change> {
  readonly kind: "verified";
  readonly kept: Change[];
  readonly rolledBack: { readonly change: Change; readonly output: string }[];
}

interface Trials<Change> extends VerifyOptions<Change> {
  readonly root: string;
  readonly baseline: BuildResult;
}

/** Leaves the changes that build as one write that `undo` can take back, and names the others. */
export async function verifyChanges<Change>(options: VerifyOptions<Change>): Promise<Verification<Change>> {
  const { workspace, changes } = options;
  const root = realPathOf(workspace.root);
  if (changes.length === 0) return { kind: "verified", kept: [], rolledBack: [] };
  return withLock(root, async () => {
    await rejectInterrupted(root);
    options.progress?.("Building before any change");
    const baseline = await runBuild(root, options.command);
    if (!baseline.passed) return { kind: "already-broken", output: baseline.output };

    const trials = { ...options, root, baseline };
    const all = await tryChanges(trials, changes, commit);
    if (all.passed) return { kind: "verified", kept: [...changes], rolledBack: [] };
    const result: Verified<Change> = { kind: "verified", kept: [], rolledBack: [] };
    await bisect(trials, result, changes, all);
    if (result.kept.length > 0) await writeLocked(workspace, await options.diffsOf(result.kept), options);
    return result;
  });
}

/** Sorts `group` into the result. `known` is how it builds on top of the kept changes, if that has been tried. */
async function bisect<Change>(
  options: Trials<Change>,
  result: Verified<Change>,
  group: readonly Change[],
  known?: BuildResult,
): Promise<void> {
  const build = known ?? (await tryChanges(options, [...result.kept, ...group], endTrial));
  if (build.passed) {
    for (const change of group) result.kept.push(change);
  } else if (group.length === 1) {
    for (const change of group) result.rolledBack.push({ change, output: build.output });
  } else {
    const middle = Math.ceil(group.length / 2);
    const failures = result.rolledBack.length;
    await bisect(options, result, group.slice(0, middle));
    // With all of the first half kept, trying the second would repeat the build that has just failed.
    await bisect(
      options,
      result,
      group.slice(middle),
      result.rolledBack.length === failures ? build : undefined,
    );
  }
}

/** The write stays pending during the build, so after a kill it is recovered like any other. */
async function tryChanges<Change>(
  trials: Trials<Change>,
  subset: readonly Change[],
  onPass: (write: Write) => void,
): Promise<BuildResult> {
  const { workspace, root, command, baseline } = trials;
  trials.progress?.(`Building with ${subset.length} of ${trials.changes.length} changes`);
  const diffs = await trials.diffsOf(subset);
  rejectChanged(workspace);
  return deferringInterrupts(async (signal) => {
    const write = begin(root, diffs, trials);
    let passed = false;
    try {
      const build = await runBuild(root, command, baseline, signal);
      if (build.passed) rejectChanged(workspace, diffs);
      passed = build.passed;
      return build;
    } finally {
      (passed ? onPass : endTrial)(write);
    }
  });
}

function endTrial(write: Write): void {
  const [edited] = editedSteps(write);
  if (!edited) return rollBack(write);
  const name = shownPath(write.root, edited.path);
  throw new UserError(
    `${name} changed during the build, so the write was left in place. ${leaveAndExplain(write)}`,
  );
}
