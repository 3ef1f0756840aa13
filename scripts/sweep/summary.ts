import { shellCommand } from "../../src/report/command.js";
import type { Change } from "../built-command.js";
import { markdownTable } from "../markdown-table.js";
import type { Result } from "./trials.js";

const FAULTS_SHOWN = 15;

export function describeResult(result: Result): string {
  const { safe, unsafe, refused } = tally(result);
  const risks = unsafe.flatMap((change) => [...new Set(change.risks.map(({ id }) => id))]);
  return [
    `${result.title}: ${safe.length} safe, ${unsafe.length} unsafe, ${refused.length} refused`,
    ...(risks.length > 0 ? [`  unsafe: ${byFrequency(risks)}`] : []),
    ...(refused.length > 0 ? [`  refused: ${byFrequency(refused)}`] : []),
    ...result.rejected.map((message) => `  rejected: ${message.split("\n")[0]}`),
    ...result.failures.flatMap(({ items, faults }) => [
      ...items.map((command) => `  FAILED: ${shellCommand(command)}`),
      ...faults.slice(0, FAULTS_SHOWN).map((fault) => `    ${fault}`),
      ...(faults.length > FAULTS_SHOWN ? [`    and ${faults.length - FAULTS_SHOWN} more`] : []),
    ]),
  ].join("\n");
}

export function summaryTable(results: readonly Result[], built: boolean): string {
  const rows = results.map((result) => {
    const { safe, unsafe, refused } = tally(result);
    const failures = result.failures.length || (built ? 0 : "not built");
    return [result.title, safe.length, unsafe.length, refused.length, result.linesRemoved, failures];
  });
  return markdownTable(["codemod", "safe", "unsafe", "refused", "net lines removed", "failures"], rows);
}

function tally({ reports }: Result): { safe: Change[]; unsafe: Change[]; refused: string[] } {
  const changes = reports.flatMap((report) => report.changes);
  return {
    safe: changes.filter((change) => change.verdict === "safe"),
    unsafe: changes.filter((change) => change.verdict === "unsafe"),
    refused: reports.flatMap((report) => report.refusals.map(({ id }) => id)),
  };
}

function byFrequency(ids: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
  const commonestFirst = [...counts].sort(([, one], [, other]) => other - one);
  return commonestFirst.map(([id, count]) => `${id} ${count}`).join(", ");
}
