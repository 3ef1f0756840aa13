import { createRequire } from "node:module";
import { dirname } from "node:path";
import { copyTree, type Parse } from "./cursor.js";

/** Rejects if the optional addon is not installed, or was built for another system. */
export async function loadNative(): Promise<Parse> {
  const require = createRequire(import.meta.url);
  const Parser: typeof import("tree-sitter") = require("tree-sitter");
  // The grammar's own entry point does just this, but also loads much that is not needed, and cannot be required.
  const manifest = require.resolve("tree-sitter-c-sharp/package.json");
  const grammar = createRequire(manifest)("node-gyp-build")(dirname(manifest));
  const parser = new Parser();
  // Without node types, the addon skips generating a class for each, which no cursor needs.
  parser.setLanguage({ language: grammar.language, nodeTypeInfo: [] });

  return (text) => {
    const tree = parser.parse(text);
    return { root: copyTree(tree.walk()), hasError: tree.rootNode.hasError };
  };
}
