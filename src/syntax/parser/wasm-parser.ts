import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { Language, Parser, type Tree } from "web-tree-sitter";
import { copyTree, unparsed, type Parse, type Parsed } from "./cursor.js";
import { DirectCursor, type CursorExports } from "./wasm-cursor.js";

/** The part of the WebAssembly API that is used here, which Node's types lack. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: Imports) => object;
};

interface Imports {
  readonly env: { readonly __stack_pointer: { value: number } };
}

interface Runtime {
  readonly exports: CursorExports;
  resetStack(): void;
}

/**
 * The module's own stack is 64 KB, and a long ambiguous chain such as `(a) + (b) + ...` overruns it, which corrupts
 * the heap. With this much, V8's stack runs out first, and that is an exception which can be caught.
 */
const STACK_BYTES = 32 << 20;

const require = createRequire(import.meta.url);

export async function loadWasm(ownsProcess: boolean): Promise<Parse> {
  const runtime = await loadRuntime();
  // The runtime is worth optimising as it gets hot. The grammar's huge lexer is not: that takes longer than a
  // short run does, and the process cannot exit until it is done.
  if (ownsProcess) setFlagsFromString("--liftoff-only");
  const language = await Language.load(require.resolve("tree-sitter-c-sharp/tree-sitter-c_sharp.wasm"));
  let parser = new Parser().setLanguage(language);

  return (text) => {
    try {
      const tree = parser.parse(text);
      return tree ? takeTree(tree, runtime) : unparsed(text);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      runtime?.resetStack();
      parser = new Parser().setLanguage(language);
      return unparsed(text);
    }
  };
}

/** Gives nothing if a program that uses us as a library has already started web-tree-sitter itself. */
async function loadRuntime(): Promise<Runtime | undefined> {
  let stackPointer: { value: number } | undefined;
  const options = {
    instantiateWasm(imports: Imports, receive: (instance: object, module: object) => void): void {
      const module = new WebAssembly.Module(
        readFileSync(require.resolve("web-tree-sitter/web-tree-sitter.wasm")),
      );
      stackPointer = imports.env.__stack_pointer;
      receive(new WebAssembly.Instance(module, imports), module);
    },
  };
  await Parser.init(options);
  if (!stackPointer) return undefined;
  const pointer = stackPointer;
  // Emscripten adds the module's exports to the options that it is given.
  const exports = options as typeof options & CursorExports & { _malloc(bytes: number): number };
  const top = (exports._malloc(STACK_BYTES) + STACK_BYTES) & ~15;
  pointer.value = top;
  return { exports, resetStack: () => void (pointer.value = top) };
}

function takeTree(tree: Tree, runtime: Runtime | undefined): Parsed {
  const { hasError } = tree.rootNode;
  const cursor = runtime ? new DirectCursor(runtime.exports, tree) : tree.walk();
  const root = copyTree(cursor);
  cursor.delete();
  tree.delete();
  return { root, hasError };
}
