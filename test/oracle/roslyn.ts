import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { judgeFolder } from "../harness/judge-process.js";
import { temporaryFolder } from "../harness/temporary-folder.js";

export const TOPICS = ["symbol", "type", "conversion", "operator"] as const;

export type Topic = (typeof TOPICS)[number];

export interface Answer {
  readonly topic: Topic;
  readonly start: number;
  readonly end: number;
  readonly value: string;
}

/** A project, as the arguments that its build gives the compiler. */
export interface CompilerCall {
  readonly folder: string;
  readonly arguments: readonly string[];
}

/** What Roslyn makes of each of some files. A project must come after those that it references. */
export async function* askRoslyn(
  projects: readonly CompilerCall[],
  files: readonly string[],
): AsyncGenerator<{ readonly path: string; readonly all: readonly Answer[] }> {
  const question = join(temporaryFolder("oracle"), "question.json");
  writeFileSync(question, JSON.stringify({ projects, files }));
  const child = spawn("dotnet", [join(judgeFolder(), "Judge.dll"), "--oracle", question], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  for await (const line of createInterface({ input: child.stdout })) yield JSON.parse(line);
  const [status] = await closed;
  if (status !== 0) throw new Error(`Roslyn ended with status ${status}.`);
}
