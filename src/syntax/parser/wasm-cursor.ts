import type { Language, Tree } from "web-tree-sitter";
import type { Cursor } from "./cursor.js";

type Operation =
  | "new"
  | "delete"
  | "current_node_type_id"
  | "current_node_is_named"
  | "current_field_id"
  | "start_index"
  | "end_index"
  | "goto_first_child"
  | "goto_next_sibling"
  | "goto_parent";

/** Exports of the WebAssembly module. Each takes a tree, and works on the cursor in the module's transfer buffer. */
export type CursorExports = Record<`_ts_tree_cursor_${Operation}_wasm`, (tree: number) => number>;

/** The library's own cursor copies its state in and out of the buffer at each step, which is most of a walk. */
export class DirectCursor implements Cursor {
  private readonly language: Language;
  /** The address of the tree. */
  private readonly tree: number;

  constructor(
    private readonly runtime: CursorExports,
    tree: Tree,
  ) {
    this.language = tree.language;
    this.tree = Number(Reflect.get(tree, 0));
    // Asking for the root leaves it in the transfer buffer, where a new cursor starts from.
    void tree.rootNode;
    runtime._ts_tree_cursor_new_wasm(this.tree);
  }

  get nodeTypeId(): number {
    return this.runtime._ts_tree_cursor_current_node_type_id_wasm(this.tree);
  }

  get nodeType(): string {
    return this.language.types[this.nodeTypeId] ?? "ERROR";
  }

  get nodeIsNamed(): boolean {
    return this.runtime._ts_tree_cursor_current_node_is_named_wasm(this.tree) === 1;
  }

  get currentFieldId(): number {
    return this.runtime._ts_tree_cursor_current_field_id_wasm(this.tree);
  }

  get currentFieldName(): string | null | undefined {
    return this.language.fields[this.currentFieldId];
  }

  get startIndex(): number {
    return this.runtime._ts_tree_cursor_start_index_wasm(this.tree);
  }

  get endIndex(): number {
    return this.runtime._ts_tree_cursor_end_index_wasm(this.tree);
  }

  gotoFirstChild(): boolean {
    return this.runtime._ts_tree_cursor_goto_first_child_wasm(this.tree) === 1;
  }

  gotoNextSibling(): boolean {
    return this.runtime._ts_tree_cursor_goto_next_sibling_wasm(this.tree) === 1;
  }

  gotoParent(): boolean {
    return this.runtime._ts_tree_cursor_goto_parent_wasm(this.tree) === 1;
  }

  delete(): void {
    this.runtime._ts_tree_cursor_delete_wasm(this.tree);
  }
}
