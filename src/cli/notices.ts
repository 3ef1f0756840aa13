import { locationAt } from "../engine/lines.js";
import type { Plan } from "../engine/plan.js";
import { isRestored } from "../metadata/library.js";
import type { Model } from "../model/model.js";
import { printable } from "../report/printable.js";
import { faultsSeen } from "../syntax/parse.js";
import { shownPath } from "../workspace/paths.js";
import { tell, type Io } from "./io.js";

/** Call it after planning: a file is known not to parse only once something has needed it. */
export function tellOfBadFiles(model: Model, io: Io): void {
  const faults = faultsSeen()
    .filter(({ file }) => model.fileAt(file.path) === file)
    .map(({ file, offset, cause }) => ({
      path: file.path,
      cause: `line ${locationAt(file, offset).line}: ${cause}`,
    }));
  for (const { path, cause } of [...model.workspace.warnings, ...faults]) {
    tell(io, printable(`warning: ${shownPath(io.cwd, path)}: ${cause}`));
  }
}

/** After a restore, the packages' types can be read and need no longer be doubted. */
export function tellOfRestore({ changes, models }: Plan, io: Io): void {
  const doubts = changes.flatMap(({ included, risks }) =>
    included ? [] : risks.filter(({ hint }) => /\brestore\b/i.test(hint)),
  );
  const projects = doubts.flatMap(({ location }) => models.before.fileAt(location.path)?.projects ?? []);
  const project = projects.find((each) => !isRestored(each));
  if (!project) return;
  const name = printable(shownPath(io.cwd, project.path));
  tell(
    io,
    `note: The packages of ${name} could not be read. Run dotnet restore, and some unsafe changes may turn safe.`,
  );
}
