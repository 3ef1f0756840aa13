import type { Change } from "../../engine/plan/plan.js";
import { revise } from "../../engine/plan/revisions.js";
import type { Model } from "../../model/model.js";
import { enclosing, MEMBER_DECLARATIONS, TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import { printable } from "../../report/printable.js";
import type { TextEdit } from "../../edit/file-change.js";
import { indentAt, isBlank, lineBreakOf, lineStart, nextLineStart, skipSpaceBack } from "../../edit/lines.js";
import { syntaxOf } from "../../syntax/parse.js";
import { shownPath } from "../../workspace/paths.js";
import type { FileDiff } from "../../workspace/types.js";
import type { GuidedSession } from "./session.js";
import { kinds } from "../../syntax/tree/kinds.js";

const DECLARATIONS = kinds(...TYPE_DECLARATIONS, ...MEMBER_DECLARATIONS);

/** Writes the comment that keeps a finding's codemod away from its declaration. */
export function ignoreForGood(session: GuidedSession, finding: Change): Promise<void> {
  const { codemod, target, declaration: location } = finding;
  const comment = `// oop-mod: ignore ${codemod}`;
  const file = shownPath(session.screen.cwd, location.path);
  return session.write(commentAbove(session.model, finding, comment), {
    description: `Ignore ${target} for ${codemod}`,
    commands: [printable(`# In ${file}, above ${target}, write: ${comment}`)],
  });
}

function commentAbove(model: Model, { declaration: location, target }: Change, comment: string): FileDiff[] {
  const file = model.fileAt(location.path);
  let offset = 0;
  for (let line = 1; file && line < location.line; line++) offset = nextLineStart(file.text, offset);
  const [name] = file ? syntaxOf(file).nodesAt(offset + location.column - 1) : [];
  const declaration = name && enclosing(name, DECLARATIONS);
  if (!file || !declaration) throw new Error(`${target} has no declaration where it was found.`);
  const edits = [lineAbove(file.text, declaration.start, comment)];
  return revise([{ kind: "edit", file, path: file.path, edits }]);
}

/** The comment counts only on a line of its own, so a declaration in the middle of a line moves down. */
function lineAbove(text: string, start: number, comment: string): TextEdit {
  const newLine = (lineBreakOf(text) ?? "\n") + indentAt(text, start);
  return isBlank(text, lineStart(text, start), start)
    ? { start, end: start, text: comment + newLine }
    : { start: skipSpaceBack(text, start), end: start, text: newLine + comment + newLine };
}
