import { counted } from "./printable.js";
import type { Report } from "./report.js";

/** "2 changes to 3 files, 1 unsafe change left out, 4 refusals." */
export function totals({ plan, applied }: Pick<Report, "plan" | "applied">): string {
  const included = plan.changes.filter((change) => change.included).length;
  const risky = plan.changes.filter((change) => !change.included && change.verdict === "unsafe").length;
  const made = `${counted(included, "change")} to ${counted(plan.diffs.length, "file")}`;
  const parts = [included === 0 ? "No changes" : applied ? `Applied ${made}` : made];
  if (risky > 0)
    parts.push(`${counted(risky, "unsafe change")} left out (--unsafe takes ${risky > 1 ? "them" : "it"})`);
  if (plan.refusals.length > 0) parts.push(counted(plan.refusals.length, "refusal"));
  return `${parts.join(", ")}.`;
}
