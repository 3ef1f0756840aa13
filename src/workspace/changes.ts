import type { Entry } from "./disk.js";
import { isGenerated } from "./file-kinds.js";
import { isWarning, readText } from "./read-text.js";
import type { SourceFile, TextFile, Workspace } from "./types.js";

/** Holds the disk against what was read from it. Generated files do not count, since a build writes them anew. */
export function changeFinder(
  read: readonly TextFile[],
  sources: readonly SourceFile[],
  walked: readonly Entry[],
  walkAgain: () => readonly Entry[],
): Workspace["changedFile"] {
  return (expected = new Set()) => {
    const generated = sources.filter((file) => file.generated && file.offLimits !== "outside-workspace");
    const skipped = new Set([...expected, ...generated.map(({ path }) => path)]);
    const known = new Set(walked.map(({ path }) => path));
    const isNew = ({ path }: Entry): boolean =>
      !known.has(path) && !skipped.has(path) && !isGenerated(path, "");
    return (read.find((file) => !skipped.has(file.path) && hasChanged(file)) ?? walkAgain().find(isNew))
      ?.path;
  };
}

function hasChanged(file: TextFile): boolean {
  const now = readText(file.path, file.encoding.charset);
  return isWarning(now) || now.text !== file.text;
}
