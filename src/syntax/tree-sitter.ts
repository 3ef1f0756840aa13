import { UserError } from "../workspace/user-error.js";
import type { Parse, Parsed } from "./cursor.js";
import { loadNative } from "./native-parser.js";

let parse: Parse | undefined;

/** Loads tree-sitter. Call it once, before anything else in this folder. */
export async function loadParser(): Promise<void> {
  parse ??= await load(process.env.OOP_MOD_PARSER ?? "");
}

/** Parses a compilation unit into plain data, and lets the tree go. */
export function runParser(text: string): Parsed {
  if (!parse) throw new Error("loadParser() must finish before a file is parsed.");
  return parse(text);
}

/**
 * WebAssembly comes first. It is as fast as the addon once the tree is copied out, and it frees each tree at once,
 * where the addon keeps them all until the event loop turns.
 */
async function load(choice: string): Promise<Parse> {
  if (choice === "native") return loadNative().catch(explainMissingAddon);
  if (choice !== "wasm" && choice !== "") {
    throw new UserError(`OOP_MOD_PARSER is "${choice}".`, 'Set it to "native" or "wasm", or unset it.');
  }
  const wasm = import("./wasm-parser.js").then(({ loadWasm }) => loadWasm());
  if (choice === "wasm") return wasm;
  // WebAssembly is missing under `--jitless`, and cannot reserve its memory under a low `ulimit -v`.
  return wasm.catch((error: unknown) => loadNative().catch(() => Promise.reject(error)));
}

function explainMissingAddon(error: unknown): never {
  const cause = error instanceof Error ? error.message.split("\n")[0] : String(error);
  throw new UserError(
    `OOP_MOD_PARSER is "native", but the tree-sitter addon did not load: ${cause}`,
    "Unset OOP_MOD_PARSER to use the WebAssembly parser.",
  );
}
