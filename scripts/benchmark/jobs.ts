import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { once } from "../../src/base/memoize.js";
import { temporaryFolder } from "../../test/harness/temporary-folder.js";
import { BUILT_COMMAND, type Report } from "../built-command.js";
import { timeProcess, type Job, type Row } from "./measure.js";

const HOME = temporaryFolder("home");

/** The variables for a run that starts with an empty cache, and pays for filling it. */
export function coldStart(): Record<string, string> {
  rmSync(HOME, { recursive: true, force: true });
  return { OOP_MOD_HOME: HOME };
}

export function timePreview(cwd: string, args: readonly string[], mayFindNothing = false): Row {
  return timeReport(cwd, [...args, "--dry-run"], coldStart(), mayFindNothing);
}

function timeReport(
  cwd: string,
  args: readonly string[],
  env: Record<string, string>,
  mayFindNothing: boolean,
): Row {
  const command = [process.execPath, BUILT_COMMAND, ...args, "--format", "json"] as const;
  const count = (stdout: string): number => (JSON.parse(stdout) as Report).changes.length;
  return timeProcess({ cwd, command, env, count, mayFindNothing });
}

/** Each timing follows an untimed run and a new class in the next of some files. */
export function afterNewClass(cwd: string, command: string, files: readonly string[]): Job {
  let run = 0;
  return {
    name: `${command}, after a new class`,
    measure() {
      const env = coldStart();
      const time = (): Row => timeReport(cwd, [command, "--dry-run"], env, true);
      time();
      const file = files[run++] ?? "";
      const bytes = readFileSync(file);
      appendFileSync(file, `internal static class Added${randomUUID().replaceAll("-", "")} { }\n`);
      try {
        return [time()];
      } finally {
        writeFileSync(file, bytes);
      }
    },
  };
}

export function writeAndUndo(cwd: string): Job {
  return {
    name: "scan --write",
    measure() {
      const env = coldStart();
      return [
        timeReport(cwd, ["scan", "--write"], env, false),
        { ...timeUndo(cwd, env), detail: "its undo" },
      ];
    },
  };
}

export function timeUndo(cwd: string, env: Record<string, string>): Row {
  return timeProcess({ cwd, env, command: [process.execPath, BUILT_COMMAND, "undo"] });
}

export function library(cwd: string): Job {
  const entry = new URL("../../dist/index.js", import.meta.url).href;
  const program = `
    const { openWorkspace } = await import(${JSON.stringify(entry)});
    const plan = await (await openWorkspace()).scan();
    await plan.report("json");
    console.log(plan.changes.length);`;
  const command = [process.execPath, "--input-type=module", "--eval", program] as const;
  return {
    name: "the library's scan",
    measure: () => [timeProcess({ cwd, command, env: coldStart(), count: Number, mayFindNothing: true })],
  };
}

export const BARE_NODE: Job = {
  name: "node -e 0",
  measure: () => [timeProcess({ cwd: process.cwd(), command: [process.execPath, "-e", "0"] })],
};

export function bareParse(files: readonly string[]): Job {
  const command = once((): [string, ...string[]] => {
    const list = join(temporaryFolder("list"), "files.json");
    writeFileSync(list, JSON.stringify(files));
    // It is compiled beforehand, into a folder from which Node finds the parser.
    const outfile = fileURLToPath(
      new URL("../../node_modules/.cache/oop-mod/bare-parse.mjs", import.meta.url),
    );
    const entryPoints = [fileURLToPath(new URL("bare-parse.ts", import.meta.url))];
    buildSync({ entryPoints, outfile, bundle: true, packages: "external", platform: "node", format: "esm" });
    return [process.execPath, outfile, list];
  });
  return {
    name: "the bare parse",
    measure: () => [timeProcess({ cwd: process.cwd(), command: command(), count: Number })],
  };
}
