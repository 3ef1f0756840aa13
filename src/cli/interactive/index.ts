import picocolors from "picocolors";
import type { Codemod } from "../../kit/codemod.js";
import { counted, printable } from "../../report/printable.js";
import { UserError } from "../../base/user-error.js";
import { EXIT, tell, usesColor, type Io } from "../io.js";
import { guide } from "./home.js";
import { isInterrupt } from "./interrupt.js";
import { GuidedSession, type GuidedOptions, type AppliedChange } from "./session.js";
import { TerminalPrompter } from "./terminal-prompter.js";

/** Runs the guided session, and gives the exit status. */
export async function runInteractive(
  codemods: readonly Codemod[],
  options: GuidedOptions,
  io: Io,
): Promise<number> {
  const { terminal } = io;
  if (!terminal)
    throw new UserError("The guided session needs a terminal.", "oop-mod scan lists the same findings.");
  // With a handler, Ctrl-C waits for a write to end, and takes effect after it.
  const interrupt = new AbortController();
  const onInterrupt = (): void => interrupt.abort();
  process.on("SIGINT", onInterrupt);
  let session: GuidedSession | undefined;
  try {
    const paint = picocolors.createColors(usesColor(io, terminal.output));
    const ask = new TerminalPrompter(terminal, paint, interrupt.signal);
    session = await GuidedSession.open({ codemods, options, io, ask, interrupt: interrupt.signal });
    await guide(session);
    return EXIT.done;
  } catch (error) {
    if (!isInterrupt(error)) throw error;
    // Between questions, the terminal echoes ^C.
    terminal.output.clearLine(0);
    terminal.output.cursorTo(0);
    return EXIT.interrupted;
  } finally {
    if (session) printSteps(session.steps, io);
    process.off("SIGINT", onInterrupt);
  }
}

function printSteps(steps: readonly AppliedChange[], io: Io): void {
  if (steps.length === 0) return tell(io, "Nothing was changed.");
  tell(
    io,
    `${counted(steps.length, "step")} written; oop-mod undo takes back the last. To repeat the session:`,
  );
  for (const command of steps.flatMap(({ commands }) => commands)) io.stdout.write(`${printable(command)}\n`);
}
