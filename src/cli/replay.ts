import { withStoredResult } from "../engine/stored-results.js";
import type { Workspace } from "../workspace/types.js";
import { usesColor, type Io, type Output } from "./io.js";

type Stream = "stdout" | "stderr";

/** Runs a preview, or prints again what it printed before. `command` is all that the user asked for, as plain data. */
export async function runOrReplay(
  workspace: Workspace,
  command: unknown,
  io: Io,
  preview: (workspace: Workspace, io: Io) => Promise<number>,
): Promise<number> {
  const key = JSON.stringify([command, io.cwd, usesColor(io, io.stdout), io.stdout.isTTY, io.stdout.columns]);
  const { result, wasStored } = await withStoredResult(workspace, key, async (watched) => {
    const printed: [Stream, string][] = [];
    const recording = (stream: Stream): Output => ({
      isTTY: io[stream].isTTY,
      columns: io[stream].columns,
      write(text) {
        printed.push([stream, text]);
        io[stream].write(text);
      },
    });
    const status = await preview(watched, {
      ...io,
      stdout: recording("stdout"),
      stderr: recording("stderr"),
    });
    return { printed, status };
  });
  if (wasStored) for (const [stream, text] of result.printed) io[stream].write(text);
  return result.status;
}
