import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { Language, Parser } from "web-tree-sitter";
import { copyTree, type Cursor, type Parse } from "./cursor.js";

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
type Runtime = Record<`_ts_tree_cursor_${Operation}_wasm`, (tree: number) => number>;

export async function loadWasm(): Promise<Parse> {
  // Emscripten adds the module's exports to the options that it is given.
  const runtime = {};
  await Parser.init(runtime);
  // The runtime above is worth optimising as it gets hot. The grammar's huge lexer is not: that takes longer
  // than a short run does, and the process cannot exit until it is done.
  setFlagsFromString("--liftoff-only");
  const path = createRequire(import.meta.url).resolve("tree-sitter-c-sharp/tree-sitter-c_sharp.wasm");
  const language = await Language.load(path);
  const parser = new Parser().setLanguage(language);

  return (text) => {
    const tree = parser.parse(text);
    if (!tree) throw new Error("tree-sitter returned no tree.");
    const { hasError } = tree.rootNode;
    // Asking for the root leaves it in the transfer buffer, where a new cursor starts from.
    const cursor = new DirectCursor(
      runtime as Runtime,
      language,
      Reflect.get(tree.rootNode.tree, 0) as number,
    );
    const root = copyTree(cursor);
    cursor.delete();
    tree.delete();
    return { root, hasError };
  };
}

/** The library's own cursor copies its state in and out of the buffer at each step, which is most of a walk. */
class DirectCursor implements Cursor {
  constructor(
    private readonly runtime: Runtime,
    private readonly language: Language,
    private readonly tree: number,
  ) {
    runtime._ts_tree_cursor_new_wasm(tree);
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
