import type { SourceFile } from "../workspace/types.js";
import { originOf } from "./excerpt.js";
import { childrenAt, endAt, fieldAt, isNamedAt, kindAt, startAt } from "./flat-tree.js";
import type { Node } from "./types.js";
import type { Fragment, View } from "./views.js";

const NO_NODES: readonly Node[] = [];

/** The `compilation_unit` of a view, which spans the whole file. */
export function rootOf(file: SourceFile, view: View): Node {
  return new LazyNode({ file, view, fragment: view.outline }, 0, undefined);
}

/** What the nodes of one fragment share. */
interface Source {
  readonly file: SourceFile;
  readonly view: View;
  readonly fragment: Fragment;
}

class LazyNode implements Node {
  readonly kind: string;
  readonly field: string | undefined;
  readonly named: boolean;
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
    this.named = isNamedAt(tree, index);
    this.start = parent ? originOf(excerpt, startAt(tree, index)) : 0;
    this.end = parent ? originOf(excerpt, endAt(tree, index) - 1) + 1 : source.file.text.length;
    this.parent = parent;
    this.#source = source;
    this.#index = index;
  }

  get file(): SourceFile {
    return this.#source.file;
  }

  get text(): string {
    return (this.#text ??= this.#source.file.text.slice(this.start, this.end));
  }

  get children(): readonly Node[] {
    return (this.#children ??= this.#readChildren());
  }

  get namedChildren(): readonly Node[] {
    return (this.#namedChildren ??= this.children.filter((child) => child.named));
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

  #readChildren(): readonly Node[] {
    const { file, view, fragment } = this.#source;
    const body = this.kind === "block" && fragment === view.outline && view.bodies.get(this.#index);
    const source = body ? { file, view, fragment: view.parseBody(body) } : this.#source;
    const indexes = childrenAt(source.fragment.tree, body ? 0 : this.#index);
    return indexes.length === 0 ? NO_NODES : indexes.map((index) => new LazyNode(source, index, this));
  }
}
