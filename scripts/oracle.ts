import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { Command } from "commander";
import { Session } from "../src/engine/session.js";
import type { Project } from "../src/workspace/types.js";
import { diceOf } from "../test/generated/dice.js";
import { compare, isWrong, type Outcome } from "../test/oracle/comparison.js";
import { askRoslyn, TOPICS, type CompilerCall } from "../test/oracle/roslyn.js";
import { markdownTable } from "./markdown-table.js";
import { wholeNumber } from "./whole-number.js";

interface Options {
  readonly files?: number;
  readonly seed: number;
  readonly framework: string;
  readonly unsure?: boolean;
}

/** With these, a build works out the compiler's arguments, and neither compiles nor finds itself up to date. */
const DESIGN_TIME = [
  "DesignTimeBuild=true",
  "SkipCompilerExecution=true",
  "ProvideCommandLineArgs=true",
  "BuildProjectReferences=false",
  "NonExistentFile=no-such-file",
];

const program = new Command("oracle")
  .description(
    "Compares the model's symbols, types, conversions and operators with Roslyn's. It writes to obj/.",
  )
  .argument("<folder>", "a repository; only its restored projects are compared")
  .option("--files <count>", "compare a sample of so many files", wholeNumber)
  .option("--seed <number>", "of that sample", wholeNumber, 1)
  .option("--framework <name>", "the target of a project that has it among several", "net10.0")
  .option("--unsure", "also list what the model is not sure of")
  .action(run);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

async function run(folder: string, options: Options): Promise<void> {
  const root = resolve(folder);
  const model = await new Session({ paths: [], cwd: root, root, cache: false, ownsProcess: true }).read();
  const projects = model.workspace.projects
    .filter(({ assetsFile }) => assetsFile && existsSync(assetsFile))
    .toSorted((one, other) => one.references.size - other.references.size);
  if (projects.length === 0) throw new Error(`No project in ${root} has been restored.`);
  const all = model.files.filter(
    (file) => !file.generated && file.projects.some((each) => projects.includes(each)),
  );
  const files = diceOf(options.seed).draw(all, options.files ?? all.length);
  const calls = projects.map((project) => compilerCall(project, options.framework));
  const counts = TOPICS.map((topic) => ({ topic, answers: 0, sure: 0, wrong: 0 }));
  let compared = 0;
  for await (const { path, all: answers } of askRoslyn(
    calls,
    files.map((file) => file.path),
  )) {
    const file = model.fileAt(path);
    compared++;
    for (const outcome of file ? compare(model, file, answers) : []) {
      const count = counts.find(({ topic }) => topic === outcome.topic);
      if (!count) continue;
      count.answers++;
      if (outcome.ours !== undefined) count.sure++;
      if (isWrong(outcome)) count.wrong++;
      if (isWrong(outcome) || (options.unsure && outcome.ours === undefined))
        console.log(describe(root, outcome));
    }
  }
  const sum = (key: "answers" | "sure" | "wrong"): number =>
    counts.reduce((total, each) => total + each[key], 0);
  const rows = [
    ...counts,
    { topic: "all", answers: sum("answers"), sure: sum("sure"), wrong: sum("wrong") },
  ].map(({ topic, answers, sure, wrong }) => [
    topic,
    answers,
    percent(sure, answers, 2),
    wrong,
    percent(wrong, sure, 4),
  ]);
  console.log(`\n${compared} of ${all.length} files, in ${projects.length} projects\n`);
  console.log(markdownTable(["topic", "answers", "sure", "wrong", "wrong, of the sure"], rows));
}

function compilerCall({ path, targetFrameworks }: Project, preferred: string): CompilerCall {
  const framework = targetFrameworks.includes(preferred) ? preferred : targetFrameworks[0];
  const properties = [
    ...DESIGN_TIME,
    ...(targetFrameworks.length > 1 ? [`TargetFramework=${framework}`] : []),
  ];
  const flags = ["-t:Compile", "-m:1", "-nodeReuse:false", "-getItem:CscCommandLineArgs"];
  const output = execFileSync(
    "dotnet",
    ["msbuild", path, ...flags, ...properties.map((each) => `-p:${each}`)],
    {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  const items: { Identity: string }[] = JSON.parse(output).Items.CscCommandLineArgs;
  return { folder: dirname(path), arguments: items.map(({ Identity }) => Identity) };
}

function percent(part: number, whole: number, digits: number): string {
  return `${((100 * part) / Math.max(1, whole)).toFixed(digits)}%`;
}

function describe(root: string, { file, start, end, topic, value, ours }: Outcome): string {
  const line = file.text.slice(0, start).split("\n").length;
  const code = file.text.slice(start, end).replace(/\s+/g, " ").slice(0, 60);
  const verdict = ours === undefined ? "unsure" : `wrong: ${ours}`;
  return `${relative(root, file.path)}:${line}  ${code}  ${topic} ${value}  ${verdict}`;
}
