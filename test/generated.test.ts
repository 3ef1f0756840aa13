import { expect, it } from "vitest";
import { CODEMODS } from "../codemods/index.js";
import { loadParser } from "../src/syntax/parse.js";
import { describeFailure, runChain } from "./generated/chain.js";
import { findSdk } from "./harness/dotnet.js";

/** scripts/generated.ts runs more of them, and shrinks one that fails. */
const PROGRAMS = 40;

it.skipIf(!findSdk())(
  "keeps generated programs building and printing the same through chains of codemods",
  async () => {
    await loadParser();
    const changedBy = new Set<string>();
    for (let seed = 1; seed <= PROGRAMS; seed++) {
      const { failure, changedBy: names = [] } = (await runChain(seed)) ?? {};
      expect(failure && describeFailure(failure), `seed ${seed}`).toBeUndefined();
      for (const name of names) changedBy.add(name);
    }
    const patterns = CODEMODS.filter(({ family }) => family === "patterns").map(({ name }) => name);
    expect([...changedBy]).toEqual(expect.arrayContaining(patterns));
  },
  300_000,
);
