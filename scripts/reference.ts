// Regenerates docs/codemods.md and docs/reasons.md.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { referenceFiles } from "./reference/files.js";

for (const { path, text } of await referenceFiles()) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
