import type { Program } from "./program.js";

/** Whole lines of a file, counted from 0: a type, a member or a statement, as its indentation shows. */
export interface Block {
  readonly path: string;
  readonly start: number;
  /** The first line after it. */
  readonly end: number;
}

export function blocksOf({ files }: Program): Block[] {
  return Object.entries(files).flatMap(([path, text]) => {
    const lines = text.split("\n");
    return lines.flatMap((line, start) =>
      /^\s*([{}#]|$)/.test(line) ? [] : { path, start, end: endOf(lines, start) },
    );
  });
}

function endOf(lines: readonly string[], start: number): number {
  const indentation = (index: number): number => lines[index]?.search(/\S/) ?? -1;
  const opensAt = (index: number, brace: string): boolean =>
    indentation(index) === indentation(start) && lines[index]?.trim().startsWith(brace) === true;
  if (!opensAt(start + 1, "{")) return start + 1;
  let end = start + 1;
  while (end < lines.length && !opensAt(end, "}")) end++;
  return end + 1;
}

/** A file that is left with no type goes too. */
export function without(program: Program, blocks: readonly Block[]): Program {
  const files = Object.entries(program.files).map(([path, text]): [string, string] => {
    const own = blocks.filter((block) => block.path === path);
    const kept = text
      .split("\n")
      .filter((_, line) => !own.some(({ start, end }) => start <= line && line < end));
    return [path, kept.join("\n").replace(/(?<=\n\n|\{\n)\n+|\n+(?=\n *\})/g, "")];
  });
  const declaresType = ([, text]: [string, string]): boolean =>
    /\b(class|struct|record|interface) /.test(text);
  return { ...program, files: Object.fromEntries(files.filter(declaresType)) };
}
