import type { Progress } from "../engine/plan/policy.js";
import type { Output } from "./io.js";

const BAR_WIDTH = 20;
const ERASE_LINE = "\r\u001b[K";

/** Runs some work with a one-line progress bar, if the output is a terminal, and leaves no trace of it. */
export function withProgress<Result>(
  output: Output,
  work: (onProgress?: (progress: Progress) => void) => Result,
): Result {
  if (!output.isTTY) return work();
  let shown = "";
  const draw = ({ codemod, round, fraction }: Progress): void => {
    const bar = "#".repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const line = `[${bar}] ${round > 1 ? `round ${round}: ` : ""}${codemod}`.slice(
      0,
      (output.columns || 80) - 1,
    );
    if (line !== shown) output.write(ERASE_LINE + line);
    shown = line;
  };
  try {
    return work(draw);
  } finally {
    if (shown) output.write(ERASE_LINE);
  }
}
