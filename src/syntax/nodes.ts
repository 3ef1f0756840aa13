import type { SourceFile } from "../workspace/types.js";
import { looksAt, peek, seenWhole } from "../workspace/watch.js";
import { originOf } from "./excerpt.js";
import {
  childCountAt,
  endAt,
  fieldAt,
  isNamedAt,
  kindAt,
  nextAfter,
  NODE_SIZE,
  startAt,
} from "./flat-tree.js";
import type { Node, Span } from "./types.js";
import type { Fragment, View } from "./views.js";

const NO_NODES: readonly Node[] = [];

/** The `compilation_unit` of a view, which spans the whole file. */
export function rootOf(file: SourceFile, view: View): Node {
  return new LazyNode({ file, text: peek(file), view, fragment: view.outline }, 0, undefined);
}

/** What the nodes of one fragment share. */
interface Source {
  readonly file: SourceFile;
  readonly text: string;
  readonly view: View;
  readonly fragment: Fragment;
}

class LazyNode implements Node {
  readonly kind: string;
  readonly field: string | undefined;

  readonly start: number;
  readonly end: number;
  readonly parent: Node | undefined;
  readonly #source: Source;
  readonly #index: number;
  #text: string | undefined;
  #children: readonly Node[] | undefined;
  #namedChildren: readonly Node[] | undefined;

  constructor(source: Source, index: number, parent: Node | undefined) {
    const { tree, excerpt } = source.fragment;
    this.kind = kindAt(tree, index);
    this.field = fieldAt(tree, index);

    this.start = parent ? originOf(excerpt, startAt(tree, index)) : 0;
    this.end = parent ? originOf(excerpt, endAt(tree, index) - 1) + 1 : source.text.length;
    this.parent = parent;
    this.#source = source;
    this.#index = index;
  }

  get named(): boolean {
    return isNamedAt(this.#source.fragment.tree, this.#index);
  }

  get file(): SourceFile {
    return this.#source.file;
  }

  get text(): string {
    return (this.#text ??= readText(this.#source, this));
  }

  get children(): readonly Node[] {
    return (this.#children ??= readChildren(this.#source, this.#index, this));
  }

  get namedChildren(): readonly Node[] {
    // `filter` leaves room to grow, which is much in so many small lists.
    return (this.#namedChildren ??= this.children.filter((child) => child.named).slice());
  }

  get(field: string): Node | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }

  first(kind: string): Node | undefined {
    for (const child of this.children) if (child.kind === kind) return child;
    return undefined;
  }

  all(kind: string): Node[] {
    return this.children.filter((child) => child.kind === kind);
  }
}

function readText({ file, text, view, fragment }: Source, { start, end }: Span): string {
  const own = text.slice(start, end);
  // It may then hold a body that was never parsed, or the comments between declarations.
  return fragment === view.outline && /[{};]./s.test(own) ? seenWhole(file, own) : own;
}

function readChildren(own: Source, index: number, parent: Node): readonly Node[] {
  const { file, view, fragment } = own;
  const body = parent.kind === "block" && fragment === view.outline && view.bodies.get(index);
  if (body) looksAt(file)?.bodies.push(body.number);
  const source = body ? { ...own, fragment: view.parseBody(body) } : own;
  const { tree } = source.fragment;
  const node = body ? 0 : index;
  const count = childCountAt(tree, node);
  if (count === 0) return NO_NODES;
  const children = new Array<Node>(count);
  for (let at = 0, child = node + NODE_SIZE; at < count; at++, child = nextAfter(tree, child)) {
    children[at] = new LazyNode(source, child, parent);
  }
  return children;
}
