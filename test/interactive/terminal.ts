import { stripVTControlCharacters } from "node:util";
import { spawn } from "@lydell/node-pty";
import { onTestFailed, onTestFinished } from "vitest";

export const KEY = { enter: "\r", escape: "\u001b", down: "\u001b[B", up: "\u001b[A", ctrlC: "\u0003" };

/** Stands in for a shell. It outlives the program, since a terminal that closes may drop its last output. */
const SHELL = `
  const { spawnSync } = require("node:child_process");
  const modes = () => String(spawnSync("stty", ["-g"], { stdio: ["inherit", "pipe", "ignore"] }).stdout);
  const before = modes();
  process.on("SIGINT", () => {});
  const { status, signal } = spawnSync(process.execPath, process.argv.slice(1), { stdio: "inherit" });
  console.log("<exit " + (status ?? signal) + (modes() === before ? "" : ", modes changed") + ">");
  process.stdin.resume();`;

/** Node on a pseudo-terminal of 80 by 24. Each step waits for text, and never for a time. */
export function onTerminal(args: string[], cwd: string, env = {}) {
  const options = { cwd, cols: 80, rows: 24, env: { ...process.env, ...env } };
  const child = spawn(process.execPath, ["-e", SHELL, "--", ...args], options);
  let raw = "";
  let seen = 0;
  let wake = () => {};
  child.onData((text) => {
    raw += text;
    wake();
  });
  const closed = new Promise((resolve) => child.onExit(resolve));
  const fresh = () => stripVTControlCharacters(raw.slice(seen)).replaceAll("\r", "");
  const ending = () => /<exit (.*?)>/.exec(raw)?.[1];
  const moreOutput = () => new Promise<void>((resolve) => (wake = resolve));
  onTestFailed(() => console.error(`Since the last key:\n${fresh()}`));
  onTestFinished(async () => {
    child.kill();
    await closed;
  });

  /** Gives what was drawn since the last key, once that holds every one of the texts. */
  async function sees(...texts: string[]) {
    while (!texts.every((text) => fresh().includes(text))) {
      if (ending()) throw new Error(`It ended with ${ending()} before it showed ${texts.join(" and ")}.`);
      await moreOutput();
    }
    return fresh();
  }

  function press(keys: string, ...texts: string[]) {
    seen = raw.length;
    child.write(keys);
    return sees(...texts);
  }

  /** The exit status, followed by a remark if the terminal was left in another mode. */
  async function exit() {
    while (!ending()) await moreOutput();
    return ending();
  }

  return { sees, press, exit, raw: () => raw };
}
