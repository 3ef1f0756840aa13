import { dirname } from "node:path";
import { setImmediate } from "node:timers/promises";
import {
  CodeActionKind,
  CodeActionTriggerKind,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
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
import { uniqueBy } from "../base/collections.js";
import { cached } from "../base/memoize.js";
import { UserError } from "../base/user-error.js";
import { codemodNamed } from "../engine/user-codemods/changes.js";
import type { Codemod } from "../kit/codemod.js";
import type { Model } from "../model/model.js";
import { isWithin } from "../workspace/paths.js";
import { actionOf, isUnsafe, planOf, type Editor } from "./actions.js";
import { Folder, pathOf } from "./folder.js";
import { hintsIn, knownHintsIn, lateFixOf, quickFixOf, type Hint, type LateFix } from "./hints.js";
import { checkedOffer, offerBy } from "./offers.js";
import { Pace } from "./pace.js";
import { PLAN_REQUEST, type Run } from "./protocol.js";
import { refactoringsAt, type Refactoring } from "./refactorings.js";

/** Hints wait for a pause in the typing. */
const QUIET_MILLISECONDS = 400;
/** How long a list of actions may plan. */
const LIST_MILLISECONDS = 180;
/** In fewer files, only a server that has just started is slow. */
const FEW_FILES = 100;
const WATCHED =
  "**/{*.cs,*.*proj,*.props,*.targets,*.sln,*.sln?,*.asmdef,*.razor,*.cshtml,*.xaml,*.vb,*.fs,.editorconfig,.gitignore,project.assets.json}";

/** A language server that offers hints and code actions, and writes nothing. */
export class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly folders = new Map<string, Folder>();
  private readonly unanswered = new Set<Promise<unknown>>();
  private readonly pace = new Pace();
  private client: InitializeParams | undefined;
  /** Set while hints are owed. */
  private timer: NodeJS.Timeout | undefined;
  /** Rises with each edit and each change on disk, so that work on an older state can stop. */
  private generation = 0;

  constructor(
    private readonly connection: Connection,
    private readonly codemods: readonly Codemod[],
    private readonly onRead: (model: Model) => void,
  ) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((client) => this.initialize(client));
    connection.onInitialized(() => this.watchFiles());
    connection.onDidChangeWatchedFiles(({ changes }) => this.noteDiskChange(changes.map(({ uri }) => uri)));
    connection.onCodeAction((params, token) => this.answering(this.codeActions(params, token)));
    connection.onCodeActionResolve((action) => this.answering(this.resolve(action)));
    connection.onRequest(PLAN_REQUEST, (run: Run) => this.answering(this.plan(run)));
    documents.onDidChangeContent(() => this.noteEdit());
    documents.onDidSave(({ document }) => this.noteDiskChange(this.isWatching ? [document.uri] : undefined));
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
        codeActionProvider: {
          codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite],
          resolveProvider: true,
        },
      },
    };
  }

  private get isWatching(): boolean {
    return this.client?.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
  }

  private watchFiles(): void {
    if (!this.isWatching) return;
    void this.connection.client.register(DidChangeWatchedFilesNotification.type, {
      watchers: [{ globPattern: WATCHED }],
    });
  }

  /** With no list, any file may have changed. */
  private noteDiskChange(uris?: readonly string[]): void {
    const paths = uris?.filter((uri) => uri.startsWith("file:")).map(pathOf);
    for (const folder of this.folders.values()) folder.noteChange(paths);
    this.noteEdit();
  }

  private noteEdit(): void {
    const generation = ++this.generation;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.publishHints(generation), QUIET_MILLISECONDS);
  }

  private answering<Result>(answer: Promise<Result>): Promise<Result> {
    this.unanswered.add(answer);
    return answer.finally(() => {
      this.unanswered.delete(answer);
      // The user is about to pick an action, or to ask again.
      this.timer?.refresh();
    });
  }

  /** Work that nobody waits for gives way to the requests. */
  private async pause(): Promise<void> {
    do {
      await Promise.allSettled(this.unanswered);
      // The connection reads a message in one turn, and hands it on in the next.
      await setImmediate();
      await setImmediate();
    } while (this.unanswered.size > 0);
  }

  private async load(folder: Folder): Promise<void> {
    const progress = await this.connection.window.createWorkDoneProgress();
    progress.begin("oop-mod", undefined, "Reading the C# files");
    try {
      await folder.load(() => this.pause());
    } finally {
      progress.done();
    }
  }

  private logFault(where: string, error: unknown): void {
    this.connection.console.error(`${where}: ${error instanceof Error ? error.message : String(error)}`);
  }

  private async publishHints(generation: number): Promise<void> {
    if (this.unanswered.size > 0) return;
    this.timer = undefined;
    for (const { uri, version } of this.open()) {
      try {
        const model = await this.modelFor(uri);
        await this.pause();
        if (generation !== this.generation) return;
        const diagnostics = hintsIn(model, pathOf(uri), this.codemods).map(({ diagnostic }) => diagnostic);
        await this.connection.sendDiagnostics({ uri, version, diagnostics });
      } catch (error) {
        this.logFault(uri, error);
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
    const milliseconds = this.millisecondsFor(model);
    const isHurried = milliseconds !== Infinity;
    const hints = wantsFixes ? (isHurried ? knownHintsIn : hintsIn)(model, file.path, codemods) : [];
    const refactorings = wantsRefactorings
      ? refactoringsAt(model, file, document.offsetAt(range.start), codemods)
      : [];
    const fixes = hints.filter(
      ({
        diagnostic: {
          range: { start },
        },
      }) => range.start.line <= start.line && start.line <= range.end.line,
    );
    const offer = (each: Refactoring, deadline: number): CodeAction | undefined =>
      offerBy(deadline, model, uri, each, editor);
    const turns = [
      ...fixes.map(
        (hint) => () =>
          [
            hint,
            isHurried ? lateFixOf(uri, hint) : quickFixOf(model, file.path, hint, codemods, editor),
          ] as const,
      ),
      ...this.pace.turns(refactorings, milliseconds, offer),
    ];
    const planned = new Map<Hint | Refactoring, CodeAction | undefined>();
    for (const turn of turns) {
      await setImmediate();
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
      if (generation !== this.generation)
        throw new ResponseError(LSPErrorCodes.ContentModified, "The code has changed.");
      const [subject, action] = turn();
      planned.set(subject, action);
    }
    const isUnchecked = (each: Refactoring): number => Number(planned.get(each)?.data !== undefined);
    const checkedFirst = refactorings.toSorted((one, other) => isUnchecked(one) - isUnchecked(other));
    const actions = [...fixes, ...checkedFirst].flatMap((each) => planned.get(each) ?? []);
    const showsDisabled = this.client?.capabilities.textDocument?.codeAction?.disabledSupport;
    return uniqueBy(actions, ({ title }) => title).filter(({ disabled }) => showsDisabled || !disabled);
  }

  /** There is no limit for a client that cannot ask for an edit later. */
  private millisecondsFor(model: Model): number {
    const resolved = this.client?.capabilities.textDocument?.codeAction?.resolveSupport?.properties;
    if (!resolved?.includes("edit")) return Infinity;
    const chosen: unknown = this.client?.initializationOptions?.listMilliseconds;
    if (typeof chosen === "number") return chosen;
    return model.files.length < FEW_FILES ? Infinity : LIST_MILLISECONDS;
  }

  /** An unsafe edit is made only if the title that the user picked said so. */
  private async resolve(action: CodeAction): Promise<CodeAction> {
    const late: Run | LateFix | undefined = action.data;
    if (!late) return action;
    const offer = this.lateOffer(await this.modelFor(late.uri), late);
    if (offer && !offer.disabled && (isUnsafe(action) || !isUnsafe(offer))) return offer;
    const message = offer
      ? (offer.disabled?.reason ?? `${offer.title}. To make it, ask for the actions again.`)
      : "There is nothing to change.";
    await this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
    return { ...action, edit: { documentChanges: [] } };
  }

  private lateOffer(model: Model, late: Run | LateFix): CodeAction | undefined {
    const { codemods, editor } = this;
    if ("codemod" in late)
      return checkedOffer(
        model,
        late.uri,
        { codemod: codemodNamed(codemods, late.codemod), options: late.options },
        editor,
      );
    const path = pathOf(late.uri);
    const hint = hintsIn(model, path, codemods).find(({ finding }) => finding.id === late.finding);
    return hint && quickFixOf(model, path, hint, codemods, editor);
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
      versions: this.open()
        .map(({ uri, version }) => `${uri} ${version}`)
        .join(),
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
    const folder = cached(this.folders, root, () => {
      const added = new Folder(root, this.onRead);
      this.load(added).catch((error: unknown) => this.logFault(root, error));
      return added;
    });
    return folder.model(() => this.open());
  }
}
