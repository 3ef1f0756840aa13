import { judge, type Judgement } from "../harness/judge.js";
import { blocksOf, without } from "./blocks.js";
import type { Program } from "./program.js";
import { SYMBOL } from "./conditions.js";
import { treeWithProjects } from "./projects.js";

/** Taking out a member can break its users, and taking those out can break theirs. */
const MOST_ROUNDS = 6;

export interface Sound {
  readonly program: Program;
  readonly judgement: Judgement;
}

/** What the compiler says in all configurations together. */
export async function compile(program: Program): Promise<Judgement> {
  const tree = treeWithProjects(program);
  const plain = await judge(tree, { seconds: 100 });
  if (!program.isConditional || plain.errors.length > 0) return plain;
  const other = await judge(tree, { seconds: 100, defines: [SYMBOL] });
  return {
    errors: other.errors,
    warnings: [...plain.warnings, ...other.warnings],
    output: plain.output + other.output,
    crash: plain.crash ?? other.crash,
  };
}

/** The program without the lines that get an error or a warning, if what is left runs to its end and prints. */
export async function soundPart(whole: Program, rounds = MOST_ROUNDS): Promise<Sound | undefined> {
  let program = whole;
  for (let round = 0; round < rounds; round++) {
    const judgement = await compile(program);
    const { errors, warnings, crash, output } = judgement;
    const messages = errors.length > 0 ? errors : warnings;
    if (messages.length === 0) return crash || !output ? undefined : { program, judgement };
    const isBlamed = (path: string, line: number): boolean =>
      messages.some(({ text }) => text.startsWith(`${path}(${line + 1},`));
    const blamed = blocksOf(program).filter(({ path, start }) => isBlamed(path, start));
    if (blamed.length === 0) return undefined;
    program = without(program, blamed);
  }
  return undefined;
}
