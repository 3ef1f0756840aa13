import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** For scripts: a folder that lasts as long as the process. */
export function temporaryFolder(purpose: string): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `oop-mod-${purpose}-`)));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
