/** A shorter run ends before V8 has optimized much. */
const MIN_CHARACTERS = 250_000;

const MAX_SHORT_RUN_CHARACTERS = 4_000_000;

/**
 * A run spreads its time over thousands of functions. Left alone, Node 20 spends more time on optimizing them than
 * on running them. Later releases have other flags.
 */
export function tuneCompiler(characters: number, endsSoon = true): void {
  if (characters < MIN_CHARACTERS || !process.versions.node.startsWith("20.")) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
  setFlagsFromString("--interrupt-budget=200000");
  if (!endsSoon) return;
  // Nearly all that outlives its first collections stays to the end, so a small heap is left to grow.
  if (characters <= MAX_SHORT_RUN_CHARACTERS) setFlagsFromString("--heap-growing-percent=900");
  // Fresh pages for young objects cost a short run more than the collections that they spare.
  setFlagsFromString(`--semi-space-growth-factor=${characters <= MAX_SHORT_RUN_CHARACTERS ? 1 : 16}`);
}

/** Each edit leaves a model behind, and V8 would let a large heap grow to four times what is live before it collects. */
export function tuneServer(characters: number): void {
  tuneCompiler(characters, false);
  if (characters >= MIN_CHARACTERS)
    process.getBuiltinModule("node:v8").setFlagsFromString("--heap-growing-percent=50");
}
