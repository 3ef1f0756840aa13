import { judge, type Judgement } from "../harness/judge.js";
import { withProject } from "../harness/project-file.js";
import { treeOf } from "../harness/tree.js";
import { blocksOf, without } from "./blocks.js";
import type { Program } from "./program.js";

/** Taking out a member can break its users, and taking those out can break theirs. */
const MOST_ROUNDS = 6;

export interface Sound {
  readonly program: Program;
  readonly judgement: Judgement;
}

export function compile({ files, nullable }: Program): Promise<Judgement> {
  // The order of the files is that of a partial record's members, so every version must have the same.
  const sorted = Object.fromEntries(Object.entries(files).sort(([one], [other]) => (one < other ? -1 : 1)));
  return judge(withProject(treeOf(sorted), { Nullable: nullable ? "enable" : "disable" }), { seconds: 100 });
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
