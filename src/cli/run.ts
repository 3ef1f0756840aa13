import { CommanderError } from "commander";
import { CODEMODS } from "../../codemods/index.js";
import type { Codemod } from "../kit/codemod.js";
import { UserError } from "../base/user-error.js";
import { EXIT, tell, type Io } from "./io.js";
import { runProgram } from "./program.js";

/** A script, or a package whose name no mistyped command has. */
const MODULE = /^[^-].*\.[cm]?[jt]s$|^@|^oop-mod-/;

/** Runs one command and gives its exit status. It neither throws nor ends the process. */
export async function runCli(
  args: readonly string[],
  io: Io,
  codemods: readonly Codemod[] = CODEMODS,
): Promise<number> {
  try {
    const [first = "", ...rest] = args;
    if (!MODULE.test(first)) return await runProgram(args, io, codemods);
    const loaded = await (await import("./user-codemod.js")).loadCodemod(first, io.cwd, codemods);
    return await runProgram([loaded.name, ...rest], io, [loaded]);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.error;
    if (error instanceof Error && error.name === "ExitPromptError") return EXIT.interrupted;
    tell(io, describe(error, io));
    return EXIT.error;
  }
}

function describe(error: unknown, io: Io): string {
  if (error instanceof UserError) return [`error: ${error.message}`, error.hint ?? []].flat().join("\n");
  if (!(error instanceof Error)) return `internal error: ${String(error)}`;
  if (io.env?.OOP_MOD_DEBUG) return `internal error: ${error.stack}`;
  if ("syscall" in error) return `error: ${error.message}`;
  return `internal error: ${error.message}\nThis is a bug in oop-mod. Please report it, with what OOP_MOD_DEBUG=1 prints.`;
}
