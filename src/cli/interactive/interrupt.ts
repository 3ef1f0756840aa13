import { runInNewContext } from "node:vm";

const INTERRUPTED = "ERR_SCRIPT_EXECUTION_INTERRUPTED";
const ABORTS = new Set<unknown>(["ExitPromptError", "AbortPromptError", "AbortError"]);

/** Lets Ctrl-C stop a long computation with an error. A signal handler would have to wait for its end. */
export function interruptibly<Result>(work: () => Result): Result {
  return runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
}

/** Whether an error stands for Ctrl-C, in a computation or at a question. */
export function isInterrupt(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  if ("code" in error && error.code === INTERRUPTED) return true;
  return "name" in error && ABORTS.has(error.name);
}
