import { createConnection } from "vscode-languageserver/node.js";
import type { Codemod } from "../kit/codemod.js";
import { Server } from "../lsp/server.js";
import { charactersIn } from "../syntax/parser/stored-trees.js";
import { tuneServer } from "./tuning.js";

/** It serves until the editor says to exit, or closes the input. */
export function runLanguageServer(codemods: readonly Codemod[]): void {
  new Server(createConnection(process.stdin, process.stdout), codemods, ({ workspace }) =>
    tuneServer(charactersIn(workspace)),
  ).listen();
}
