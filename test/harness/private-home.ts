import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

// Each test file gets journals and caches of its own, away from the developer's.
const home = mkdtempSync(join(tmpdir(), "oop-mod-home-"));
process.env.OOP_MOD_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
