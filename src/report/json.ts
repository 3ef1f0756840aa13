import type { Location, PlannedDiff } from "../engine/plan/plan.js";
import { shownPath } from "../workspace/paths.js";
import type { ReportedChange, ReportedFindings, ReportedLocation } from "./json-shapes.js";
import { diffsOf } from "../engine/plan/prerequisites.js";
import { lineCounts } from "./changed-lines.js";
import { commandFor } from "./command.js";
import { patchOf, patchReport } from "./patch.js";
import { printableJson } from "./printable.js";
import type { Report } from "./report.js";

export function jsonReport(report: Report): string {
  return printableJson({ version: 1, ...findingsOf(report), patch: patchReport(report) });
}

export function findingsOf(report: Report): ReportedFindings {
  const { plan, cwd, applied } = report;
  const at = ({ path, line, column }: Location): ReportedLocation => ({
    file: shownPath(cwd, path),
    line,
    column,
  });
  return {
    changes: plan.changes.map((change) => ({
      id: change.id,
      codemod: change.codemod,
      target: change.target,
      summary: change.summary,
      verdict: change.verdict,
      applied: applied && change.included,
      breaksPublicApi: change.breaksPublicApi,
      location: at(change.location),
      files: change.files.map((path) => shownPath(cwd, path)),
      risks: change.risks.map(({ id, message, location }) => ({ id, message, location: at(location) })),
      copies: change.copies.map(at),
      asksFor: change.asksFor,
      command: commandFor(change, report),
      ...ownPatch(diffsOf(plan, change), report),
    })),
    refusals: plan.refusals.map(({ codemod, target, id, message, hint, location }) => ({
      codemod,
      target,
      id,
      message,
      hint,
      location: at(location),
    })),
    unmerged: plan.unmerged?.map(({ summary, lines, copies, id, message }) => ({
      summary,
      lines,
      copies: copies.map(at),
      id,
      message,
    })),
  };
}

function ownPatch(
  diffs: readonly PlannedDiff[],
  report: Report,
): Pick<ReportedChange, "linesAdded" | "linesRemoved" | "patch"> {
  return { ...lineCounts(diffs), patch: patchOf(diffs, report) };
}
