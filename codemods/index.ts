import type { Codemod } from "../src/engine/codemod.js";

/** In the order in which they are listed. */
export const CODEMODS: readonly Codemod[] = [];
