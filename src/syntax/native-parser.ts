import { createRequire } from "node:module";
import { copyTree, type Parse } from "./cursor.js";

/** Rejects if the optional addon is not installed, or was built for another system. */
export async function loadNative(): Promise<Parse> {
  // Importing a CommonJS package makes Node scan it for exports first, which is slower.
  const Parser: typeof import("tree-sitter") = createRequire(import.meta.url)("tree-sitter");
  const { default: grammar } = await import("tree-sitter-c-sharp/bindings/node/index.js");
  const parser = new Parser();
  // Without node types, the addon skips generating a class for each, which no cursor needs.
  parser.setLanguage({ language: grammar.language, nodeTypeInfo: [] });

  return (text) => {
    const tree = parser.parse(text);
    return { root: copyTree(tree.walk()), hasError: tree.rootNode.hasError };
  };
}
