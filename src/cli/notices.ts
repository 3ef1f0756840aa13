import type { Plan } from "../engine/plan/plan.js";
import { isRestored } from "../metadata/library.js";
import { printable } from "../report/printable.js";
import { shownPath } from "../workspace/paths.js";
import { tell, type Io } from "./io.js";
import type { Warning } from "../workspace/types.js";

export function tellOfBadFiles(warnings: readonly Warning[], io: Io): void {
  for (const { path, cause } of warnings) {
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
