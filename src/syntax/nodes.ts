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
  // Each is set once, by the constructor. A plain field declaration would set it before that as well.
  declare readonly kind: string;
  declare readonly field: string | undefined;
  declare readonly start: number;
  declare readonly end: number;
  declare readonly parent: Node | undefined;
  declare private readonly source: Source;
  declare private readonly index: number;
  declare private ownText: string | undefined;
  declare private ownChildren: readonly Node[] | undefined;
  declare private ownNamedChildren: readonly Node[] | undefined;

  constructor(source: Source, index: number, parent: Node | undefined) {
    const { tree, excerpt } = source.fragment;
    this.kind = kindAt(tree, index);
    this.field = fieldAt(tree, index);

    this.start = parent ? originOf(excerpt, startAt(tree, index)) : 0;
    this.end = parent ? originOf(excerpt, endAt(tree, index) - 1) + 1 : source.text.length;
    this.parent = parent;
    this.source = source;
    this.index = index;
    this.ownText = undefined;
    this.ownChildren = undefined;
    this.ownNamedChildren = undefined;
  }

  get named(): boolean {
    return isNamedAt(this.source.fragment.tree, this.index);
  }

  get file(): SourceFile {
    return this.source.file;
  }

  get text(): string {
    return (this.ownText ??= readText(this.source, this));
  }

  get children(): readonly Node[] {
    return (this.ownChildren ??= readChildren(this.source, this.index, this));
  }

  get namedChildren(): readonly Node[] {
    return (this.ownNamedChildren ??= namedAmong(this.children));
  }

  get(field: string): Node | undefined {
    const { children } = this;
    for (let at = 0; at < children.length; at++) if (children[at]?.field === field) return children[at];
    return undefined;
  }

  first(kind: string): Node | undefined {
    const { children } = this;
    for (let at = 0; at < children.length; at++) if (children[at]?.kind === kind) return children[at];
    return undefined;
  }

  all(kind: string): Node[] {
    return this.children.filter((child) => child.kind === kind);
  }
}

function namedAmong(children: readonly Node[]): readonly Node[] {
  const named = children.filter(isNamed);
  // `filter` leaves room to grow, which is much in so many small lists.
  return named.length === children.length ? children : named.slice();
}

function isNamed(node: Node): boolean {
  return node.named;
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
  const source = body ? { file, text: own.text, view, fragment: view.parseBody(body) } : own;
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
