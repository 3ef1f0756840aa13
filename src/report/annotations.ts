import { isPending, type Change, type Finding, type Severity } from "../engine/plan/plan.js";
import { commandFor } from "./command.js";
import { mainRisks, whyLeftOut } from "./finding-text.js";
import type { Report } from "./report.js";

/** A finding as a code-review tool shows it. */
export interface Annotation {
  readonly finding: Finding;
  readonly severity: Severity;
  /** A sentence each. */
  readonly message: readonly string[];
  readonly change: Change | undefined;
  readonly refusalId: string | undefined;
}

/** Only what `--check` fails on is more than a suggestion. A scan's refusals ask for no action, and are left out. */
export function annotationsOf(report: Report): Annotation[] {
  const changes = report.plan.changes.map((change) => ({
    finding: change,
    severity: isPending(change) ? change.severity : ("suggestion" as const),
    message: [
      `${change.target}: ${change.summary}.`,
      ...change.rationale,
      ...whyLeftOut(change),
      ...mainRisks(change).map(({ id, message }) => `Unsafe (${id}): ${message}`),
      ...(report.command === "scan" ? [`Run: ${commandFor(change, report)}`] : []),
    ],
    change,
    refusalId: undefined,
  }));
  const refusals = (report.command === "scan" ? [] : report.plan.refusals).map((refusal) => ({
    finding: refusal,
    severity: "suggestion" as const,
    message: [`${refusal.target} was refused (${refusal.id}): ${refusal.message}`, refusal.hint],
    change: undefined,
    refusalId: refusal.id,
  }));
  const pasted = (report.plan.unmerged ?? []).flatMap(({ summary, id, message, newCopy }) =>
    newCopy
      ? {
          finding: newCopy,
          severity: "suggestion" as const,
          message: [`Repeated code: ${summary}.`, `No codemod can merge it (${id}): ${message}`],
          change: undefined,
          refusalId: id,
        }
      : [],
  );
  return [...changes, ...refusals, ...pasted];
}
