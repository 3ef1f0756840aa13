import { writeSync } from "node:fs";
import { runInNewContext } from "node:vm";
import type { Output } from "../io.js";

const INTERRUPTED = "ERR_SCRIPT_EXECUTION_INTERRUPTED";
const ABORTS = new Set<unknown>(["ExitPromptError", "AbortPromptError", "AbortError"]);

/** Lets Ctrl-C stop a long computation with an error. A signal handler would have to wait for its end. */
export function interruptibly<Result>(work: () => Result): Result {
  return runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
}

/** An output for such a computation. A stream that is stopped in the middle of a write never writes again. */
export function bypassingStream(output: Output): Output {
  const fd = "fd" in output ? output.fd : undefined;
  if (typeof fd !== "number") return output;
  return { isTTY: output.isTTY, columns: output.columns, write: (text) => writeSync(fd, text) };
}

/** Whether an error stands for Ctrl-C, in a computation or at a question. */
export function isInterrupt(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  if ("code" in error && error.code === INTERRUPTED) return true;
  return "name" in error && ABORTS.has(error.name);
}
