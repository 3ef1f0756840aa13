import type { Script } from "node:vm";

// The command is built as one script, since V8 can keep the bytecode of a script but not of ES modules. Compiling
// takes most of a short run. Importing a built-in module would load all its lazy parts, so none is imported here.
const { readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const vm = process.getBuiltinModule("node:vm");

const SOURCE = new URL("bundle.cjs", import.meta.url);
/** Bytecode fits only the Node that made it. Any other compiles the source. */
const BYTECODE = new URL(
  `bundle-${process.version}-${process.platform}-${process.arch}.bin`,
  import.meta.url,
);

/** The build keeps the source to ASCII, which needs no decoding. */
export function compileBundle(bytecode?: Buffer): Script {
  return new vm.Script(readFileSync(SOURCE, "latin1"), { filename: SOURCE.href, cachedData: bytecode });
}

export function runBundle(script: Script): void {
  script.runInThisContext()(createRequire(SOURCE), SOURCE.href);
}

export function storedBytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

/** It holds the functions that have run so far. */
export function storeBytecode(script: Script): void {
  writeFileSync(BYTECODE, script.createCachedData());
}
