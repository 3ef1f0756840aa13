import { groupBy } from "../base/collections.js";
import { nullableContextAt } from "../model/directive-context.js";
import type { SourceFile, Workspace } from "../workspace/types.js";
import { inOrder, type Code, type Origin, type Patch, type Piece, type TypeName } from "./code.js";
import { editsOfKind, type Edit } from "./edits.js";
import type { FileChange, TextEdit } from "./file-change.js";
import { indentAt } from "./lines.js";
import { memberInsertions } from "./generate/member-order.js";
import { styleOf, type Style } from "./style.js";

/** A stretch of rendered text that was copied, stands for a name, or must mean a type. */
export interface Mark {
  readonly offset: number;
  readonly length: number;
  readonly origin: Origin | undefined;
  readonly means: TypeName | undefined;
}

export interface Rendered {
  readonly text: string;
  readonly marks: readonly Mark[];
}

export function render(code: Code, style: Style, margin: string, hasAnnotations: () => boolean): Rendered {
  const marks: Mark[] = [];
  let text = "";

  // Indentation waits for the line's first text, so that blank lines stay empty.
  let pending = "";
  const write = (part: string): void => {
    // Type arguments that end right before `=>` would be read as `>=`.
    text += (!pending && text.endsWith(">") && part.startsWith("=") ? " " : pending) + part;
    pending = "";
  };
  for (const piece of code) {
    if (piece.kind === "break") {
      text += style.lineBreak;
      pending = piece.depth === undefined ? "" : margin + style.indent.repeat(piece.depth) + piece.spaces;
    } else if (piece.kind === "brace") {
      write(
        style.braceOnOwnLine ? `${style.lineBreak}${margin}${style.indent.repeat(piece.depth ?? 0)}{` : " {",
      );
    } else if (piece.kind === "annotation") {
      if (hasAnnotations()) write("?");
    } else {
      // A new `#if` stands at the left edge, as the formatter has it.
      if (isNewConditional(piece)) pending = "";
      write(piece.text);
      const {
        origin,
        means,
        text: { length },
      } = piece;
      if (origin || means) marks.push({ offset: text.length - length, length, origin, means });
    }
  }
  return { text: text + pending, marks };
}

function isNewConditional(piece: Piece | undefined): boolean {
  return piece?.kind === "text" && !piece.origin && /^#(if|endif)\b/.test(piece.text);
}

function renderPatch(workspace: Workspace, patch: Patch): TextEdit & Rendered {
  const { file, start, end, lines } = patch;
  if (patch.code.length === 0) return { start, end, lines, text: "", marks: [] };
  const style = styleOf(workspace, file);
  const margin = patch.margin ?? indentAt(file.text, start);
  const code: Code = lines
    ? [
        { kind: "text", text: isNewConditional(patch.code[0]) ? "" : margin },
        ...patch.code,
        { kind: "break", depth: undefined, spaces: "" },
      ]
    : patch.code;
  const { text, marks } = render(code, style, margin, () => nullableContextAt(file, start).annotations);
  return { start, end, lines, text: text.endsWith(">") && file.text[end] === "=" ? `${text} ` : text, marks };
}

/** The text edits of each existing file, in source order. */
export function renderPatches(
  workspace: Workspace,
  edits: readonly Edit[],
): Map<SourceFile, (TextEdit & Rendered)[]> {
  const written = editsOfKind(edits, "patch");
  const patches = [...written, ...memberInsertions(workspace, editsOfKind(edits, "add-member"), written)];
  const byFile = [...groupBy(patches, (patch) => patch.file)];
  return new Map(
    byFile.map(([file, own]) => [file, inOrder(own).map((patch) => renderPatch(workspace, patch))]),
  );
}

/** The changes that some patches make, with the blank lines around them still to be settled among their neighbours. */
export function patchedFiles(workspace: Workspace, edits: readonly Edit[]): FileChange[] {
  return [...renderPatches(workspace, edits)].map(([file, rendered]) => ({
    kind: "edit",
    file,
    path: file.path,
    edits: rendered.map(({ start, end, text, lines }) => ({ start, end, text, lines })),
  }));
}
