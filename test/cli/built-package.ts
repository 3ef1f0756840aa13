import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** The package, built from today's source into a folder that lasts for one test file. */
export function builtPackage({ types = false } = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "oop-mod-package-")));
  beforeAll(() => {
    for (const name of ["data", "node_modules"])
      symlinkSync(join(CHECKOUT, name), join(folder, name), "junction");
    for (const name of ["package.json", "examples/library.js"])
      cpSync(join(CHECKOUT, name), join(folder, name));
    execFileSync(process.execPath, [
      join(CHECKOUT, "scripts/build.js"),
      "--out",
      folder,
      ...(types ? [] : ["--fast"]),
    ]);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return { folder, bin: join(folder, "dist/oop-mod.cjs") };
}
