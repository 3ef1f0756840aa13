import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { Command } from "commander";
import { CODEMODS } from "../codemods/index.js";
import { unique } from "../src/base/collections.js";
import { once } from "../src/base/memoize.js";
import { Session } from "../src/engine/session.js";
import type { Codemod } from "../src/kit/codemod.js";
import type { Model } from "../src/model/model.js";
import { temporaryFolder } from "../test/harness/temporary-folder.js";
import { writeTree, type Tree } from "../test/harness/tree.js";
import { editor } from "./benchmark/editor.js";
import { loneFile, SHAPES, type Shape } from "./benchmark/generate.js";
import { guidedSession } from "./benchmark/guided-session.js";
import { afterNewClass, BARE_NODE, bareParse, library, timePreview, writeAndUndo } from "./benchmark/jobs.js";
import { measureAll, type Job } from "./benchmark/measure.js";
import { copyPeers, propertyPeers } from "./benchmark/peers.js";
import { tablesOf } from "./benchmark/tables.js";
import { targetFlags } from "./benchmark/targets.js";
import { requireBuild } from "./built-command.js";
import { scratchCopy, sourceFiles } from "./scratch-copy.js";
import { wholeNumber } from "./whole-number.js";

interface Options {
  readonly generate?: number;
  readonly scaling?: boolean;
  readonly runs: number;
  readonly only?: RegExp;
  readonly skip?: RegExp;
  readonly list?: boolean;
  readonly command?: readonly string[];
  readonly type?: readonly string[];
  readonly seed: string;
  readonly edits: number;
  readonly peers: boolean;
  readonly roslynator?: string;
}

const SCALING: readonly { shape: Shape; size: number; command: string }[] = [
  { shape: "files", size: 2000, command: "scan" },
  { shape: "implementers", size: 200, command: "interface-to-abstract" },
  { shape: "fields", size: 500, command: "field-to-property" },
  { shape: "hierarchies in one file", size: 5, command: "interface-to-abstract" },
  { shape: "hierarchies that one factory names", size: 8, command: "abstract-to-interface" },
  { shape: "methods of two subclasses", size: 5, command: "extract-template" },
  { shape: "levels of a hierarchy", size: 200, command: "field-to-property" },
  { shape: "levels of a hierarchy", size: 200, command: "scan" },
];

const pattern = (text: string): RegExp => new RegExp(text);
const program = new Command("benchmark")
  .description(
    "Times the built oop-mod, the bare parse and the installed peers as whole processes, on a copy.",
  )
  .argument("[folder]")
  .option("--generate <files>", "use a generated solution of this many files", wholeNumber)
  .option("--scaling", "compare generated inputs with others ten times their size")
  .option("--runs <count>", "timings to take the median of", wholeNumber, 3)
  .option("--list", "print the names of the jobs, and run none")
  .option("--only <pattern>", "only the jobs whose names match, and their yardsticks", pattern)
  .option("--skip <pattern>", "leave out the jobs and yardsticks whose names match", pattern)
  .option(
    "--command <arguments...>",
    'more previews to time whatever --only says, such as "pull-up --type Shape"',
  )
  .option("--type <interfaces...>", 'short for --command "interface-to-abstract --type <interface>"')
  .option("--seed <text>", "chooses the targets of codemods that need one, and the editor's files", "1")
  .option("--edits <count>", "how many the editor makes", wholeNumber, 1000)
  .option("--no-peers", "leave out dotnet format, Roslynator, ast-grep and jscpd")
  .option(
    "--roslynator <folder>",
    "also time the roslynator tool, with the analyzer assemblies in this folder",
  )
  .action(benchmark);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

