import { EMPTY } from "../../base/collections.js";
import type { Project, SourceFile } from "../../workspace/types.js";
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
import type { Node } from "./types.js";
import type { View } from "../parser/views.js";
import { firstEndingAfter } from "../binary-search.js";
import type { Field, Kind } from "./kinds.js";

/** Up to this many children are gone through in turn sooner than they are all made for a search. */
const FEW_CHILDREN = 16;

/** The `compilation_unit` of a view, which spans the whole file. */
export function rootOf(file: SourceFile, view: View): Node {
  return new LazyNode(sourceOf(file, view.outline, view), 0, undefined);
}

/** What the nodes of the outline, or of one body, share. */
interface Source {
  readonly tree: FlatTree;
  readonly file: SourceFile;
  /** Set for the outline, whose blocks stand for bodies. */
  readonly view: View | undefined;
  /** Those made so far, by their place in the tree. Most tokens are never asked for. */
  readonly nodes: (Node | undefined)[];
}

function sourceOf(file: SourceFile, tree: FlatTree, view?: View): Source {
  const nodes = new Array<Node | undefined>(tree.length / NODE_SIZE);
  return { tree, file, view, nodes };
}

class LazyNode implements Node {
  // Each is set once, by the constructor. A plain field declaration would set it before that as well.
  declare readonly kind: Kind;
  declare readonly field: Field | undefined;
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
    this.end = parent ? endAt(tree, index) : source.file.text.length;
    this.parent = parent;
    this.source = source;
    this.index = index;
    this.ownText = undefined;
    this.ownChildren = undefined;
    this.ownNamedChildren = undefined;
  }

  get project(): Project {
    return this.file.projects[0];
  }

  get named(): boolean {
    return isNamedAt(this.source.tree, this.index);
  }

  get file(): SourceFile {
    return this.source.file;
  }

  get text(): string {
    return (this.ownText ??= this.source.file.text.slice(this.start, this.end));
  }

  get children(): readonly Node[] {
    return (this.ownChildren ??= this.readChildren(false));
  }

  get namedChildren(): readonly Node[] {
    return (this.ownNamedChildren ??= this.readChildren(true));
  }

  get(field: Field): Node | undefined {
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    for (let at = this.index + NODE_SIZE; at < end; at = nextAfter(tree, at)) {
      if (fieldAt(tree, at) === field) return this.child(at);
    }
    return undefined;
  }

  first(kind: Kind): Node | undefined {
    const tree = this.open();
    const end = nextAfter(tree, this.index);
    for (let at = this.index + NODE_SIZE; at < end; at = nextAfter(tree, at)) {
      if (kindAt(tree, at) === kind) return this.child(at);
    }
    return undefined;
  }

  all(kind: Kind): Node[] {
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
    this.source = sourceOf(this.source.file, view.parseBody(body));
    this.index = 0;
  }

  private readChildren(onlyNamed: boolean): readonly Node[] {
    const tree = this.open();
    const count = onlyNamed ? namedCountAt(tree, this.index) : childCountAt(tree, this.index);
    if (count === 0) return EMPTY;
    // An array that is pushed to leaves room to grow, which is much in so many small lists.
    const children = new Array<Node>(count);
    for (let at = this.index + NODE_SIZE, made = 0; made < count; at = nextAfter(tree, at)) {
      if (!onlyNamed || isNamedAt(tree, at)) children[made++] = this.child(at);
    }
    return children;
  }
}
