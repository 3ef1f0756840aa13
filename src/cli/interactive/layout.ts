import stringWidth from "fast-string-width";
import { wrapAnsi } from "fast-wrap-ansi";
import type picocolors from "picocolors";
import { printable } from "../../report/printable.js";

const TAB = "    ";
const GUTTER = "  ";

export type Paint = ReturnType<typeof picocolors.createColors>;

/** What a screen is drawn for. */
export interface Canvas {
  readonly width: number;
  readonly paint: Paint;
}

/** Text from anywhere, as lines that fit. */
export function prose(text: string, width: number): string[] {
  return wrapped(printable(text), width);
}

/** Breaks a printable line between words, and keeps its indent and colours. */
export function wrapped(line: string, width: number): string[] {
  const text = line.replaceAll("\t", TAB);
  if (stringWidth(text) <= width) return [text];
  const indent = /^ {0,8}/.exec(text)?.[0] ?? "";
  const rows = wrapAnsi(text, Math.max(1, width - indent.length), { hard: true }).split("\n");
  return rows.map((row) => indent + row);
}

/** Breaks a printable line of code where the screen ends. What runs over is indented, clear of a diff's marks. */
export function folded(line: string, width: number): string[] {
  const text = line.replaceAll("\t", TAB);
  if (stringWidth(text) <= width) return [text];
  const rows = wrapAnsi(text, Math.max(1, width - TAB.length), { hard: true, trim: false }).split("\n");
  return rows.map((row, index) => (index === 0 ? row : TAB + row));
}

/** Cuts a printable line short. */
export function clipped(line: string, width: number): string {
  const text = line.replaceAll("\t", TAB);
  if (stringWidth(text) <= width) return text;
  const options = { hard: true, trim: false, wordWrap: false };
  return `${wrapAnsi(text, Math.max(1, width - 1), options).split("\n", 1)[0]}…`;
}

/** Two printable texts on one line. The first gives way, so that the second stays whole. */
export function withEnd(start: string, end: string, width: number): string {
  return clipped(start, width - stringWidth(end) - GUTTER.length) + GUTTER + end;
}

/** Cuts a long name in the middle, since names that start alike differ at the end. */
export function shortName(name: string, width: number): string {
  const characters = [...name];
  if (characters.length <= width) return name;
  const head = Math.floor((width - 1) / 2);
  return `${characters.slice(0, head).join("")}…${characters.slice(head + 1 - width).join("")}`;
}

/** Cuts a long path from its start, since its end says more. */
export function shortPath(path: string, width: number): string {
  const parts = path.split("/");
  while (parts.length > 1 && stringWidth(parts.join("/")) > width - 2) parts.shift();
  return stringWidth(path) > width ? `…/${parts.join("/")}` : path;
}

/** A printable line, cut or padded to a width. */
export function cell(line: string, width: number): string {
  const text = clipped(line, width);
  return text + " ".repeat(Math.max(0, width - stringWidth(text)));
}

export function atMost(lines: readonly string[], most: number): string[] {
  return lines.length <= most ? [...lines] : [...lines.slice(0, Math.max(0, most - 1)), "…"];
}

export function columnWidth(width: number, columns: number): number {
  return Math.floor((width - GUTTER.length * (columns - 1)) / columns);
}

/** Columns of one width, unless a narrow one can spare room for a wide one. */
export function sideBySide(columns: readonly (readonly string[])[], width: number): string[] {
  const even = columnWidth(width, columns.length);
  const needs = columns.map((lines) => Math.max(...lines.map((line) => stringWidth(line))));
  const wide = needs.filter((need) => need > even).length;
  const spare = needs.reduce((sum, need) => sum + Math.max(0, even - need), 0);
  const widths = needs.map((need) =>
    wide === 0 ? even : need > even ? even + Math.floor(spare / wide) : need,
  );
  const height = Math.max(...columns.map((lines) => lines.length));
  return Array.from({ length: height }, (_, row) =>
    columns
      .map((lines, column) => cell(lines[row] ?? "", widths[column] ?? even))
      .join(GUTTER)
      .trimEnd(),
  );
}

/** Blocks of lines, with a blank line between each two. */
export function spaced(...blocks: readonly (readonly string[])[]): string[] {
  return blocks.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ["", ...lines] : lines));
}
