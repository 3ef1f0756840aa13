import { markdownTable } from "../markdown-table.js";
import type { Job, Row } from "./measure.js";

type Measured = ReadonlyMap<Job, readonly Row[] | Error>;

/** The figures, and then their ratios to each yardstick's. */
export function tablesOf(measured: Measured): string {
  const figures = [...measured].flatMap(([job, rows]) =>
    rows instanceof Error ? [[job.name, "", "", "", rows.message]] : rows.map((row) => figureCells(job, row)),
  );
  const ratios = [...measured.keys()].flatMap((job) => ratioRows(job, measured));
  return [
    markdownTable(["run", "seconds", "CPU seconds", "peak MB", "found"], figures),
    markdownTable(["run", "against", "time", "CPU time", "memory"], ratios),
  ].join("\n\n");
}

function figureCells(job: Job, row: Row): string[] {
  const time = (seconds: number | undefined): string => seconds?.toFixed(seconds < 0.1 ? 3 : 2) ?? "";
  return [
    nameOf(job, row),
    time(row.seconds),
    time(row.cpuSeconds),
    row.megabytes?.toFixed(0) ?? "",
    String(row.found ?? ""),
  ];
}

function ratioRows(job: Job, measured: Measured): string[][] {
  const rowsOf = (each: Job): readonly Row[] => {
    const rows = measured.get(each) ?? [];
    return rows instanceof Error ? [] : rows.filter(({ seconds }) => seconds !== undefined);
  };
  return rowsOf(job).flatMap((ours) =>
    (job.against ?? []).flatMap((yardstick) =>
      rowsOf(yardstick).map((theirs) => [
        nameOf(job, ours),
        yardstick.name,
        ratio(ours.seconds, theirs.seconds) + timesFaster(ours.seconds, theirs.seconds),
        ratio(ours.cpuSeconds, theirs.cpuSeconds),
        ratio(ours.megabytes, theirs.megabytes),
      ]),
    ),
  );
}

function ratio(ours: number | undefined, theirs: number | undefined): string {
  return ours && theirs ? `${(ours / theirs).toFixed(2)} ×` : "";
}

function timesFaster(ours = 0, theirs = 0): string {
  return ours < theirs / 2 ? ` (${(theirs / ours).toFixed(1)} times faster)` : "";
}

function nameOf({ name }: Job, { detail }: Row): string {
  return detail ? `${name}: ${detail}` : name;
}
