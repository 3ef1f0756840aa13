import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { groupBy } from "../../src/base/collections.js";
import { temporaryFolder } from "../../test/harness/temporary-folder.js";

export interface Job {
  readonly name: string;
  /** What its rows are held against. */
  readonly against?: readonly Job[];
  /** Runs once, and throws if what it timed did not do its work. */
  measure(): Row[] | Promise<Row[]>;
}

export interface Usage {
  /** Both are unknown for another program than Node where GNU time is not installed. */
  readonly cpuSeconds?: number | undefined;
  readonly megabytes?: number | undefined;
}

export interface Row extends Usage {
  /** What follows the job's name, where that does not say all. */
  readonly detail?: string;
  readonly seconds?: number;
  readonly found?: number | undefined;
}

export interface Process {
  readonly cwd: string;
  /** The program and its arguments. */
  readonly command: readonly [string, ...string[]];
  readonly env?: Readonly<Record<string, string>>;
  /** How many things the output shows that it found. */
  count?(stdout: string, stderr: string): number;
  /** Without this, a run that finds nothing has measured nothing. */
  readonly mayFindNothing?: boolean;
}

export const PRELOAD = fileURLToPath(new URL("usage.cjs", import.meta.url));
export const USAGE_FILE = join(temporaryFolder("usage"), "usage");
const MOST_SECONDS = 300;
const HAS_GNU_TIME = spawnSync("time", ["-f", "%M", process.execPath, "--version"]).status === 0;

/** The jobs take turns, so that a change in the machine's load falls on all of them. */
export async function measureAll(jobs: readonly Job[], runs: number): Promise<Map<Job, Row[] | Error>> {
  const taken = new Map<Job, Row[] | Error>();
  for (let run = 1; run <= runs; run++) {
    for (const job of jobs) {
      const earlier = taken.get(job) ?? [];
      if (earlier instanceof Error) continue;
      console.error(`run ${run} of ${runs}: ${job.name}`);
      try {
        taken.set(job, [...earlier, ...(await job.measure())]);
      } catch (error) {
        taken.set(job, error instanceof Error ? error : new Error(String(error)));
      }
    }
  }
  for (const [job, rows] of taken) {
    if (Array.isArray(rows))
      taken.set(job, [...groupBy(rows, ({ detail }) => detail).values()].map(summarize));
  }
  return taken;
}

export function timeProcess({ cwd, command, env, count, mayFindNothing }: Process): Row {
  const [program, ...args] = watched(command);
  const start = performance.now();
  const { stdout, stderr, error, status } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env, USAGE_FILE },
    encoding: "utf8",
    maxBuffer: Infinity,
    timeout: MOST_SECONDS * 1000,
  });
  const seconds = (performance.now() - start) / 1000;
  const usage = takeUsage();
  if (error) throw seconds < MOST_SECONDS ? error : new Error(`It was stopped after ${MOST_SECONDS} s.`);
  const complaint = stderr.trim().split("\n")[0];
  // Status 3 says that a named target was left as it is.
  if (command[0] === process.execPath && status !== 0 && status !== 3)
    throw new Error(`It failed. ${complaint}`);
  const found = count?.(stdout, stderr);
  if (found === 0 && !mayFindNothing) throw new Error(`It found nothing. ${complaint}`);
  return { seconds, ...usage, found };
}

/** What the last watched process left as it ended. */
export function takeUsage(): Usage {
  if (!existsSync(USAGE_FILE)) return {};
  const [kilobytes = 0, user = 0, system = 0] = readFileSync(USAGE_FILE, "utf8").split(" ").map(Number);
  rmSync(USAGE_FILE);
  return { cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

function watched([program, ...args]: Process["command"]): Process["command"] {
  if (program === process.execPath) return [program, "--require", PRELOAD, ...args];
  return HAS_GNU_TIME
    ? ["time", "-q", "-f", "%M %U %S", "-o", USAGE_FILE, program, ...args]
    : [program, ...args];
}

/** The median times and the highest peak. */
export function summarize(rows: readonly Row[]): Row {
  return {
    ...rows[0],
    seconds: median(rows.flatMap(({ seconds }) => seconds ?? [])),
    cpuSeconds: median(rows.flatMap(({ cpuSeconds }) => cpuSeconds ?? [])),
    megabytes: Math.max(...rows.map(({ megabytes }) => megabytes ?? 0)) || undefined,
  };
}

function median(values: readonly number[]): number | undefined {
  const sorted = values.toSorted((one, other) => one - other);
  const [lower, upper] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
  return lower === undefined || upper === undefined ? undefined : (lower + upper) / 2;
}
