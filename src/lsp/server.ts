import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import {
  CodeActionKind,
  CodeActionTriggerKind,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type CancellationToken,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { cached } from "../base/memoize.js";
import { UserError } from "../base/user-error.js";
import { codemodNamed } from "../engine/user-codemods/changes.js";
import type { Codemod } from "../kit/codemod.js";
import type { Model } from "../model/model.js";
import { isWithin } from "../workspace/paths.js";
import { actionOf, offerOf, planOf, type Editor } from "./actions.js";
import { Folder, pathOf } from "./folder.js";
import { hintsIn, quickFixOf } from "./hints.js";
import { PLAN_REQUEST, type Run } from "./protocol.js";
import { refactoringsAt } from "./refactorings.js";

/** Hints wait for a pause in the typing. */
const QUIET_MILLISECONDS = 400;
const WATCHED =
  "**/{*.cs,*.*proj,*.props,*.targets,*.sln,*.sln?,*.asmdef,*.razor,*.cshtml,*.xaml,*.vb,*.fs,.editorconfig,.gitignore,project.assets.json}";

/** A language server that offers hints and code actions, and writes nothing. */
export class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly folders = new Map<string, Folder>();
  private client: InitializeParams | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Rises with each edit and each change on disk, so that work on an older state can stop. */
  private generation = 0;

  constructor(
    private readonly connection: Connection,
    private readonly codemods: readonly Codemod[],
  ) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((client) => this.initialize(client));
    connection.onInitialized(() => this.watchFiles());
    connection.onDidChangeWatchedFiles(() => this.noteDiskChange());
    connection.onCodeAction((params, token) => this.codeActions(params, token));
    connection.onRequest(PLAN_REQUEST, (run: Run) => this.plan(run));
    documents.onDidChangeContent(() => this.noteEdit());
    documents.onDidSave(() => this.noteDiskChange());
    documents.onDidClose(({ document }) => {
      void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
      this.noteEdit();
    });
    documents.listen(connection);
    connection.listen();
  }

  private initialize(client: InitializeParams): InitializeResult {
    this.client = client;
    return {
      serverInfo: { name: "oop-mod" },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] },
      },
    };
  }

  private watchFiles(): void {
    if (!this.client?.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    void this.connection.client.register(DidChangeWatchedFilesNotification.type, {
      watchers: [{ globPattern: WATCHED }],
    });
  }

  private noteDiskChange(): void {
    for (const folder of this.folders.values()) folder.forget();
    this.noteEdit();
  }

  private noteEdit(): void {
    const generation = ++this.generation;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.publishHints(generation), QUIET_MILLISECONDS);
  }

  private async publishHints(generation: number): Promise<void> {
    for (const { uri, version } of this.open()) {
      try {
        const model = await this.modelFor(uri);
        await setImmediate();
        if (generation !== this.generation) return;
        const diagnostics = hintsIn(model, pathOf(uri), this.codemods).map(({ diagnostic }) => diagnostic);
        await this.connection.sendDiagnostics({ uri, version, diagnostics });
      } catch (error) {
        this.connection.console.error(`${uri}: ${error instanceof Error ? error.message : String(error)}`);
      }
    }
  }

  private async codeActions(
    { textDocument: { uri }, range, context }: CodeActionParams,
    token: CancellationToken,
  ): Promise<CodeAction[]> {
    const { generation, codemods, editor } = this;
    const document = this.open().find((each) => each.uri === uri);
    const model = document && (await this.modelFor(uri));
    const file = model?.fileAt(pathOf(uri));
    if (!document || !model || !file) return [];
    const isAskedFor = (kind: string): boolean | undefined =>
      context.only?.some((each) => kind.startsWith(each));
    // An editor asks by itself at every move of the caret, which is too often to plan each codemod.
    const wantsRefactorings =
      isAskedFor(CodeActionKind.RefactorRewrite) ?? context.triggerKind !== CodeActionTriggerKind.Automatic;
    const wantsFixes =
      (isAskedFor(CodeActionKind.QuickFix) ?? true) &&
      context.diagnostics.some(({ source }) => source === "oop-mod");
    const hints = wantsFixes ? hintsIn(model, file.path, codemods) : [];
    const refactorings = wantsRefactorings
      ? refactoringsAt(model, file, document.offsetAt(range.start), codemods)
      : [];
    const work = [
      ...hints
        .filter(
          ({ diagnostic }) =>
            range.start.line <= diagnostic.range.start.line && diagnostic.range.start.line <= range.end.line,
        )
        .map((hint) => () => quickFixOf(model, file.path, hint, codemods, editor)),
      ...refactorings.map((each) => () => offerOf(model, uri, each, editor)),
    ];
    const actions: CodeAction[] = [];
    for (const next of work) {
      await setImmediate();
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      if (generation !== this.generation)
        throw new ResponseError(LSPErrorCodes.ContentModified, "The code has changed.");
      const action = next();
      if (action && !actions.some(({ title }) => title === action.title)) actions.push(action);
    }
    const showsDisabled = this.client?.capabilities.textDocument?.codeAction?.disabledSupport;
    return actions.filter(({ disabled }) => showsDisabled || !disabled);
  }

  private async plan({ uri, codemod: name, options }: Run): Promise<CodeAction> {
    try {
      const codemod = codemodNamed(this.codemods, name);
      return actionOf(planOf(await this.modelFor(uri), { codemod, options }), codemod.summary, this.editor);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { title: name, disabled: { reason: [error.message, error.hint ?? []].flat().join(" ") } };
    }
  }

  private get editor(): Editor {
    return {
      openAt: (path) => this.open().find(({ uri }) => pathOf(uri) === path),
      asksForOptions: this.client?.initializationOptions?.asksForOptions === true,
    };
  }

  private open(): TextDocument[] {
    return this.documents.all().filter(({ uri }) => uri.startsWith("file:"));
  }

  /** A file outside the editor's folders is served from its own. */
  private modelFor(uri: string): Promise<Model> {
    const path = pathOf(uri);
    const uris = this.client?.workspaceFolders?.map((each) => each.uri) ?? [this.client?.rootUri ?? ""];
    const roots = uris.filter((each) => each.startsWith("file:")).map(pathOf);
    const root = roots.find((each) => isWithin(each, path)) ?? dirname(path);
    return cached(this.folders, root, () => new Folder(root)).model(() => this.open());
  }
}