async function benchmark(original: string | undefined, options: Options): Promise<void> {
  if ([original, options.generate, options.scaling].filter(Boolean).length !== 1) {
    throw new Error("Give one of a folder, --generate and --scaling.");
  }
  requireBuild();
  process.env.OOP_MOD_HOME = temporaryFolder("home");
  console.log(
    `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}, median of ${options.runs}`,
  );
  const folder = original
    ? scratchCopy(original)
    : options.generate && written(SHAPES.files(options.generate));
  const chosen = folder ? speedJobs(folder, options) : scalingJobs().filter(isChosenBy(options));
  if (chosen.length === 0) throw new Error("No job's name matches. --list prints them all.");

  const jobs = unique(chosen.flatMap((job) => [...(job.against ?? []), job])).filter(
    ({ name }) => !options.skip?.test(name),
  );
  if (options.list) return console.log(jobs.map(({ name }) => name).join("\n"));
  const measured = await measureAll(jobs, options.runs);
  console.log(`\n${tablesOf(measured)}`);
  if ([...measured.values()].some((rows) => rows instanceof Error)) process.exitCode = 1;
}

function isChosenBy({ only, skip }: Options): (job: Job) => boolean {
  return ({ name }) => (only?.test(name) ?? true) && !skip?.test(name);
}

function speedJobs(folder: string, options: Options): Job[] {
  const files = sourceFiles(folder);
  if (files.length === 0) throw new Error("The folder holds no C# file.");
  // The runs edit files spread over the folder.
  const edited = Array.from(
    { length: options.runs },
    (_, run) => files[Math.floor((files.length * (run + 0.5)) / options.runs)] ?? "",
  );
  const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  console.log(`${files.length} files, ${megabytes.toFixed(1)} MB`);

  const parse = bareParse(files);
  const held = (job: Job, peers: readonly Job[] = []): Job => ({ ...job, against: [parse, ...peers] });
  const cold = (command: string): Job => ({
    name: `${command}, cold`,
    measure: () => [timePreview(folder, command.split(" "), true)],
  });
  const read = once(() => new Session({ paths: [], cwd: folder, cache: false, ownsProcess: false }).read());
  const ofProperties = options.peers
    ? propertyPeers(folder, options.roslynator && resolve(options.roslynator))
    : [];
  const lone = once(() => written(loneFile()));
  const standard = [
    held(cold("scan"), options.peers ? copyPeers(folder) : []),
    held(afterNewClass(folder, "scan", edited)),
    held(writeAndUndo(folder)),
    ...CODEMODS.map((codemod) =>
      codemod.finds === undefined
        ? held(aimed(codemod, folder, read, options.seed))
        : held(cold(codemod.name), codemod.name === "auto-property" ? ofProperties : []),
    ),
    held(afterNewClass(folder, "auto-property", edited), ofProperties),
    held(guidedSession(folder)),
    held(library(folder)),
    held(editor(folder, files, options.seed, options.edits)),
    {
      name: "a lone file",
      against: [BARE_NODE],
      measure: () => [timePreview(lone(), ["interface-to-abstract", "File.cs"])],
    },
  ];
  const named = [
    ...(options.command ?? []),
    ...(options.type ?? []).map((type) => `interface-to-abstract --type ${type}`),
  ];
  return [...standard.filter(isChosenBy(options)), ...named.map((command) => held(cold(command)))];
}

function aimed(codemod: Codemod, folder: string, read: () => Promise<Model>, seed: string): Job {
  const picked = once(async () => targetFlags(await read(), codemod, seed));
  return {
    name: `${codemod.name}, aimed`,
    async measure() {
      const flags = await picked();
      if (!flags) return [{ detail: "no type fits" }];
      return [{ ...timePreview(folder, [codemod.name, ...flags], true), detail: flags.join(" ") }];
    },
  };
}

function scalingJobs(): Job[] {
  return SCALING.map(({ shape, size, command }) => {
    const jobAt = (count: number): Job => {
      const folder = once(() => written(SHAPES[shape](count)));
      return { name: `${command}, ${count} ${shape}`, measure: () => [timePreview(folder(), [command])] };
    };
    return { ...jobAt(size * 10), against: [jobAt(size)] };
  });
}

function written(tree: Tree): string {
  const folder = temporaryFolder("generated");
  writeTree(folder, tree);
  execFileSync("git", ["init", "-q"], { cwd: folder });
  return folder;
}
