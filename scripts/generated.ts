import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { CODEMODS } from "../codemods/index.js";
import { loadParser } from "../src/syntax/parse.js";
import { describeFailure, runChain, type ChainResult, type Failure } from "../test/generated/chain.js";
import { commandLine } from "../test/generated/commands.js";
import { shrink } from "../test/generated/shrink.js";
import { markdownTable } from "./markdown-table.js";
import { wholeNumber } from "./whole-number.js";

/** While the compiler judges one program, the codemods work on another. */
const AT_ONCE = 3;

interface Options {
  readonly programs: number;
  readonly seed: number;
  readonly only?: string;
  readonly maxFailures: number;
  readonly shrink: boolean;
  readonly out?: string;
}

const program = new Command("generated")
  .description("Sends generated programs through chains of codemods, and has the compiler judge each step.")
  .option("--programs <count>", "how many to run", wholeNumber, 2000)
  .option("--seed <number>", "of the first program; each later one has the next number", wholeNumber, 1)
  .option("--only <names>", "codemods, with commas between")
  .option("--max-failures <count>", "stop after so many", wholeNumber, 1)
  .option("--no-shrink", "show a failing program as it is")
  .option("--out <folder>", "write each failure there, and print only its first line")
  .action(run);
await program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));

async function run(options: Options): Promise<void> {
  const names = options.only?.split(",") ?? CODEMODS.map(({ name }) => name);
  const codemods = CODEMODS.filter(({ name }) => names.includes(name));
  const unknown = names.find((name) => !codemods.some((codemod) => codemod.name === name));
  if (unknown !== undefined) throw new Error(`There is no codemod named ${unknown}.`);

  await loadParser();
  const changes: string[] = [];
  let [passed, failed, seed] = [0, 0, options.seed];
  const started: Promise<ChainResult | undefined>[] = [];
  for (; passed + failed < options.programs && failed < options.maxFailures; seed++) {
    while (started.length < Math.min(AT_ONCE, options.programs - passed - failed))
      started.push(runChain(seed + started.length, codemods));
    const result = await started.shift();
    if (!result) continue;
    changes.push(...new Set(result.changedBy));
    if (result.failure) {
      failed++;
      await report(seed, result.failure, options);
    } else if (++passed % 100 === 0) {
      console.error(`${passed} programs have passed.`);
    }
  }
  const rows = names.map((name) => [name, changes.filter((each) => each === name).length]);
  console.log(markdownTable(["codemod", "programs changed"], rows));
  console.log(`\nSeeds ${options.seed} to ${seed - 1}: ${passed} programs passed and ${failed} failed.`);
  if (failed > 0) process.exitCode = 1;
}

async function report(seed: number, failure: Failure, options: Options): Promise<void> {
  const { codemod, options: values } = failure.command;
  console.log(`Seed ${seed}, ${commandLine(codemod, values)}: ${failure.faults[0]?.split("\n")[0]}`);
  const text = describeFailure(options.shrink ? await shrink(failure) : failure);
  if (options.out === undefined) return console.log(text);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(join(options.out, `${seed}.txt`), `${text}\n`);
}
