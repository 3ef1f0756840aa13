import { syntaxOf } from "../syntax/parse.js";
import type { SourceFile } from "../workspace/types.js";
import { indentAt } from "./lines.js";
import { indentUnitOf } from "./style.js";
import type { Place } from "../syntax/tree/types.js";

/** A type that a name must mean, which need not exist yet. */
export interface TypeName {
  readonly namespace: string;
  /** The containing types, then the type. */
  readonly path: readonly string[];
  readonly arity: number;
}

export interface Origin {
  readonly file: SourceFile;
  readonly start: number;
}

export type Piece =
  | {
      readonly kind: "text";
      readonly text: string;
      /** Where it was copied from, or the name that it stands for. The checker holds it to its meaning there. */
      readonly origin?: Origin;
      /** The checker adds a using or a qualifier if the name would not mean this type. */
      readonly means?: TypeName;
    }
  /** A new line, indented from the code's own margin. A directive at the left edge has no depth. */
  | { readonly kind: "break"; readonly depth: number | undefined; readonly spaces: string }
  /** The `{` of a block, on its own line or not, as the file has it. */
  | { readonly kind: "brace"; readonly depth?: number }
  /** The `?` of a nullable reference type, written only where annotations are on. */
  | { readonly kind: "annotation" };

/** New code, free of any one file's line ends and indentation. It remembers where each part of it came from. */
export type Code = readonly Piece[];

/** A string is plain text, and a place or node is copied. */
export type Fragment = Code | string | Place;

/** Replaces a place. It serves both as an edit of its file and inside a `copy`. */
export interface Patch extends Place {
  readonly kind: "patch";
  readonly code: Code;
  /** As in `TextEdit`. */
  readonly lines?: "tight" | "spaced";
  /** The margin of its lines, where that is not the margin of the line that it starts on. */
  readonly margin?: string;
}

export const NEW_LINE: Code = [{ kind: "break", depth: 0, spaces: "" }];
export const BLANK_LINE: Code = [...NEW_LINE, ...NEW_LINE];

const NO_CODE: Code = [];
const LINE_BREAK = /(\r\n|\r|\n)/;

export function toCode(fragment: Fragment): Code {
  if (typeof fragment !== "string") return "file" in fragment ? copy(fragment) : fragment;
  if (!LINE_BREAK.test(fragment)) return fragment ? [{ kind: "text", text: fragment }] : NO_CODE;
  return fragment
    .split(LINE_BREAK)
    .flatMap((part, index): Code => (index % 2 ? NEW_LINE : part ? [{ kind: "text", text: part }] : []));
}

/** Joins fragments: code`return ${expression};`. */
export function code(texts: TemplateStringsArray, ...fragments: readonly Fragment[]): Code {
  return texts.flatMap((text, index) => [...toCode(text), ...toCode(fragments[index] ?? "")]);
}

/** Puts a separator between the fragments that are not empty. */
export function join(fragments: readonly Fragment[], separator: Fragment): Code {
  const parts = fragments.map(toCode).filter((part) => part.length > 0);
  return parts.flatMap((part, index) => (index ? [...toCode(separator), ...part] : part));
}

/** Moves every line after the first one level in. */
export function indented(fragment: Fragment): Code {
  return deeper(toCode(fragment), 1);
}

function deeper(pieces: Code, levels: number): Piece[] {
  return pieces.map((piece) => {
    if (piece.kind === "brace") return { ...piece, depth: (piece.depth ?? 0) + levels };
    return piece.kind === "break" && piece.depth !== undefined
      ? { ...piece, depth: piece.depth + levels }
      : piece;
  });
}

/** Braces around some lines, to follow a header. */
export function block(content: Fragment): Code {
  const lines = toCode(content);
  return [{ kind: "brace" }, ...(lines.length ? indented(code`\n${lines}`) : []), ...code`\n}`];
}

/** New text that takes the place of a name, as a use or as a declaration. */
export function standingFor(name: Place, text: string): Code {
  return [{ kind: "text", text, origin: { file: name.file, start: name.start } }];
}

export function textOf(fragment: Fragment): string {
  return toCode(fragment)
    .map((piece) =>
      piece.kind === "text" ? piece.text : { break: "\n", brace: " {", annotation: "?" }[piece.kind],
    )
    .join("");
}

