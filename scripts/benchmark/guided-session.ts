import { stripVTControlCharacters } from "node:util";
import { spawn } from "@lydell/node-pty";
import { BUILT_COMMAND } from "../built-command.js";
import { coldStart, timeUndo } from "./jobs.js";
import { PRELOAD, takeUsage, USAGE_FILE, type Job, type Row } from "./measure.js";

// The last words that each kind of screen draws.
const LIST = /enter choose {2}esc back/;
const REVIEW = /\[q\] quit/;

/** Opens the session on a pseudo-terminal, and applies its best safe finding. The write is undone afterwards. */
export function guidedSession(cwd: string): Job {
  return { name: "the guided session", measure: () => drive(cwd) };
}

async function drive(cwd: string): Promise<Row[]> {
  const env = coldStart();
  const options = { cwd, cols: 100, rows: 30, env: { ...process.env, ...env, USAGE_FILE } };
  const terminal = spawn(process.execPath, ["--require", PRELOAD, BUILT_COMMAND, "interactive"], options);
  let screen = "";
  let hasEnded = false;
  let wake = (): void => {};
  terminal.onData((text) => {
    screen += stripVTControlCharacters(text);
    wake();
  });
  const ended = new Promise((resolve) => terminal.onExit(resolve)).then(() => {
    hasEnded = true;
    wake();
  });

  async function secondsAfter(keys: string, awaited: RegExp): Promise<number> {
    const start = performance.now();
    screen = "";
    terminal.write(keys);
    while (!awaited.test(screen)) {
      if (hasEnded) throw new Error(`It ended before it showed ${awaited.source}.`);
      await new Promise<void>((resolve) => (wake = resolve));
    }
    return (performance.now() - start) / 1000;
  }

  const rows: Row[] = [];
  try {
    const seconds = await secondsAfter("", LIST);
    const found = Number(/(\d+) findings? in/.exec(screen)?.[1] ?? 0);
    if (found === 0) throw new Error("It found nothing.");
    rows.push({ detail: "first screen", seconds, found });
    rows.push({ detail: "a finding's diff", seconds: await secondsAfter("\r", REVIEW) });
    while (!screen.includes("[a] apply") || /\bunsafe, \d/.test(screen)) {
      await secondsAfter("s", new RegExp(`${REVIEW.source}|${LIST.source}`));
      if (LIST.test(screen)) throw new Error("It has no safe finding to apply.");
    }
    rows.push({ detail: "the list after an apply", seconds: await secondsAfter("a", LIST) });
    if (!screen.includes("Done:")) throw new Error("It did not apply the finding.");
  } finally {
    terminal.write("\u0003");
    await ended;
  }
  rows.push({ detail: "in all", ...takeUsage() });
  timeUndo(cwd, env);
  return rows;
}
