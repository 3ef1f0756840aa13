// Regenerates docs/codemods.md and docs/reasons.md.
import { writeFileSync } from "node:fs";
import { referenceFiles } from "./reference/files.js";

for (const { path, text } of await referenceFiles()) writeFileSync(path, text);
