import { setImmediate } from "node:timers/promises";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Holds Ctrl-C back until `action` has left the files in order, and then lets it end the process. A program that
 * listens for the signal itself decides what it means, and `action` is not told.
 */
export async function deferringInterrupts<T>(action: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => controller.abort(signal);
  const unheard = INTERRUPTS.filter((signal) => process.listenerCount(signal) === 0);
  for (const signal of unheard) process.on(signal, interrupt);
  try {
    return await action(controller.signal);
  } finally {
    await pendingInterrupts();
    for (const signal of unheard) process.off(signal, interrupt);
    // Windows cannot raise SIGHUP.
    const { aborted, reason } = controller.signal;
    if (aborted) process.kill(process.pid, process.platform === "win32" ? "SIGINT" : reason);
  }
}

/** A signal is handled only in a whole turn of the event loop. */
export async function pendingInterrupts(): Promise<void> {
  await setImmediate();
  await setImmediate();
}
