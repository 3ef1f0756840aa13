import stringWidth from "fast-string-width";
import { expect } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { guide } from "../../src/cli/interactive/home.js";
import type { Prompter } from "../../src/cli/interactive/prompter.js";
import { GuidedSession } from "../../src/cli/interactive/session.js";

const WIDTH = 79;

/** What a question shows, for a script to answer. */
export interface Shown {
  readonly kind: "pick" | "search" | "tick" | "enter" | "page";
  readonly text: string;
}

/**
 * The start of a row's label, a key, a text to enter, or the values to tick. A search takes the term and then the
 * start of a label. Nothing goes back.
 */
export type Reply = string | readonly string[] | undefined;

/** A user: each `yield` gives a reply, and gets the next question. When the script ends, so does the session. */
export type Script = (first: Shown, session: GuidedSession) => Generator<Reply, void, Shown>;

class ScriptEnded extends Error {}

/** Runs a session in this process, with a script in place of the terminal. */
export async function converse(cwd: string, script: Script, { codemods = CODEMODS, options = {} } = {}) {
  let running: ReturnType<Script> | undefined;
  const items = (rows) => rows.filter((row) => typeof row !== "string");
  const reply = (kind, lines, rows = []) => {
    expect(lines.filter((line) => stringWidth(line) > WIDTH)).toEqual([]);
    const shown = { kind, text: [...lines, ...rows.map((row) => row.label ?? row)].join("\n") };
    const { done, value } = (running ??= script(shown, session)).next(shown);
    if (done) throw new ScriptEnded();
    return value;
  };
  const choose = (rows, start) => {
    if (start === undefined) return undefined;
    const row = items(rows).find(({ label }) =>
      [" ", "<"].some((end) => `${label} `.toLowerCase().startsWith(start.toLowerCase() + end)),
    );
    if (!row) throw new Error(`${start} is not among: ${items(rows).map(({ label }) => label)}`);
    return row.value;
  };
  const ask: Prompter = {
    width: () => WIDTH,
    pick: async ({ header }, rows) => choose(rows, reply("pick", header, rows)),
    async search({ header }, rowsFor) {
      const answer = reply("search", header, rowsFor(""));
      const [term, start] = typeof answer === "string" ? ["", answer] : (answer ?? [""]);
      const rows = rowsFor(term);
      return term ? choose(rows.slice(Math.max(0, rows.indexOf("Types"))), start) : choose(rows, start);
    },
    tick: async ({ header }, rows) => reply("tick", header, rows)?.map((start) => choose(rows, start)),
    async enter({ header }, _, faultIn) {
      let text = reply("enter", header);
      while (text !== undefined && faultIn(text)) text = reply("enter", header, [faultIn(text)]);
      return text;
    },
    async page({ title, lines, keys }) {
      const pressed = reply("page", lines, [title, ...keys.map(({ key, label }) => `[${key}] ${label}`)]);
      const action = keys.find(({ key }) => key === pressed);
      if (pressed !== undefined && !action)
        throw new Error(`There is no key ${pressed} on:\n${lines.join("\n")}`);
      return action?.value;
    },
  };
  const silent = { write: () => true };
  const io = { cwd, stdout: silent, stderr: silent };
  const session = await GuidedSession.open({ codemods, options: { paths: [], ...options }, io, ask });
  await guide(session).catch((error) => {
    if (!(error instanceof ScriptEnded)) throw error;
  });
  return session.steps.flatMap(({ commands }) => commands);
}
