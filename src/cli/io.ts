import { printableLines } from "../report/printable.js";

export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** Everything that the command line takes from its process, so that a test can stand in for it. */
export interface Io {
  readonly cwd: string;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Where questions are asked. There is none in a pipe or a build job. */
  readonly terminal?: { readonly input: NodeJS.ReadStream; readonly output: NodeJS.WriteStream };
}

export const EXIT = { done: 0, workFound: 1, error: 2, targetLeft: 3, interrupted: 130 } as const;

export function usesColor({ env = {} }: Io, output: Output): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0";
  return output.isTTY === true && env.TERM !== "dumb";
}

/** Says something that is no part of the result. */
export function tell(io: Io, text: string): void {
  io.stderr.write(`${printableLines(text)}\n`);
}
