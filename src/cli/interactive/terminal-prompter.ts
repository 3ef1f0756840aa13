import { createInterface } from "node:readline";
import { Separator } from "@inquirer/core";
import { createPromptModule } from "inquirer";
import { printable } from "../../report/printable.js";
import type { Io } from "../io.js";
import { atMost, clipped, prose, type Paint } from "./layout.js";
import { pager } from "./pager.js";
import type { Page, Prompter, Question, Row } from "./prompter.js";

/** Readline waits half a second to tell Esc from the start of an arrow key, which feels like a hang. */
const ESCAPE_DELAY_MS = 100;

const DETAIL_LINES = 3;
const FEWEST_ROWS = 4;
/** The question, a blank line, the details and the keys. */
const AROUND_MENU = DETAIL_LINES + 3;
/** The cursor and the tick box. */
const ROW_MARGIN = 3;

type Terminal = NonNullable<Io["terminal"]>;

type PromptType = "select" | "search" | "checkbox" | "input" | "pager";
type Settings = { readonly message: string } & Record<string, unknown>;

interface Choice<Value> {
  readonly name: string;
  readonly value: Value;
  readonly description: string;
  readonly checked: boolean;
}

/** Each question fits the terminal and is erased once it is answered, so the next one takes its place. */
export class TerminalPrompter implements Prompter {
  constructor(
    private readonly terminal: Terminal,
    private readonly paint: Paint,
    /** Ends the question that is open, and all later ones. */
    private readonly interrupt: AbortSignal,
  ) {
    // A stream's keys are decoded for good by the settings of the first interface on it.
    createInterface({ input: terminal.input, terminal: true, escapeCodeTimeout: ESCAPE_DELAY_MS }).close();
  }

  width(): number {
    return (this.terminal.output.columns || 80) - 1;
  }

  pick<Value>(question: Question, rows: readonly Row<Value>[], initial?: Value): Promise<Value | undefined> {
    const menu = this.menu(question, "↑↓ move  enter choose  esc back");
    return this.ask("select", { ...menu, choices: this.choices(rows), default: initial });
  }

  async search<Value>(
    question: Question,
    rowsFor: (term: string) => readonly Row<Value>[],
    initial?: Value,
  ): Promise<Value | undefined> {
    const menu = this.menu(question, "type to search  ↑↓ move  enter choose  esc back");
    // The prompt puts the cursor on the default only once, so it starts again when the search is erased.
    const erased = new AbortController();
    let last = "";
    const source = (term = ""): (Choice<Value> | Separator)[] => {
      if (term === "" && last !== "") setImmediate(() => last === "" && erased.abort());
      last = term;
      return this.choices(rowsFor(term.trim()));
    };
    const answer = await this.ask<Value>("search", { ...menu, source, default: initial }, erased.signal);
    return answer === undefined && erased.signal.aborted ? this.search(question, rowsFor, initial) : answer;
  }

  tick<Value>(
    question: Question,
    rows: readonly Row<Value>[],
    ticked: readonly Value[],
  ): Promise<Value[] | undefined> {
    const menu = this.menu(question, "↑↓ move  space tick  a all  enter done  esc back");
    const theme = { ...menu.theme, icon: { checked: this.paint.green("◉") } };
    return this.ask("checkbox", { ...menu, theme, choices: this.choices(rows, ticked) });
  }

  enter(
    question: Question,
    initial: string,
    faultIn: (text: string) => string | undefined,
  ): Promise<string | undefined> {
    const header = [...question.header, this.paint.dim("enter accepts  esc back")];
    const { message, theme } = this.menu({ ...question, header }, "");
    const validate = (text: string): string | true => faultIn(text.trim()) ?? true;
    const filter = (text: string): string => text.trim();
    return this.ask("input", { message, theme, validate, filter, default: initial, prefill: "editable" });
  }

  async page<Value>(page: Page<Value>): Promise<Value | undefined> {
    const config = { ...page, width: this.width(), height: this.height(), paint: this.paint };
    const pressed = await this.ask<string>("pager", { ...config, message: page.title });
    return page.keys.find(({ key }) => key === pressed)?.value;
  }

  private height(): number {
    return (this.terminal.output.rows || 24) - 1;
  }

  private async ask<Answer>(
    type: PromptType,
    settings: Settings,
    cancel?: AbortSignal,
  ): Promise<Answer | undefined> {
    const escape = new AbortController();
    const onKey = (_: unknown, key: { name?: string }): void => {
      if (key.name === "escape") escape.abort();
    };
    cancel?.addEventListener("abort", () => escape.abort());
    const signal = AbortSignal.any([this.interrupt, escape.signal]);
    const prompt = createPromptModule({ ...this.terminal, signal, clearPromptOnDone: true });
    prompt.registerPrompt("pager", pager);
    this.terminal.input.on("keypress", onKey);
    try {
      const { answer } = await prompt<{ answer: Answer }>({ ...settings, type, name: "answer" });
      return answer;
    } catch (error) {
      if (escape.signal.aborted) return undefined;
      throw error;
    } finally {
      this.terminal.input.off("keypress", onKey);
    }
  }

  private menu(question: Question, keys: string): Menu {
    const { bold, cyan, dim, red } = this.paint;
    const header = atMost(question.header, this.height() - AROUND_MENU - FEWEST_ROWS - 1);
    const above = [...header.map((line) => clipped(line, this.width())), ""];
    // The header is a part of the prompt, so that it is erased with it.
    const prefix = [...above, cyan("?")].join("\n");
    const style = {
      message: bold,
      description: (text: string) => text,
      error: (text: string) => red(prose(text, this.width()).join("\n")),
      keysHelpTip: () => dim(clipped(keys, this.width())),
      highlight: cyan,
      searchTerm: cyan,
      answer: cyan,
    };
    return {
      message: clipped(printable(question.message), this.width() - ROW_MARGIN),
      pageSize: Math.max(1, this.height() - AROUND_MENU - above.length),
      loop: false,
      theme: { prefix, spinner: { frames: [prefix] }, style },
    };
  }

  private choices<Value>(
    rows: readonly Row<Value>[],
    ticked: readonly Value[] = [],
  ): (Choice<Value> | Separator)[] {
    const width = this.width();
    const fitted = (text: string): string => clipped(printable(text), width - ROW_MARGIN);
    return rows.map((row) => {
      if (typeof row === "string") return new Separator(this.paint.dim(fitted(row)));
      const details = (row.details ?? []).flatMap((text) => prose(text, width));
      const description = details.slice(0, DETAIL_LINES).join("\n");
      return { name: fitted(row.label), value: row.value, description, checked: ticked.includes(row.value) };
    });
  }
}

/** The settings that all of inquirer's prompts get. */
type Menu = Settings & { readonly theme: object };
