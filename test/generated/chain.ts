import { CODEMODS } from "../../codemods/index.js";
import { treeDiff, treeOf } from "../harness/tree.js";
import { commandLine, optionsFor } from "./commands.js";
import { soundPart } from "./compile.js";
import { damaged } from "./damage.js";
import { diceOf } from "./dice.js";
import { generateProgram, type Program } from "./program.js";
import { runStep, versionOf, type Command } from "./step.js";
import { SYMBOL } from "./conditions.js";
import { treeWithProjects } from "./projects.js";

const MOST_CHANGES = 3;

export interface Failure {
  readonly before: Program;
  readonly command: Command;
  readonly after: Program;
  readonly faults: readonly string[];
}

export interface ChainResult {
  /** The codemods that changed the program and kept the promise. */
  readonly changedBy: readonly string[];
  readonly failure?: Failure;
}

/**
 * Sends the program of a seed through codemods in a random order, in which those of the three patterns have two turns.
 * Nothing comes of a seed with no sound program.
 */
export async function runChain(seed: number, codemods = CODEMODS): Promise<ChainResult | undefined> {
  const dice = diceOf(seed);
  const sound = await soundPart(generateProgram(dice));
  if (!sound) return undefined;
  const changedBy: string[] = [];
  let version = versionOf(sound.program);
  const turns = [...codemods, ...codemods.filter(({ family }) => family === "patterns")];
  for (const codemod of dice.draw(turns, turns.length)) {
    const broken = codemod.name === "fix-hierarchy" ? damaged(dice, version.program) : undefined;
    const before = broken ? versionOf(broken) : version;
    const options = optionsFor(dice, before.model, codemod);
    if (!options) continue;
    const command = { codemod, options };
    const result = await runStep(before, command, sound.judgement);
    if (result.kind === "failed")
      return { changedBy, failure: { ...result, before: before.program, command } };
    if (result.kind === "unchanged") continue;
    version = result.after;
    if (changedBy.push(codemod.name) === MOST_CHANGES) break;
  }
  return { changedBy };
}

/** The faults and the diff, and then the case in the form that scripts/fixture.ts reads. */
export function describeFailure({ before, command, after, faults }: Failure): string {
  const [name, ...args] = commandLine(command.codemod, command.options).split(" ");
  return [
    ...faults,
    treeDiff(treeOf(before.files), treeOf(after.files)),
    `=== ${name}/generated`,
    ...(args.length > 0 ? [`args: ${args.join(" ")}`] : []),
    ...(before.nullable ? ["properties: Nullable=enable"] : []),
    ...(before.isConditional ? [`defines: ${SYMBOL}`] : []),
    ...[...treeWithProjects(before)]
      .filter(([path]) => path.includes("/") || path.endsWith(".cs"))
      .map(([path, bytes]) => `--- ${path}\n${bytes.toString().trimEnd()}`),
  ].join("\n");
}
