import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** From the top down. A folder imports only from the rows below its own. */
const LAYERS = [
  ["src/cli"],
  ["src/report", "src/lsp"],
  ["codemods", "src/engine"],
  ["src/kit"],
  ["src/moves"],
  ["src/check"],
  ["src/edit"],
  ["src/model"],
  ["src/syntax", "src/metadata"],
  ["src/workspace"],
  ["src/base"],
];

const TREE_SITTER = {
  regex: "^(web-)?tree-sitter",
  message: "Only src/syntax knows tree-sitter.",
};

const INPUT_AND_OUTPUT = {
  regex: "^(node:)?(fs|child_process|net|https?|os|process|readline|tty|worker_threads)(/|$)",
  message: "A codemod describes edits and does no I/O.",
};

function upwardImports(folder) {
  const row = LAYERS.findIndex((layer) => layer.includes(folder));
  const others = LAYERS.slice(0, row + 1)
    .flat()
    .filter((other) => other !== folder);
  return others.map((other) => ({
    regex: `^(\\.\\./)+(src/)?${other.replace("src/", "")}/`,
    message: `Imports point downward: ${folder} must not know ${other}.`,
  }));
}

function layerRules(folder) {
  const patterns = upwardImports(folder);
  if (folder !== "src/syntax") patterns.push(TREE_SITTER);
  if (folder === "codemods") patterns.push(INPUT_AND_OUTPUT);
  const dynamicImports = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\x2f")}/]`,
    message,
  }));
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamicImports],
      "no-restricted-globals": ["error", ...(folder === "codemods" ? ["process", "fetch"] : [])],
      "no-console": folder === "src/cli" ? "off" : "error",
    },
  };
}

export default defineConfig(
  globalIgnores(["dist", "data", "fixtures"]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,codemods,editors,scripts}/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  LAYERS.flat().map(layerRules),
  // The registry adapts the codemods that are written on the public kit, and those import nothing else.
  { files: ["codemods/index.ts"], rules: { "no-restricted-imports": "off" } },
  {
    files: ["codemods/make-sealed/*.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex: "^(?!.*/kit/public\\.js$)" }] }] },
  },
);
