import { copyTree, type Parse } from "./cursor.js";

/** Rejects if the optional addon is not installed, or was built for another system. */
export async function loadNative(): Promise<Parse> {
  const { default: Parser } = await import("tree-sitter");
  const { default: grammar } = await import("tree-sitter-c-sharp/bindings/node/index.js");
  const parser = new Parser();
  parser.setLanguage(grammar);

  return (text) => {
    const tree = parser.parse(text);
    return { root: copyTree(tree.walk()), hasError: tree.rootNode.hasError };
  };
}
