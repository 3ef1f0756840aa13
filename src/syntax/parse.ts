import type { SourceFile } from "../workspace/types.js";
import { coverBranches } from "./preprocessor/configurations.js";
import { branch } from "./fixups/raw-node.js";
import { isWithin } from "./parser/excerpt.js";
import { childCountAt, flatten } from "./tree/flat-tree.js";
import { lex, type Lexed } from "./lexer/lexer.js";
import { Unreadable } from "./limits.js";
import { rootOf } from "./tree/nodes.js";
import { mentionFinder, spelledName, smallestNodes } from "./tree/occurrences.js";
import { opaque } from "./fixups/opaque.js";
import type { Directive, ParseError, Node, Span, Syntax } from "./tree/types.js";
import { opaqueSpans, viewOf, type View } from "./parser/views.js";
import { firstIndex, uniqueBy } from "../base/collections.js";
import { firstEndingAfter, lastAtMost } from "./binary-search.js";
import { cached, memoize } from "../base/memoize.js";
import { treesOf, type TreeCache } from "./parser/tree-cache.js";
import { ALWAYS, type Condition } from "./preprocessor/conditions.js";

export { loadParser } from "./parser/tree-sitter.js";

interface Configured {
  readonly view: View;
  readonly inactive: readonly number[];
}

interface Reading {
  readonly lexed: Omit<Lexed, "text" | "literals" | "marks">;
  readonly views: readonly [Configured, ...Configured[]];
  readonly unread: readonly Span[];
  readonly fault: ParseError | undefined;
}

const readings = new WeakMap<SourceFile, Reading>();

/** Parses the outline of a file. Its bodies are parsed as they are asked for. */
export const syntaxOf = memoize((file: SourceFile): Syntax => new FileSyntax(file, readingOf(file)));

/** Why the declarations of a file cannot be trusted. It parses no body. */
export function outlineFault(file: SourceFile): ParseError | undefined {
  return readingOf(file).fault;
}

/**
 * The places that do not parse in some view, bodies included, in source order. Given `near`, in source order and
 * not overlapping, it looks only in the bodies that overlap or touch one of those spans.
 */
export function parseFaults(file: SourceFile, near?: readonly Span[]): Span[] {
  return faultsIn(readingOf(file), near);
}

/** How many `parseFaults` a file has, or `Infinity` for an `outlineFault`. Nothing of the parse is kept. */
export function faultCount(file: SourceFile, near?: readonly Span[]): number {
  const reading = read(file);
  return reading.fault ? Infinity : faultsIn(reading, near).length;
}

function faultsIn({ views, unread }: Reading, near: readonly Span[] | undefined): Span[] {
  const spans = views.flatMap(({ view }) => {
    const bodies = [...view.bodies.values()]
      .filter((body) => !near || touchesAny(body, near))
      .map((body) => view.parseBody(body));
    return [view.outline, ...bodies].flatMap(opaqueSpans);
  });
  return uniqueBy([...spans, ...unread], ({ start, end }) => `${start} ${end}`).sort(
    (a, b) => a.start - b.start,
  );
}

/** The `outlineFault` of a file that something has needed to parse. */
export function knownFault(file: SourceFile): ParseError | undefined {
  return readings.get(file)?.fault;
}

function touchesAny({ start, end }: Span, spans: readonly Span[]): boolean {
  const next = spans[firstEndingAfter(spans, start - 1)];
  return next !== undefined && next.start <= end;
}

function readingOf(file: SourceFile): Reading {
  return cached(readings, file, () => read(file));
}

function read({ text, projects }: SourceFile): Reading {
  let lexed: Lexed | undefined;
  try {
    lexed = lex(text);
    return readViews(treesOf(projects[0].caches), lexed);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const views = [{ view: opaqueView([{ start: 0, end: text.length }]), inactive: [] }] as const;
    return {
      lexed: lexed ?? lex(""),
      views,
      unread: [],
      fault: { offset: error.offset, cause: error.reason },
    };
  }
}

