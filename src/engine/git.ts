import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The top of the git repository that holds a folder. */
export function repositoryFolder(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryFolder(dirname(folder));
}
