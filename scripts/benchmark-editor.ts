// Times the language server on a folder, which it does not change: the list of actions at some types, and edits.
// Usage: npm run build && npx tsx scripts/benchmark-editor.ts <folder> [edits]
import { execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createMessageConnection } from "vscode-languageserver/node.js";

const PLACES = 20;
const CLASS_NAME = /(?<=^\s*public (?:abstract |sealed )?class )\w/m;

const folder = resolve(process.argv[2] ?? ".");
const edits = Number(process.argv[3] ?? 1000);
const bin = fileURLToPath(new URL("../dist/oop-mod.cjs", import.meta.url));
const server = spawn(process.execPath, [bin, "lsp"]);
const connection = createMessageConnection(server.stdout, server.stdin);

function megabytes(): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)], { encoding: "utf8" })) >> 10;
}

function summary(times: readonly number[]): string {
  const sorted = times.toSorted((one, other) => one - other);
  return `median ${sorted[sorted.length >> 1]?.toFixed(0)} ms, most ${sorted.at(-1)?.toFixed(0)} ms`;
}

async function timeActions(document: TextDocument): Promise<number> {
  const start = document.positionAt(document.getText().search(CLASS_NAME));
  const began = performance.now();
  await connection.sendRequest("textDocument/codeAction", {
    textDocument: { uri: document.uri },
    range: { start, end: start },
    context: { diagnostics: [] },
  });
  return performance.now() - began;
}

function open(document: TextDocument): Promise<void> {
  const textDocument = { uri: document.uri, languageId: "csharp", version: 0, text: document.getText() };
  return connection.sendNotification("textDocument/didOpen", { textDocument });
}

const listed = execFileSync("git", ["ls-files", "-z", "*.cs"], { cwd: folder, encoding: "utf8" });
const all = listed
  .split("\0")
  .filter(Boolean)
  .map((path) => resolve(folder, path))
  .map((path) =>
    TextDocument.create(
      pathToFileURL(path).href,
      "csharp",
      0,
      readFileSync(path, "utf8").replace(/^\uFEFF/, ""),
    ),
  )
  .filter((document) => CLASS_NAME.test(document.getText()));
const [first, ...others] = all.filter((_, index) => index % Math.ceil(all.length / PLACES) === 0);
if (!first) throw new Error(`No tracked file in ${folder} has a public class.`);

connection.listen();
await connection.sendRequest("initialize", { rootUri: pathToFileURL(folder).href, capabilities: {} });
await open(first);
console.log(`loading, and the first list: ${(await timeActions(first)).toFixed(0)} ms`);

const lists: number[] = [];
for (const document of others) {
  await open(document);
  lists.push(await timeActions(document));
  await connection.sendNotification("textDocument/didClose", { textDocument: { uri: document.uri } });
}
console.log(`the list at ${lists.length} other classes: ${summary(lists)}`);

const afterEdits: number[] = [];
for (let version = 1; version <= edits; version++) {
  const contentChanges = [{ text: `${first.getText()}\nclass Added${version} { }\n` }];
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { uri: first.uri, version },
    contentChanges,
  });
  afterEdits.push(await timeActions(first));
  if (version % Math.ceil(edits / 5) === 0) console.log(`after ${version} edits: ${megabytes()} MB`);
}
console.log(`the list after an edit: ${summary(afterEdits)}`);
server.kill();
