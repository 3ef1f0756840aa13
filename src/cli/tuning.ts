/** A shorter run ends before V8 has optimized much. */
const MIN_CHARACTERS = 250_000;

/**
 * A run spreads its time over thousands of functions. Left alone, Node 20 spends more time on optimizing them than
 * on running them, and takes the core that a worker could use. The flags differ in later releases.
 */
export function tuneCompiler(characters: number): void {
  if (characters < MIN_CHARACTERS || !process.versions.node.startsWith("20.")) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  setFlagsFromString("--interrupt-budget=500000");
}
