import { shownPath } from "../../workspace/paths.js";
import type { FileDiff } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import { runBuild, type BuildResult } from "./build.js";
import { realPathOf } from "./file-state.js";
import type { Write } from "./journal.js";
import { withLock } from "./lock.js";
import { rejectInterrupted, rollBackInterrupted } from "./recover.js";
import { begin, commit, editedSteps, rollBack } from "./transaction.js";

export interface VerifyOptions<Change> {
  readonly root: string;
  /** One string for the system shell. The default is `dotnet build`. */
  readonly command?: string | undefined;
  readonly description: string;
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

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Leaves the changes that build as one write that `undo` can take back, and names the others. */
export async function verifyChanges<Change>(given: VerifyOptions<Change>): Promise<Verification<Change>> {
  const options = { ...given, root: realPathOf(given.root) };
  const { root, changes } = options;
  if (changes.length === 0) return { kind: "verified", kept: [], rolledBack: [] };
  return withLock(root, async () => {
    await rejectInterrupted(root);
    options.progress?.("Building before any change");
    const baseline = await runBuild(root, options.command);
    if (!baseline.passed) return { kind: "already-broken", output: baseline.output };

    const all = await tryChanges(options, changes, commit);
    if (all.passed) return { kind: "verified", kept: [...changes], rolledBack: [] };
    const result: Verified<Change> = { kind: "verified", kept: [], rolledBack: [] };
    await bisect(options, result, changes, all);
    if (result.kept.length > 0) commit(begin(root, await options.diffsOf(result.kept), options.description));
    return result;
  });
}

/** Sorts `group` into the result. `known` is how it builds on top of the kept changes, if that has been tried. */
async function bisect<Change>(
  options: VerifyOptions<Change>,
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

/** The write stays pending during the build, so after a kill it is rolled back like any other. */
async function tryChanges<Change>(
  options: VerifyOptions<Change>,
  subset: readonly Change[],
  onPass: (write: Write) => void,
): Promise<BuildResult> {
  options.progress?.(`Building with ${subset.length} of ${options.changes.length} changes`);
  const write = begin(options.root, await options.diffsOf(subset), options.description);
  let passed = false;
  try {
    const build = await buildOrRollBack(write, options.command);
    passed = build.passed;
    return build;
  } finally {
    (passed ? onPass : endTrial)(write);
  }
}

function endTrial(write: Write): void {
  const [edited] = editedSteps(write);
  if (!edited) return void rollBack(write);
  throw new UserError(
    `${shownPath(write.root, edited.path)} changed during the build. ${rollBackInterrupted(write)}`,
  );
}

/** Ctrl-C during a build puts the files back before the process ends. */
async function buildOrRollBack(write: Write, command: string | undefined): Promise<BuildResult> {
  const controller = new AbortController();

  function abandon(): void {
    stopListening();
    controller.abort();
    rollBackInterrupted(write);
  }

  function interrupt(signal: NodeJS.Signals): void {
    abandon();
    process.kill(process.pid, signal);
  }

  function stopListening(): void {
    process.off("exit", abandon);
    for (const signal of INTERRUPTS) process.off(signal, interrupt);
  }

  process.on("exit", abandon);
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    return await runBuild(write.root, command, controller.signal);
  } finally {
    stopListening();
  }
}
