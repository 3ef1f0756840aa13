import { openDisk } from "../workspace/disk.js";
import { gitRootOf } from "../workspace/git-ignore.js";

/** The top of the git repository that holds a folder. */
export function repositoryFolder(folder: string): string | undefined {
  return gitRootOf(openDisk(), folder);
}
