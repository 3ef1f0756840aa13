import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createMessageConnection,
  type CodeAction,
  type MessageConnection,
} from "vscode-languageserver/node.js";
import { BUILT_COMMAND } from "../built-command.js";
import { coldStart } from "./jobs.js";
import { PRELOAD, summarize, type Job, type Row, type Usage } from "./measure.js";
import { shuffled } from "./targets.js";

const FILES = 20;
const EDITS_BETWEEN_SAVES = 50;
const TYPE_NAME = /(?<=^\s*public (?:abstract |sealed )?(?:class|interface) )\w/m;
const MEMBER_NAME = /(?<=^\s*public (?!class |interface |enum )(?:[\w.<>?[\]]+ )+)\w+(?:\(| \{ get)/m;

/** Asks the language server for its actions at a type and a member of some seeded files, and then while they are edited. */
export function editor(cwd: string, files: readonly string[], seed: string, edits: number): Job {
  return {
    name: "the editor",
    async measure() {
      const buffers = shuffled(files, (path) => `${seed} ${relative(cwd, path)}`)
        .map((path) => ({ path, version: 0, text: readFileSync(path, "utf8").replace(/^\uFEFF/, "") }))
        .filter(({ text }) => TYPE_NAME.test(text))
        .slice(0, FILES);
      const originals = buffers.map(({ path }) => [path, readFileSync(path)] as const);
      const client = new Client();
      try {
        return await Promise.race([drive(client, cwd, buffers, edits), client.failure]);
      } finally {
        client.stop();
        for (const [path, bytes] of originals) writeFileSync(path, bytes);
      }
    },
  };
}

interface OpenFile {
  readonly path: string;
  version: number;
  text: string;
}

async function drive(
  client: Client,
  cwd: string,
  buffers: readonly OpenFile[],
  edits: number,
): Promise<Row[]> {
  const [first] = buffers;
  if (!first) throw new Error("No file has a public class or interface.");
  const loading = await client.time(() => client.load(cwd, first));
  await client.close(first);

  const [lists, hints, afterEdits, afterSaves, memory]: [Row[], Row[], Row[], Row[], Row[]] = [
    [],
    [],
    [],
    [],
    [],
  ];
  for (const buffer of buffers) {
    await client.open(buffer);
    for (const place of [TYPE_NAME, MEMBER_NAME].filter((each) => each.test(buffer.text)))
      lists.push(await client.time(() => client.list(buffer, place)));
    hints.push(await client.time(() => client.hints(buffer)));
    await client.close(buffer);
  }

  for (let done = 0; done < edits;) {
    const buffer = buffers[(done / EDITS_BETWEEN_SAVES) % buffers.length] ?? first;
    const { text } = buffer;
    await client.open(buffer);
    do {
      await client.edit(buffer, `${text}\nclass Added${++done} { int Get${done}() => ${done}; }\n`);
      const place = done % 2 === 0 && MEMBER_NAME.test(text) ? MEMBER_NAME : TYPE_NAME;
      afterEdits.push(await client.time(() => client.list(buffer, place)));
      if (done % Math.ceil(edits / 5) === 0)
        memory.push(
          { detail: `resident after ${done} edits`, megabytes: (await client.usage()).megabytes },
          { detail: `live after ${done} edits`, megabytes: (await client.usage("live")).megabytes },
        );
    } while (done % EDITS_BETWEEN_SAVES !== 0 && done < edits);
    await client.hints(buffer);
    await client.save(buffer);
    afterSaves.push(await client.time(() => client.list(buffer, TYPE_NAME)));
    await client.close(buffer);
  }
  return [
    { ...loading, detail: "loading" },
    ...spread("the list of actions", lists),
    ...spread("a file's hints, with the pause before them", hints),
    ...spread("the list after an edit", afterEdits),
    ...spread("the list after a save", afterSaves),
    { detail: "actions listed", found: client.actions.length },
    {
      detail: "of those, not checked yet",
      found: client.actions.filter((each) => each === "unchecked").length,
    },
    ...memory,
  ];
}

function spread(what: string, rows: readonly Row[]): Row[] {
  if (rows.length === 0) return [];
  const most = (key: "seconds" | "cpuSeconds"): number => Math.max(...rows.map((row) => row[key] ?? 0));
  return [
    { ...summarize(rows), detail: `${what}, median of ${rows.length}` },
    { seconds: most("seconds"), cpuSeconds: most("cpuSeconds"), detail: `${what}, slowest` },
  ];
}

class Client {
  private readonly server = spawn(process.execPath, ["--require", PRELOAD, BUILT_COMMAND, "lsp"], {
    env: { ...process.env, ...coldStart() },
    stdio: ["pipe", "pipe", "inherit", "ipc"],
  });
  readonly failure = once(this.server, "exit").then(() => Promise.reject(new Error("The server ended.")));
  readonly actions: ("checked" | "unchecked")[] = [];
  private readonly connection: MessageConnection;
  private readonly hinted = new Map<string, number | undefined>();
  private isLoaded = false;
  private wake = (): void => {};

  constructor() {
    const { stdout, stdin } = this.server;
    if (!stdout || !stdin) throw new Error("The server has no pipes.");
    this.connection = createMessageConnection(stdout, stdin);
    this.connection.onRequest("window/workDoneProgress/create", () => null);
    this.connection.onUnhandledProgress(({ value }) => {
      this.isLoaded ||= value.kind === "end";
      this.wake();
    });
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, version }) => {
      this.hinted.set(uri, version);
      this.wake();
    });
    this.connection.listen();
  }

  async time(work: () => Promise<void>): Promise<Row> {
    const before = await this.usage();
    const start = performance.now();
    await work();
    const seconds = (performance.now() - start) / 1000;
    return { seconds, cpuSeconds: (await this.usage()).cpuSeconds - before.cpuSeconds };
  }

  async usage(question: "usage" | "live" = "usage"): Promise<Usage & { cpuSeconds: number }> {
    this.server.send(question);
    return (await once(this.server, "message"))[0];
  }

  async load(cwd: string, buffer: OpenFile): Promise<void> {
    const capabilities = {
      textDocument: { codeAction: { disabledSupport: true, resolveSupport: { properties: ["edit"] } } },
      window: { workDoneProgress: true },
      workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
    };
    await this.connection.sendRequest("initialize", { rootUri: pathToFileURL(cwd).href, capabilities });
    await this.open(buffer);
    await this.until(() => this.isLoaded);
  }

  open(buffer: OpenFile): Promise<void> {
    buffer.version++;
    return this.notify("didOpen", buffer, {
      textDocument: { ...idOf(buffer), languageId: "csharp", text: buffer.text },
    });
  }

  edit(buffer: OpenFile, text: string): Promise<void> {
    Object.assign(buffer, { text, version: buffer.version + 1 });
    return this.notify("didChange", buffer, { contentChanges: [{ text }] });
  }

  async save(buffer: OpenFile): Promise<void> {
    const mark = readFileSync(buffer.path, "utf8").startsWith("\uFEFF") ? "\uFEFF" : "";
    writeFileSync(buffer.path, mark + buffer.text);
    await this.notify("didSave", buffer);
    const changes = [{ uri: idOf(buffer).uri, type: 2 }];
    await this.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  }

  close(buffer: OpenFile): Promise<void> {
    return this.notify("didClose", buffer);
  }

  async list(buffer: OpenFile, place: RegExp): Promise<void> {
    const start = TextDocument.create("", "", 0, buffer.text).positionAt(buffer.text.search(place));
    const params = { textDocument: idOf(buffer), range: { start, end: start }, context: { diagnostics: [] } };
    const actions = await this.connection.sendRequest<CodeAction[]>("textDocument/codeAction", params);
    this.actions.push(...actions.map(({ data }) => (data ? "unchecked" : "checked")));
  }

  hints(buffer: OpenFile): Promise<void> {
    return this.until(() => this.hinted.get(idOf(buffer).uri) === buffer.version);
  }

  stop(): void {
    this.connection.dispose();
    this.server.stdin?.end();
  }

  private notify(method: string, buffer: OpenFile, params = {}): Promise<void> {
    return this.connection.sendNotification(`textDocument/${method}`, {
      textDocument: idOf(buffer),
      ...params,
    });
  }

  private async until(holds: () => boolean): Promise<void> {
    while (!holds()) await new Promise<void>((resolve) => (this.wake = resolve));
  }
}

function idOf({ path, version }: OpenFile): { uri: string; version: number } {
  return { uri: pathToFileURL(path).href, version };
}
