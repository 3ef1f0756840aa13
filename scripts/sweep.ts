import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { CODEMODS } from "../codemods/index.js";
import { temporaryFolder } from "../test/harness/temporary-folder.js";
import { requireBuild } from "./built-command.js";
import { scratchCopy, sourceFiles } from "./scratch-copy.js";
import { checkHealth, deterioration, errorsOf } from "./sweep/health.js";
import { outlineTypes, type TypeOutline } from "./sweep/outline.js";
import { sampleArguments, type Arguments } from "./sweep/samples.js";
import { takeSnapshot } from "./sweep/snapshot.js";
import { describeResult, summaryTable } from "./sweep/summary.js";
import { tryFinder, trySamples, type Bench, type Result } from "./sweep/trials.js";
import { wholeNumber } from "./whole-number.js";

interface Options {
  readonly build?: string;
  readonly test?: string;
  readonly only?: string;
  readonly seed: string;
  readonly samples: number;
  readonly variants?: boolean;
  readonly together?: boolean;
  readonly maxFailures: number;
  readonly out?: string;
}

/** Flags that change what a codemod finds or writes. */
const VARIANTS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  "interface-to-abstract": [["--replace"]],
  "field-to-property": [["--static", "--protected", "--pascal-case"]],
  "auto-property": [["--field-keyword"]],
};

const program = new Command("sweep")
  .description("Runs the built oop-mod over a copy of a folder, and finds the safe changes that break it.")
  .argument("<folder>")
  .option("--build <command>", "run by the shell in the copy; without it the changes are only counted")
  .option("--test <command>", "run after each build that passes")
  .option("--only <names>", "codemods, or scan, with commas between")
  .option("--seed <text>", "chooses the sampled types", "1")
  .option("--samples <count>", "types to try for each codemod that takes named targets", wholeNumber, 8)
  .option("--together", "only apply the samples, of all codemods in turn, and build once")
  .option("--variants", "also try flags such as --replace and --field-keyword")
  .option("--max-failures <count>", "failures to bisect for each codemod", wholeNumber, 2)
  .option("--out <folder>", "keep each codemod's diff and reports")
  .action(sweep);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

async function sweep(original: string, options: Options): Promise<void> {
  requireBuild();
  if (options.test && !options.build) throw new Error("--test needs --build.");
  const names = chosenNames(options.only);
  process.env.OOP_MOD_HOME = temporaryFolder("home");
  const bench = prepare(scratchCopy(original), options);
  const files = sourceFiles(bench.folder);
  const compiled = files.filter((file) => wasCompiled(dirname(file), bench.folder));
  const types = options.samples > 0 ? await outlineTypes(compiled.length > 0 ? compiled : files) : [];

  const results: Result[] = [];
  for (const result of trials(bench, names, types, options)) {
    bench.snapshot.restore();
    console.log(describeResult(result));
    if (options.out) keep(options.out, result);
    results.push(result);
  }
  console.log(`\n${summaryTable(results, options.build !== undefined)}`);
  if (results.some((result) => result.failures.length > 0)) process.exitCode = 1;
}

function chosenNames(only: string | undefined): string[] {
  const known = [...CODEMODS.map((codemod) => codemod.name), "scan"];
  const names = only?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`${unknown} is none of ${known.join(", ")}.`);
  return names;
}

function prepare(folder: string, { build, test, maxFailures }: Options): Bench {
  if (!build) return { folder, snapshot: takeSnapshot(folder), maxFailures, faults: () => [] };
  const before = checkHealth(folder, { build, test });
  if (!before.build.passed)
    throw new Error(["It does not build as it is.", ...errorsOf(before.build)].join("\n"));
  if (before.test?.passed === false)
    console.log("The test command fails as it is. Only other results count as failures.");
  const faults = (): string[] => deterioration(before, checkHealth(folder, { build, test }));
  return { folder, snapshot: takeSnapshot(folder), maxFailures, faults };
}

function* trials(
  bench: Bench,
  names: readonly string[],
  types: readonly TypeOutline[],
  options: Options,
): Generator<Result> {
  const samplesOf = (name: string): Arguments[] =>
    sampleArguments(name, types, options.seed, options.samples).map((args) => [name, ...args]);
  for (const name of names) {
    const finds = name === "scan" || CODEMODS.some((codemod) => codemod.name === name && codemod.finds);
    if (finds && !options.together) {
      const variants = (options.variants && VARIANTS[name]) || [];
      for (const flags of [[], ...variants]) yield tryFinder(bench, [name, ...flags]);
    }
    const samples = options.together ? [] : samplesOf(name);
    if (samples.length > 0) yield trySamples(bench, name, samples);
  }
  if (options.together) yield trySamples(bench, "together", names.flatMap(samplesOf));
}

/** A sample proves something only in a project that the build command compiles. */
function wasCompiled(folder: string, root: string): boolean {
  const output = join(folder, "obj");
  if (existsSync(output))
    return readdirSync(output, { withFileTypes: true }).some((entry) => entry.isDirectory());
  return folder !== root && wasCompiled(dirname(folder), root);
}

function keep(folder: string, { title, diff, reports }: Result): void {
  const name = title.match(/\w+/g)?.join("-");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.diff`), diff);
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(reports, null, 2));
}
