import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { referenceFiles } from "../scripts/reference/files.js";

it("keeps the reference pages up to date", async () => {
  for (const { path, text } of await referenceFiles()) {
    expect(readFileSync(path, "utf8") === text, `${path} is stale: run npx tsx scripts/reference.ts`).toBe(
      true,
    );
  }
});
