import { EXIT } from "./io.js";
import { runCli } from "./run.js";

const { stdout, stderr, env } = process;
let outputFailed = false;

// A reader that has seen enough, such as `head`, is no fault, and must not cut a write short.
stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE" || outputFailed) return;
  outputFailed = true;
  stderr.write(`error: The report could not be written: ${error.message}\n`);
  process.exitCode = EXIT.error;
});
stderr.on("error", () => undefined);

// Opening the input takes time, so it is asked last.
const isTerminal = stdout.isTTY && stderr.isTTY && process.stdin.isTTY;
const terminal = isTerminal ? { input: process.stdin, output: stderr } : undefined;
void runCli(process.argv.slice(2), { cwd: process.cwd(), stdout, stderr, env, terminal }).then((status) => {
  process.exitCode ??= status;
});
