import * as vscode from "vscode";
import { LanguageClient, TransportKind, type CodeAction } from "vscode-languageclient/node.js";
import {
  ASK_COMMAND,
  PLAN_REQUEST,
  type Question,
  type Run,
  type UnfinishedRun,
} from "../../src/lsp/protocol.js";

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const client = new LanguageClient(
    "oop-mod",
    {
      module: context.asAbsolutePath("server/dist/oop-mod.cjs"),
      args: ["lsp"],
      transport: TransportKind.stdio,
    },
    {
      documentSelector: [{ scheme: "file", language: "csharp" }],
      initializationOptions: { asksForOptions: true },
    },
  );
  context.subscriptions.push(
    client,
    vscode.commands.registerCommand(ASK_COMMAND, (run: UnfinishedRun) => askAndPreview(client, run)),
  );
  await client.start();
}

async function askAndPreview(client: LanguageClient, { asks, ...run }: UnfinishedRun): Promise<void> {
  const options = { ...run.options };
  for (const question of asks) {
    const answer = await ask(run.codemod, question);
    if (!answer) return;
    options[question.name] = answer;
  }
  const { title, edit, disabled } = await client.sendRequest<CodeAction>(PLAN_REQUEST, {
    ...run,
    options,
  } satisfies Run);
  if (!edit?.documentChanges) return void vscode.window.showWarningMessage(disabled?.reason ?? title);
  // An edit that needs confirmation opens in the refactor preview.
  const annotationId = "change";
  const previewed = await client.protocol2CodeConverter.asWorkspaceEdit({
    changeAnnotations: { [annotationId]: { label: title, needsConfirmation: true } },
    documentChanges: edit.documentChanges.map((change) =>
      "edits" in change
        ? { ...change, edits: change.edits.map((each) => ({ ...each, annotationId })) }
        : { ...change, annotationId },
    ),
  });
  await vscode.workspace.applyEdit(previewed, { isRefactoring: true });
}

function ask(
  codemod: string,
  { name, description, suggestion, choices }: Question,
): Thenable<string | undefined> {
  const title = `${codemod} --${name}`;
  return choices
    ? vscode.window.showQuickPick(choices, { title, placeHolder: description })
    : vscode.window.showInputBox({ title, prompt: description, value: suggestion });
}
