import type { Location } from "../engine/plan/plan.js";
import { shownPath } from "../workspace/paths.js";
import type { ReportedFindings, ReportedLocation } from "./json-shapes.js";
import { patchReport } from "./patch.js";
import { printableJson } from "./printable.js";
import type { Report } from "./report.js";

export function jsonReport(report: Report): string {
  return printableJson({ version: 1, ...findingsOf(report), patch: patchReport(report) });
}

export function findingsOf({ plan, cwd, applied }: Report): ReportedFindings {
  const at = ({ path, line, column }: Location): ReportedLocation => ({
    file: shownPath(cwd, path),
    line,
    column,
  });
  return {
    changes: plan.changes.map((change) => ({
      codemod: change.codemod,
      target: change.target,
      summary: change.summary,
      verdict: change.verdict,
      applied: applied && change.included,
      breaksPublicApi: change.breaksPublicApi,
      location: at(change.location),
      files: change.files.map((path) => shownPath(cwd, path)),
      risks: change.risks.map(({ id, message, location }) => ({ id, message, location: at(location) })),
    })),
    refusals: plan.refusals.map(({ codemod, target, id, message, hint, location }) => ({
      codemod,
      target,
      id,
      message,
      hint,
      location: at(location),
    })),
  };
}
