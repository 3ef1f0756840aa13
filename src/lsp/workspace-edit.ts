import { pathToFileURL } from "node:url";
import type { WorkspaceEdit } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { lineEdits } from "../engine/user-codemods/sequence.js";
import type { FileDiff } from "../workspace/types.js";

type Changes = NonNullable<WorkspaceEdit["documentChanges"]>;

/** The open document at a path, if there is one. */
export type OpenDocuments = (path: string) => TextDocument | undefined;

/** An edit of an open document names its version, so that the editor turns down one that is out of date. */
export function workspaceEdit(diffs: readonly FileDiff[], openAt: OpenDocuments): WorkspaceEdit {
  const uriOf = (path: string): string => openAt(path)?.uri ?? pathToFileURL(path).href;

  function textEdits(path: string, before: string, after: string): Changes {
    const document = TextDocument.create("", "", 0, before);
    const edits = lineEdits(before, after).map(({ start, end, text }) => ({
      range: { start: document.positionAt(start), end: document.positionAt(end) },
      newText: text,
    }));
    const textDocument = { uri: uriOf(path), version: openAt(path)?.version ?? null };
    return edits.length > 0 ? [{ textDocument, edits }] : [];
  }

  function changesOf({ before, after }: FileDiff): Changes {
    if (!after) return before ? [{ kind: "delete", uri: uriOf(before.path) }] : [];
    if (!before)
      return [{ kind: "create", uri: uriOf(after.path) }, ...textEdits(after.path, "", after.text)];
    const edited = textEdits(before.path, before.text, after.text);
    return before.path === after.path
      ? edited
      : [...edited, { kind: "rename", oldUri: uriOf(before.path), newUri: uriOf(after.path) }];
  }

  // A new file may take the path that another leaves.
  const ordered = diffs.toSorted((one, other) => Number(!one.before) - Number(!other.before));
  return { documentChanges: ordered.flatMap(changesOf) };
}