function readViews(trees: TreeCache, lexed: Lexed): Reading {
  const { configurations, unread } = coverBranches(lexed);
  const all = configurations.map((each) => ({ view: viewOf(trees, lexed, each), inactive: each.inactive }));
  // A branch that does not parse may be one that no build compiles; it stays opaque, but is not the file's fault.
  const sound = all.find(
    ({ view }) => childCountAt(view.outline, 0) > 0 && opaqueSpans(view.outline).length === 0,
  );
  const first = sound ?? all[0];
  if (!first) throw new Error("A file has at least one configuration.");
  const error = sound ? undefined : all.flatMap(({ view }) => opaqueSpans(view.outline))[0];
  const fault = error && { offset: error.start, cause: "this declaration or statement does not parse" };
  const { comments, directives, multilineStrings, gaps, preprocessor } = lexed;
  return {
    lexed: { comments, directives, multilineStrings, gaps, preprocessor },
    views: [first, ...all.filter((other) => other !== first)],
    unread,
    fault,
  };
}

/** A view that holds nothing but opaque nodes. */
function opaqueView(spans: readonly Span[]): View {
  const nodes = spans.map(({ start, end }) => opaque(start, end));
  const outline = flatten(branch("compilation_unit", nodes), 0);
  return { outline, bodies: new Map(), parseBody: () => outline };
}

class FileSyntax implements Syntax {
  readonly views: Syntax["views"];
  readonly #reading: Reading;
  readonly #unreadRoot: Node | undefined;
  readonly #mentionsOf: (name: string) => readonly number[];

  constructor(
    readonly file: SourceFile,
    reading: Reading,
  ) {
    const [first, ...others] = reading.views;
    this.views = [rootOf(file, first.view), ...others.map(({ view }) => rootOf(file, view))];
    this.#reading = reading;
    this.#unreadRoot = reading.unread.length > 0 ? rootOf(file, opaqueView(reading.unread)) : undefined;
    this.#mentionsOf = mentionFinder(file.text);
  }

  get comments(): readonly Span[] {
    return this.#reading.lexed.comments;
  }

  get directives(): readonly Directive[] {
    return this.#reading.lexed.directives;
  }

  get multilineStrings(): readonly Span[] {
    return this.#reading.lexed.multilineStrings;
  }

  conditionAt(offset: number): Condition | undefined {
    const { sections } = this.#reading.lexed.preprocessor;
    if (sections.length === 1) return undefined;
    const next = firstIndex(sections.length, (index) => (sections[index]?.start ?? 0) > offset);
    const condition = sections[next - 1]?.condition;
    return condition === ALWAYS ? undefined : condition;
  }

  occurrences(name: string, isWanted?: (offset: number) => boolean): Node[] {
    const bare = spelledName(name);
    const { gaps } = this.#reading.lexed;

    const offsets = this.#mentionsOf(bare).filter(
      (offset) => !isWithin(gaps, offset) && (isWanted?.(offset) ?? true),
    );
    if (offsets.length === 0) return [];
    const isMatch = ({ kind, text }: Node): boolean =>
      kind === "opaque" || (kind === "identifier" && spelledName(text) === bare);
    return [...new Set(this.#nodesAtEach(offsets).filter(isMatch))];
  }

  tokensIn(node: Node, name: string): Node[] {
    const all = this.#mentionsOf(name);
    const offsets = all.slice(lastAtMost(all, node.start - 1) + 1, lastAtMost(all, node.end - 1) + 1);
    return smallestNodes(node, offsets).filter(
      (each) => each !== node && each.children.length === 0 && spelledName(each.text) === name,
    );
  }

  nodesAt(offset: number): Node[] {
    return offset >= 0 && offset <= this.views[0].end ? this.#nodesAtEach([offset]) : [];
  }

  #nodesAtEach(offsets: readonly number[]): Node[] {
    const nodes = this.views
      .map((root, index) => {
        const inactive = this.#reading.views[index]?.inactive ?? [];
        const compiled = offsets.filter((offset) => !isWithin(inactive, offset));
        return smallestNodes(root, compiled);
      })
      .reduce((all, more) => all.concat(more));
    const unread = this.#unreadRoot;
    return unread ? nodes.concat(smallestNodes(unread, offsets).filter((node) => node !== unread)) : nodes;
  }
}
