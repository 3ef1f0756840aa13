import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "../../test/harness/temporary-folder.js";

export interface Job {
  readonly name: string;
  readonly cwd: string;
  /** The program and its arguments. */
  readonly command: readonly [string, ...string[]];
  /** Runs before each timing, and gives variables for the environment. */
  prepare?(): Record<string, string>;
  /** How many things the output shows that it found. A job that finds none has measured nothing. */
  count?(stdout: string, stderr: string): number;
}

export interface Timing {
  readonly seconds: number;
  /** Unknown for another program than Node where GNU time is not installed. */
  readonly megabytes: number | undefined;
  readonly found: number | undefined;
}

export type Measurement =
  ({ readonly kind: "timed" } & Timing) | { readonly kind: "failed"; readonly why: string };

const PRELOAD = fileURLToPath(new URL("peak-memory.cjs", import.meta.url));
const MEMORY_FILE = join(temporaryFolder("memory"), "peak");
const HAS_GNU_TIME = spawnSync("time", ["-f", "%M", process.execPath, "--version"]).status === 0;

/** The jobs take turns, so that a change in the machine's load falls on all of them. */
export function measureAll(jobs: readonly Job[], runs: number): Map<string, Measurement> {
  const samples = new Map(jobs.map((job): [Job, Measurement[]] => [job, []]));
  for (let run = 1; run <= runs; run++) {
    for (const [job, taken] of samples) {
      if (taken.some(({ kind }) => kind === "failed")) continue;
      console.error(`run ${run} of ${runs}: ${job.name}`);
      taken.push(measure(job));
    }
  }
  return new Map([...samples].map(([job, taken]) => [job.name, summarize(taken)]));
}

export function measure(job: Job): Measurement {
  const env = { ...process.env, ...job.prepare?.(), PEAK_MEMORY_FILE: MEMORY_FILE };
  const [program, ...args] = watched(job.command);
  rmSync(MEMORY_FILE, { force: true });
  const start = performance.now();
  const { stdout, stderr, error } = spawnSync(program, args, {
    cwd: job.cwd,
    env,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) return { kind: "failed", why: error.message };
  const found = job.count?.(stdout, stderr);
  if (found === 0) return { kind: "failed", why: `It found nothing. ${stderr.trim().split("\n")[0]}` };
  return { kind: "timed", seconds, megabytes: peakMegabytes(), found };
}

function watched([program, ...args]: Job["command"]): Job["command"] {
  if (program === process.execPath) return [program, "--require", PRELOAD, ...args];
  return HAS_GNU_TIME ? ["time", "-q", "-f", "%M", "-o", MEMORY_FILE, program, ...args] : [program, ...args];
}

function peakMegabytes(): number | undefined {
  return existsSync(MEMORY_FILE) ? Number(readFileSync(MEMORY_FILE, "utf8")) / 1024 : undefined;
}

/** The median time and the highest peak. */
function summarize(taken: readonly Measurement[]): Measurement {
  const failure = taken.find(({ kind }) => kind === "failed");
  if (failure) return failure;
  const timings = taken
    .filter((one) => one.kind === "timed")
    .sort((one, other) => one.seconds - other.seconds);
  const [lower, upper] = [timings[(timings.length - 1) >> 1], timings[timings.length >> 1]];
  if (!lower || !upper) return { kind: "failed", why: "It did not run." };
  const megabytes = lower.megabytes && Math.max(...timings.map((timing) => timing.megabytes ?? 0));
  return { ...lower, seconds: (lower.seconds + upper.seconds) / 2, megabytes };
}
