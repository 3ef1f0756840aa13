import { groupBy } from "../base/collections.js";
import type { SourceFile, Workspace } from "../workspace/types.js";
import { lineBreakOf } from "./lines.js";
import { memoize } from "../base/memoize.js";

/** How a file is laid out, which new code in it follows. */
export interface Style {
  readonly lineBreak: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly braceOnOwnLine: boolean;
}

/** How many other files are asked when a file is too bare to tell. */
const NEIGHBOURS = 50;

/** What the first line inside a brace adds to the indentation of the brace's line. */
export const indentUnitOf = memoize((file: SourceFile): string | undefined => {
  const first = /^([ \t]*)(?:[^\s/*].*)?\{[ \t]*[\r\n]+\1([ \t]+)\S/m.exec(file.text)?.[2];
  return first?.includes("\t") ? "\t" : first;
});

const lineBreakIn = memoize(({ text }: SourceFile) => lineBreakOf(text));

const braceStyleOf = memoize((file: SourceFile): boolean | undefined => {
  const header = /^[ \t]*(?:\w+ )*(?:class|struct|interface|record) [^{;]*?(\s*)\{[ \t]*[\r\n]/m.exec(
    file.text,
  );
  return header ? /[\r\n]/.test(header[1] ?? "") : undefined;
});

const filesByProject = memoize((workspace: Workspace) =>
  groupBy(workspace.files, ({ projects }) => projects[0]),
);

/** Each part is worked out when it is first needed, which for an edit inside a line is never. */
export function styleOf(workspace: Workspace, file: SourceFile): Style {
  return new FileStyle(workspace, file);
}

class FileStyle implements Style {
  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
  ) {}

  get lineBreak(): string {
    return this.find(lineBreakIn) ?? "\n";
  }

  get indent(): string {
    const { workspace, file } = this;
    return indentUnitOf(file) ?? configuredIndent(workspace, file) ?? this.find(indentUnitOf) ?? "    ";
  }

  get braceOnOwnLine(): boolean {
    return this.find(braceStyleOf) ?? true;
  }

  private find<T>(ask: (each: SourceFile) => T | undefined): T | undefined {
    const own = ask(this.file);
    if (own !== undefined) return own;
    const neighbours = filesByProject(this.workspace).get(this.file.projects[0]) ?? [];
    return neighbours
      .slice(0, NEIGHBOURS)
      .map(ask)
      .find((answer) => answer !== undefined);
  }
}

function configuredIndent(workspace: Workspace, file: SourceFile): string | undefined {
  const settings = workspace.settings(file.path);
  if (settings.get("indent_style") === "tab") return "\t";
  const size = Number(settings.get("indent_size"));
  return Number.isInteger(size) && size > 0 && size <= 16 ? " ".repeat(size) : undefined;
}
