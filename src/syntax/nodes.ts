import type { SourceFile } from "../workspace/types.js";
import { looksAt, peek, seenWhole } from "../workspace/watch.js";
import {
  childCountAt,
  endAt,
  fieldAt,
  isNamedAt,
  kindAt,
  namedCountAt,
  nextAfter,
  NODE_SIZE,
  startAt,
  type FlatTree,
} from "./flat-tree.js";
import { firstEndingAfter } from "./search.js";
import type { Node } from "./types.js";
import type { View } from "./views.js";

const NO_NODES: readonly Node[] = [];

/** Up to this many children are gone through in turn sooner than they are all made for a search. */
const FEW_CHILDREN = 16;

/** The `compilation_unit` of a view, which spans the whole file. */
export function rootOf(file: SourceFile, view: View): Node {
  return new LazyNode(sourceOf(file, peek(file), view.outline, view), 0, undefined);
}

/** What the nodes of the outline, or of one body, share. */
interface Source {
  readonly tree: FlatTree;
  readonly file: SourceFile;
  readonly text: string;
  /** Set for the outline, whose blocks stand for bodies. */
  readonly view: View | undefined;
  /** Those made so far, by their place in the tree. Most tokens are never asked for. */
  readonly nodes: (Node | undefined)[];
}

function sourceOf(file: SourceFile, text: string, tree: FlatTree, view?: View): Source {
  const nodes = new Array<Node | undefined>(tree.length / NODE_SIZE);
  return { tree, file, text, view, nodes };
}

class LazyNode implements Node {
  // Each is set once, by the constructor. A plain field declaration would set it before that as well.
  declare readonly kind: string;
  declare readonly field: string | undefined;
  declare readonly start: number;
  declare readonly end: number;
  declare readonly parent: Node | undefined;
  declare private source: Source;
  declare private index: number;
  declare private ownText: string | undefined;
  declare private ownChildren: readonly Node[] | undefined;
  declare private ownNamedChildren: readonly Node[] | undefined;

  constructor(source: Source, index: number, parent: Node | undefined) {
    const { tree } = source;
    this.kind = kindAt(tree, index);
    this.field = fieldAt(tree, index);
    this.start = parent ? startAt(tree, index) : 0;
    this.end = parent ? endAt(tree, index) : source.text.length;
    this.parent = parent;
    this.source = source;
    this.index = index;
    this.ownText = undefined;
    this.ownChildren = undefined;
    this.ownNamedChildren = undefined;
  }

  get named(): boolean {
    return isNamedAt(this.source.tree, this.index);
  }

  get file(): SourceFile {
    return this.source.file;
  }

  get text(): string {
    return (this.ownText ??= this.readText());
  }

  get children(): readonly Node[] {
    return (this.ownChildren ??= this.readChildren(false));
  }

  get namedChildren(): readonly Node[] {
    return (this.ownNamedChildren ??= this.readChildren(true));
  }

  get(field: string): Node | undefined {
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    for (let at = this.index + NODE_SIZE; at < end; at = nextAfter(tree, at)) {
      if (fieldAt(tree, at) === field) return this.child(at);
    }
    return undefined;
  }

  first(kind: string): Node | undefined {
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    for (let at = this.index + NODE_SIZE; at < end; at = nextAfter(tree, at)) {
      if (kindAt(tree, at) === kind) return this.child(at);
    }
    return undefined;
  }

  all(kind: string): Node[] {
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    let found: Node[] | undefined;
    for (let at = this.index + NODE_SIZE; at < end; at = nextAfter(tree, at)) {
      if (kindAt(tree, at) !== kind) continue;
      if (found) found.push(this.child(at));
      else found = [this.child(at)];
    }
    return found ?? [];
  }

  childAt(offset: number): Node | undefined {
    const child = this.firstChildEndingAfter(offset);
    return child && child.start <= offset ? child : undefined;
  }

  private firstChildEndingAfter(offset: number): Node | undefined {
    if (this.ownChildren) return this.ownChildren[firstEndingAfter(this.ownChildren, offset)];
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    for (let at = this.index + NODE_SIZE, passed = 0; at < end; at = nextAfter(tree, at)) {
      if (endAt(tree, at) > offset) return this.child(at);
      if (++passed === FEW_CHILDREN) return this.children[firstEndingAfter(this.children, offset)];
    }
    return undefined;
  }

  private child(index: number): Node {
    return (this.source.nodes[index / NODE_SIZE] ??= new LazyNode(this.source, index, this));
  }

  /** The tree that has the children. A block that stands for a body becomes the root of that body's own. */
  private open(): FlatTree {
    if (this.kind === "block" && this.source.view) this.parseBody(this.source.view);
    return this.source.tree;
  }

  private parseBody(view: View): void {
    const body = view.bodies.get(this.index);
    if (!body) return;
    const { file, text } = this.source;
    looksAt(file)?.bodies.push(body.number);
    this.source = sourceOf(file, text, view.parseBody(body));
    this.index = 0;
  }

  private readChildren(onlyNamed: boolean): readonly Node[] {
    const tree = this.open();
    const count = onlyNamed ? namedCountAt(tree, this.index) : childCountAt(tree, this.index);
    if (count === 0) return NO_NODES;
    // An array that is pushed to leaves room to grow, which is much in so many small lists.
    const children = new Array<Node>(count);
    for (let at = this.index + NODE_SIZE, made = 0; made < count; at = nextAfter(tree, at)) {
      if (!onlyNamed || isNamedAt(tree, at)) children[made++] = this.child(at);
    }
    return children;
  }

  private readText(): string {
    const { file, text, view } = this.source;
    const own = text.slice(this.start, this.end);
    const body = this.kind === "block" && view?.bodies.get(this.index);
    if (body) looksAt(file)?.bodies.push(body.number);
    // It may then hold a body that was never parsed, or the comments between declarations.
    return view && !body && /[{};]./s.test(own) ? seenWhole(file, own) : own;
  }
}
