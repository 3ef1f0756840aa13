import { UserError } from "../../base/user-error.js";
import type { Parse, Parsed } from "./cursor.js";
import { loadNative } from "./native-parser.js";

/**
 * The addon starts sooner, but keeps every tree until the event loop turns: up to some 15 bytes for each character
 * of a workspace. WebAssembly frees each tree at once, and is no slower once it is warm.
 */
const MAX_NATIVE_CHARACTERS = 2_000_000;

// An addon or a WebAssembly module is loaded once for each process. It keeps nothing of what it has parsed.
let loading: Promise<Parse> | undefined;
let parse: Parse | undefined;

/**
 * Loads whichever parser is faster for a workspace with this many characters of C#. Call it before a file is parsed.
 * V8's flags are left alone unless the process is ours.
 */
export async function loadParser(characters = Infinity, ownsProcess = false): Promise<void> {
  // Calls that overlap share one load: starting WebAssembly twice corrupts its memory.
  loading ??= load(process.env.OOP_MOD_PARSER ?? "", characters, ownsProcess);
  try {
    parse = await loading;
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** Parses a compilation unit into plain data, and lets the tree go. */
export function runParser(text: string): Parsed {
  if (!parse) throw new Error("loadParser() must finish before a file is parsed.");
  return parse(text);
}

async function load(choice: string, characters: number, ownsProcess: boolean): Promise<Parse> {
  const loadWasm = async (): Promise<Parse> => (await import("./wasm-parser.js")).loadWasm(ownsProcess);
  if (choice === "native") return loadNative().catch(explainMissingAddon);
  if (choice === "wasm") return loadWasm();
  if (choice !== "") {
    throw new UserError(`OOP_MOD_PARSER is "${choice}".`, 'Set it to "native" or "wasm", or unset it.');
  }
  if (characters <= MAX_NATIVE_CHARACTERS) return loadNative().catch(loadWasm);
  // WebAssembly is missing under `--jitless`, and cannot reserve its memory under a low `ulimit -v`.
  return loadWasm().catch((error: unknown) => loadNative().catch(() => Promise.reject(error)));
}

function explainMissingAddon(error: unknown): never {
  const cause = error instanceof Error ? error.message.split("\n")[0] : String(error);
  throw new UserError(
    `OOP_MOD_PARSER is "native", but the tree-sitter addon did not load: ${cause}`,
    "Unset OOP_MOD_PARSER to use the WebAssembly parser.",
  );
}
