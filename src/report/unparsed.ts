import { resolve } from "node:path";
import { knownFault, outlineFault } from "../syntax/parse.js";
import { listed } from "../kit/outcomes.js";
import { locationAt } from "../engine/lines.js";
import { shownPath } from "../workspace/paths.js";
import type { Report } from "./report.js";
import { printable } from "./printable.js";

/** The closing line for the target files that do not parse. Only one that was named is parsed just to tell. */
export function unparsedLines({ plan, scope, cwd }: Report): string[] {
  const { files, workspace } = plan.models.before;
  const named = new Set(scope.paths.map((path) => resolve(cwd, path)));
  const places = files.flatMap((file) => {
    const fault = named.has(file.path) ? outlineFault(file) : knownFault(file);
    return fault && workspace.isTarget(file.path) && !file.generated
      ? `${shownPath(cwd, file.path)} (line ${locationAt(file, fault.offset).line})`
      : [];
  });
  if (places.length === 0) return [];
  return [
    printable(
      `${listed(places)} ${places.length > 1 ? "do" : "does"} not parse, so nothing can be changed there.`,
    ),
  ];
}
