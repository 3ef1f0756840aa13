import { runBuilt, type Answer, type Change, type Report } from "../built-command.js";
import { bisect, type Culprit } from "./bisect.js";
import type { Arguments } from "./samples.js";
import type { Snapshot } from "./snapshot.js";

/** The scratch copy, and how to tell whether it has come to harm. */
export interface Bench {
  readonly folder: string;
  readonly snapshot: Snapshot;
  /** How many failures to narrow down in one trial. */
  readonly maxFailures: number;
  /** Builds and tests. */
  faults(): readonly string[];
}

/** Each item is a command of oop-mod. */
export type Failure = Culprit<Arguments>;

export interface Result {
  readonly title: string;
  readonly reports: readonly Report[];
  readonly linesRemoved: number;
  readonly diff: string;
  /** Sampled commands that oop-mod rejected as bad usage, each with its message. */
  readonly rejected: readonly string[];
  readonly failures: readonly Failure[];
}

/** Applies all that a codemod finds, or `scan`, and builds once. */
export function tryFinder(bench: Bench, command: Arguments): Result {
  const answer = write(bench, command);
  const result = { title: command.join(" "), ...measure(bench), rejected: [] };
  if (answer.kind !== "report")
    return { ...result, reports: [], failures: [{ items: [command], faults: [answer.message] }] };

  const applied = answer.report.changes.filter((change) => change.applied);
  const faults = applied.length > 0 ? bench.faults() : [];
  const failures = narrowed(
    bench,
    { items: [command], faults },
    narrowChanges(bench, command, applied, faults),
  );
  return { ...result, reports: [answer.report], failures };
}

/** Applies one command after another, and builds once. */
export function trySamples(bench: Bench, title: string, samples: readonly Arguments[]): Result {
  const reports: Report[] = [];
  const applied: Arguments[] = [];
  const rejected: string[] = [];
  const crashes: Failure[] = [];
  for (const command of samples) {
    const answer = write(bench, command);
    if (answer.kind === "report") {
      reports.push(answer.report);
      if (answer.report.changes.some((change) => change.applied)) applied.push(command);
    } else if (answer.kind === "crash") {
      crashes.push({ items: [command], faults: [answer.message] });
    } else {
      rejected.push(`${command.join(" ")}: ${answer.message}`);
    }
  }
  const measured = measure(bench);
  const whole = { items: applied, faults: applied.length > 0 ? bench.faults() : [] };
  const failures = narrowed(
    bench,
    whole,
    bisect(whole, (commands) => replay(bench, commands)),
  );
  return {
    title: `${title} (${samples.length} sampled)`,
    reports,
    ...measured,
    rejected,
    failures: [...crashes, ...failures],
  };
}

/** First to a file, whose changes can all be asked for in one command, and then to one of its changes. */
function* narrowChanges(
  bench: Bench,
  command: Arguments,
  changes: readonly Change[],
  faults: readonly string[],
): Generator<Failure> {
  const files = [...new Set(changes.map((change) => change.location.file))];
  for (const culprit of bisect({ items: files, faults }, (some) => replay(bench, [[...command, ...some]]))) {
    const suspects = changes.filter((change) => culprit.items.includes(change.location.file));
    const inFiles = { items: [[...command, ...culprit.items]], faults: culprit.faults };
    if (culprit.items.length > 1 || suspects.length === 1) {
      yield inFiles;
      continue;
    }
    bench.snapshot.restore();
    const items = suspects.map((change) => commandFor(bench, change, command.slice(1)));
    for (const failure of bisect({ items, faults: culprit.faults }, (some) => replay(bench, some))) {
      yield failure.items.length === 1 ? failure : inFiles;
    }
  }
}

/** A target is a type, or a type and a member. Only oop-mod can say which. */
function commandFor(bench: Bench, { codemod, target, location }: Change, flags: Arguments): Arguments {
  const start = [codemod, ...flags, location.file];
  const asType = [...start, "--type", target];
  if (runBuilt(bench.folder, [...asType, "--dry-run"]).kind === "report") return asType;
  const dot = target.lastIndexOf(".");
  return [...start, "--type", target.slice(0, dot), "--member", target.slice(dot + 1)];
}

/** Faults that are still unexplained at the limit are put down to the whole. */
function narrowed(bench: Bench, whole: Failure, culprits: Iterable<Failure>): Failure[] {
  if (whole.faults.length === 0) return [];
  if (bench.maxFailures === 0) return [whole];
  const found: Failure[] = [];
  for (const culprit of culprits) if (found.push(culprit) === bench.maxFailures) break;
  const explained = new Set(found.flatMap((failure) => failure.faults));
  const rest =
    found.length === bench.maxFailures ? whole.faults.filter((fault) => !explained.has(fault)) : [];
  return rest.length > 0 ? [...found, { items: whole.items, faults: rest }] : found;
}

function replay(bench: Bench, commands: readonly Arguments[]): readonly string[] {
  bench.snapshot.restore();
  for (const command of commands) write(bench, command);
  return bench.faults();
}

function write(bench: Bench, command: Arguments): Answer {
  return runBuilt(bench.folder, [...command, "--write"]);
}

function measure({ snapshot }: Bench): Pick<Result, "linesRemoved" | "diff"> {
  return { linesRemoved: snapshot.linesRemoved(), diff: snapshot.diff() };
}
