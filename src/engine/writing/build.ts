import { spawn } from "node:child_process";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { groupBy, unique } from "../../base/collections.js";
import { causeOf } from "../../base/system-error.js";
import { UserError } from "../../base/user-error.js";

const MAX_OUTPUT_LENGTH = 2 ** 16;
/** A build server that outlives the build may hold its pipes open. */
const DRAIN_MS = 1_000;
/** MSBuild writes this word in every language. Those of NuGet and of MSBuild itself do not come from the code. */
const WARNING = /: warning (?!NU\d|MSB\d|NETSDK\d)([\w-]+): /;

/** A command for the system shell, or the solutions and projects to give to `dotnet build`. */
export type BuildCommand = string | readonly string[];

export interface BuildResult {
  readonly passed: boolean;
  /** The end of what it printed, on both streams. */
  readonly output: string;
  /** The lines of `dotnet build` that are warnings. */
  readonly warnings: readonly string[];
}

/** With a `baseline`, which is the build before any change, `dotnet build` fails on a new warning too. */
export async function runBuild(
  root: string,
  command: BuildCommand,
  baseline?: BuildResult,
  signal?: AbortSignal,
): Promise<BuildResult> {
  if (typeof command === "string") return run(command, undefined, root, signal);
  const warnings = new Set<string>();
  for (const path of command) {
    // A project that is up to date is not compiled, and would not show the warnings that it has.
    const args = ["build", path, ...(baseline ? [] : ["--no-incremental"])];
    const result = await run("dotnet", args, dirname(path), signal);
    if (!result.passed) return result;
    for (const line of result.warnings) warnings.add(line);
  }
  const added = baseline ? newWarnings(baseline.warnings, [...warnings]) : [];
  return { passed: added.length === 0, output: added.join("\n"), warnings: [...warnings] };
}

/**
 * A warning moves with its code and may then name another type, so it is the number of each id that counts. That is
 * for each project and target, which end the line: those that were not compiled again show none.
 */
function newWarnings(before: readonly string[], after: readonly string[]): string[] {
  const idOf = (line: string): string => `${WARNING.exec(line)?.[1]} ${line.slice(line.lastIndexOf(" ["))}`;
  const wordingOf = (line: string): string => line.slice(line.search(WARNING));
  const old = groupBy(before, idOf);
  const known = new Set(before.map(wordingOf));
  return [...groupBy(after, idOf)].flatMap(([id, lines]) => {
    if (lines.length <= (old.get(id)?.length ?? 0)) return [];
    const unknown = lines.filter((line) => !known.has(wordingOf(line)));
    return unknown.length > 0 ? unknown : lines;
  });
}

/** With no `args`, the program is a command for the shell. */
function run(
  program: string,
  args: readonly string[] | undefined,
  cwd: string,
  signal: AbortSignal | undefined,
): Promise<BuildResult> {
  const child = spawn(program, args ?? [], {
    cwd,
    shell: !args,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
    signal,
  });
  const streams = [child.stdout, child.stderr];
  const warnings: string[] = [];
  let output = "";
  for (const input of streams) {
    createInterface({ input }).on("line", (line) => {
      output = `${output}${line}\n`.slice(-MAX_OUTPUT_LENGTH);
      if (WARNING.test(line)) warnings.push(line.trim().replace(/^\d+(:\d+)?>/, ""));
    });
  }
  return new Promise((resolve, reject) => {
    child.on("error", (error) => {
      const hint = "Install the .NET SDK, or give --verify a command of your own.";
      reject(new UserError(`${program} cannot be run: ${causeOf(error)}.`, hint));
    });
    child.on("exit", () => setTimeout(() => streams.forEach((stream) => stream.destroy()), DRAIN_MS).unref());
    child.on("close", (status) => resolve({ passed: status === 0, output, warnings: unique(warnings) }));
  });
}
