import fc from "fast-check";
import { blocksOf, without } from "./blocks.js";
import type { Failure } from "./chain.js";
import { soundPart } from "./compile.js";
import type { Program } from "./program.js";
import { runStep, versionOf } from "./step.js";

/** One program, which shrinks by losing a type, a member or a statement, the largest first. */
class Shrinking extends fc.Arbitrary<Program> {
  constructor(private readonly program: Program) {
    super();
  }

  generate(): fc.Value<Program> {
    return new fc.Value(this.program, 0);
  }

  canShrinkWithoutContext(_value: unknown): _value is Program {
    return false;
  }

  /** The context is how many blocks have been tried, so that a success does not start the search again. */
  shrink(program: Program, context: unknown): fc.Stream<fc.Value<Program>> {
    const blocks = blocksOf(program).sort((a, b) => b.end - b.start - (a.end - a.start));
    return fc
      .stream(blocks.entries())
      .drop(Number(context))
      .map(([index, block]) => new fc.Value(without(program, [block]), index));
  }
}

/** A small program on which the command fails in the same way. */
export async function shrink(failure: Failure): Promise<Failure> {
  let smallest = failure;
  const passes = async (candidate: Program): Promise<boolean> => {
    const sound = await soundPart(candidate, 1);
    if (!sound) return true;
    const result = await runStep(versionOf(sound.program), failure.command, sound.judgement);
    if (result.kind !== "failed" || kindOf(result.faults) !== kindOf(failure.faults)) return true;
    smallest = { ...failure, ...result, before: sound.program };
    return false;
  };
  // A declaration can go only after its uses have, which takes another pass.
  for (let last: Failure | undefined; sizeOf(last) !== sizeOf(smallest);) {
    last = smallest;
    await fc.check(fc.asyncProperty(new Shrinking(last.before), passes), { numRuns: 1 });
  }
  return smallest;
}

function sizeOf(failure: Failure | undefined): number {
  return failure ? blocksOf(failure.before).length : 0;
}

/** The compiler's number, or else the first word. */
function kindOf([fault = ""]: readonly string[]): string | undefined {
  return (/CS\d+/.exec(fault) ?? /\w+/.exec(fault))?.[0];
}