export function replace({ file, start, end }: Place, fragment: Fragment, margin?: string): Patch {
  return { kind: "patch", file, start, end, code: toCode(fragment), margin };
}

export function remove(place: Place): Patch {
  return replace(place, "");
}

export function insertBefore({ file, start }: Place, fragment: Fragment): Patch {
  return replace({ file, start, end: start }, fragment);
}

export function insertAfter({ file, end }: Place, fragment: Fragment): Patch {
  return replace({ file, start: end, end }, fragment);
}

/** In source order, with no repeats, which each view gives, and none that lie inside another. */
export function inOrder<P extends Patch>(patches: readonly P[]): P[] {
  const isInsertion = (patch: P): number => Number(patch.start === patch.end);
  const sorted = patches.toSorted(
    (one, other) => one.start - other.start || isInsertion(other) - isInsertion(one) || other.end - one.end,
  );
  const kept: P[] = [];
  let inserted: Set<string> | undefined;
  for (const patch of sorted) {
    const last = kept.at(-1);
    if (last && patch.start < last.end && patch.end <= last.end) continue;
    const key = isInsertion(patch) ? `${patch.start} ${textOf(patch.code)}` : undefined;
    if (key !== undefined && inserted?.has(key)) continue;
    if (last && patch.start < last.end)
      throw new Error(`Two edits of ${patch.file.path} overlap at ${patch.start}.`);
    if (key !== undefined) (inserted ??= new Set()).add(key);
    kept.push(patch);
  }
  return kept;
}

/** Source text with some patches made in it, indented from the margin of its first line or from the one given. */
export function copy(
  place: Place,
  patches: readonly Patch[] = [],
  margin = indentAt(place.file.text, place.start),
): Code {
  const { file } = place;
  const inside = patches.filter(
    (patch) => patch.file === file && place.start <= patch.start && patch.end <= place.end,
  );
  const pieces: Piece[][] = [];
  let at = place.start;
  for (const patch of inOrder(inside)) {
    const { depth = 0 } = lineBreak(file, indentAt(file.text, patch.start), margin, "");
    pieces.push(copyText(file, at, patch.start, margin), deeper(patch.code, depth));
    at = patch.end;
  }
  return [...pieces.flat(), ...copyText(file, at, place.end, margin)];
}

function copyText(file: SourceFile, start: number, end: number, margin: string): Piece[] {
  const pieces: Piece[] = [];
  let at = start;
  const takeUpTo = (offset: number): void => {
    if (at < offset)
      pieces.push({ kind: "text", text: file.text.slice(at, offset), origin: { file, start: at } });
  };
  for (const match of file.text.slice(start, end).matchAll(/(?:\r\n|\r|\n)([ \t]*)/g)) {
    const offset = start + match.index;
    // The lines of a string are its value.
    if (syntaxOf(file).multilineStrings.some((string) => string.start < offset && offset < string.end))
      continue;
    takeUpTo(offset);
    at = offset + match[0].length;
    pieces.push(lineBreak(file, match[1] ?? "", margin, file.text[at] ?? ""));
  }
  takeUpTo(end);
  return pieces;
}

function lineBreak(
  file: SourceFile,
  indentation: string,
  margin: string,
  first: string,
): Extract<Piece, { kind: "break" }> {
  if (first === "#" && indentation === "") return { kind: "break", depth: undefined, spaces: "" };
  const unit = indentUnitOf(file) ?? "    ";
  const width = unit === "\t" ? 4 : unit.length;
  const columns = (space: string): number => space.replaceAll("\t", " ".repeat(width)).length;
  const extra = Math.max(0, columns(indentation) - columns(margin));
  return { kind: "break", depth: Math.floor(extra / width), spaces: " ".repeat(extra % width) };
}

/** Inserts whole lines at the start of a line. */
export function insertLines(
  { file, start }: Origin,
  fragment: Fragment,
  lines: Patch["lines"],
  margin: string,
): Patch {
  return { ...replace({ file, start, end: start }, fragment, margin), lines };
}

/** The same text, with no memory of where it was copied from. */
export function asNewText(code: Code): Code {
  return code.map((piece) => (piece.kind === "text" ? { kind: "text", text: piece.text } : piece));
}
