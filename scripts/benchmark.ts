import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { Command } from "commander";
import { temporaryFolder } from "../test/harness/temporary-folder.js";
import { writeTree } from "../test/harness/tree.js";
import { SHAPES, type Shape } from "./benchmark/generate.js";
import { afterEdit, bareParse, cold, firstInterface, onLoneFile, peers } from "./benchmark/jobs.js";
import { measureAll, type Job, type Measurement } from "./benchmark/measure.js";
import { requireBuild } from "./built-command.js";
import { markdownTable } from "./markdown-table.js";
import { scratchCopy, sourceFiles } from "./scratch-copy.js";
import { wholeNumber } from "./whole-number.js";

interface Options {
  readonly generate?: number;
  readonly scaling?: boolean;
  readonly runs: number;
  readonly only: RegExp;
  readonly type?: readonly string[];
  readonly peers: boolean;
  readonly roslynator?: string;
}

/** A job and its yardsticks. */
interface Comparison {
  readonly job: Job;
  readonly against: readonly Job[];
}

const SCALING: readonly { shape: Shape; size: number; command: string }[] = [
  { shape: "files", size: 2000, command: "scan" },
  { shape: "implementers", size: 200, command: "interface-to-abstract" },
  { shape: "fields", size: 500, command: "field-to-property" },
];

const program = new Command("benchmark")
  .description(
    "Times the built oop-mod, the bare parse and the installed peers as whole processes, on a copy.",
  )
  .argument("[folder]")
  .option("--generate <files>", "use a generated solution of this many files", wholeNumber)
  .option("--scaling", "compare generated inputs with others ten times their size")
  .option("--runs <count>", "timings to take the median of", wholeNumber, 3)
  .option(
    "--only <pattern>",
    "only the rows whose names match, and their yardsticks",
    (text) => new RegExp(text),
    /./,
  )
  .option(
    "--type <interfaces...>",
    "each to name in a row of its own; by default the first that can be converted",
  )
  .option("--no-peers", "leave out dotnet format, Roslynator and ast-grep")
  .option(
    "--roslynator <folder>",
    "also time the roslynator tool, with the analyzer assemblies in this folder",
  )
  .action(benchmark);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

function benchmark(original: string | undefined, options: Options): void {
  if ([original, options.generate, options.scaling].filter(Boolean).length !== 1) {
    throw new Error("Give one of a folder, --generate and --scaling.");
  }
  requireBuild();
  process.env.OOP_MOD_HOME = temporaryFolder("home");
  console.log(
    `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}, median of ${options.runs}`,
  );
  const folder = original ? scratchCopy(original) : options.generate && generated("files", options.generate);
  const all = folder ? speedComparisons(folder, options) : scalingComparisons(options);
  const comparisons = all.filter(({ job }) => options.only.test(job.name));
  if (comparisons.length === 0) throw new Error(`No row's name matches ${options.only}.`);

  const jobs = new Set(comparisons.flatMap(({ job, against }) => [...against, job]));
  const measured = measureAll([...jobs], options.runs);
  const timings = [...measured].map(([name, measurement]) => [name, ...timingCells(measurement)]);
  const ratios = comparisons.flatMap((comparison) => ratioRows(comparison, measured));
  console.log(`\n${markdownTable(["run", "seconds", "peak MB", "found"], timings)}`);
  console.log(`\n${markdownTable(["run", "against", "time", "memory"], ratios)}`);
  if ([...measured.values()].some(({ kind }) => kind === "failed")) process.exitCode = 1;
}

function speedComparisons(folder: string, options: Options): Comparison[] {
  const files = sourceFiles(folder);
  if (files.length === 0) throw new Error("The folder holds no C# file.");
  // The runs edit files spread over the folder.
  const edited = Array.from(
    { length: options.runs },
    (_, run) => files[Math.floor((files.length * (run + 0.5)) / options.runs)] ?? "",
  );
  const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  console.log(`${files.length} files, ${megabytes.toFixed(1)} MB`);

  const parse = bareParse("the bare parse", files);
  const node: Job = { name: "node -e 0", cwd: folder, command: [process.execPath, "-e", "0"] };
  const others = options.peers ? peers(folder, options.roslynator && resolve(options.roslynator)) : [];
  const coldRun = (...args: string[]): Job => cold(`${args.join(" ")}, cold`, folder, args);
  const coldAndWarm = (command: string): Job[] => [
    coldRun(command),
    afterEdit(`${command}, after a new class`, folder, [command], edited),
  ];
  const types = options.type ?? [firstInterface(folder) ?? []].flat();
  const previews = [
    ...coldAndWarm("scan"),
    coldRun("field-to-property"),
    coldRun("interface-to-abstract"),
    ...types.map((type) => coldRun("interface-to-abstract", "--type", type)),
  ];
  return [
    ...coldAndWarm("auto-property").map((job) => ({ job, against: [parse, ...others] })),
    ...previews.map((job) => ({ job, against: [parse] })),
    { job: onLoneFile("interface-to-abstract on a lone file"), against: [node] },
  ];
}

function scalingComparisons({ only }: Options): Comparison[] {
  return SCALING.flatMap(({ shape, size, command }) => {
    const nameAt = (count: number): string => `${command}, ${count} ${shape}`;
    const jobAt = (count: number): Job => cold(nameAt(count), generated(shape, count), [command]);
    return only.test(nameAt(size * 10)) ? { job: jobAt(size * 10), against: [jobAt(size)] } : [];
  });
}

function generated(shape: Shape, size: number): string {
  const folder = temporaryFolder("generated");
  writeTree(folder, SHAPES[shape](size));
  execFileSync("git", ["init", "-q"], { cwd: folder });
  return folder;
}

function timingCells(measurement: Measurement): (string | number)[] {
  if (measurement.kind === "failed") return ["", "", measurement.why];
  return [measurement.seconds.toFixed(2), measurement.megabytes?.toFixed(0) ?? "", measurement.found ?? ""];
}

function ratioRows({ job, against }: Comparison, measured: ReadonlyMap<string, Measurement>): string[][] {
  return against.flatMap((yardstick) => {
    const [ours, theirs] = [measured.get(job.name), measured.get(yardstick.name)];
    if (ours?.kind !== "timed" || theirs?.kind !== "timed") return [];
    const ratio = ours.seconds / theirs.seconds;
    const time = `${ratio.toFixed(2)} ×${ratio < 0.5 ? ` (${(1 / ratio).toFixed(1)} times faster)` : ""}`;
    const memory =
      ours.megabytes && theirs.megabytes ? `${(ours.megabytes / theirs.megabytes).toFixed(2)} ×` : "";
    return [[job.name, yardstick.name, time, memory]];
  });
}
