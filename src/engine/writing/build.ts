import { spawn } from "node:child_process";
import { causeOf } from "../../base/system-error.js";
import { UserError } from "../../base/user-error.js";

const MAX_OUTPUT_LENGTH = 2 ** 16;
/** A build server that outlives the build may hold its pipes open. */
const DRAIN_MS = 1_000;

export interface BuildResult {
  readonly passed: boolean;
  /** The end of what it printed, on both streams. */
  readonly output: string;
}

/** Runs the command in the system shell, or `dotnet build` when there is none. */
export function runBuild(
  root: string,
  command: string | undefined,
  signal?: AbortSignal,
): Promise<BuildResult> {
  const child = spawn(command ?? "dotnet", command === undefined ? ["build"] : [], {
    cwd: root,
    shell: command !== undefined,
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
    signal,
  });
  const streams = [child.stdout, child.stderr];
  let output = "";
  for (const stream of streams) {
    stream
      .setEncoding("utf-8")
      .on("data", (text: string) => (output = (output + text).slice(-MAX_OUTPUT_LENGTH)));
  }
  return new Promise((resolve, reject) => {
    child.on("error", (error) => {
      const hint = "Install the .NET SDK, or give --verify a command of your own.";
      reject(new UserError(`${command ?? "dotnet"} cannot be run: ${causeOf(error)}.`, hint));
    });
    child.on("exit", () => setTimeout(() => streams.forEach((stream) => stream.destroy()), DRAIN_MS).unref());
    child.on("close", (status) => resolve({ passed: status === 0, output }));
  });
}
