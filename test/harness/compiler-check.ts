import type { Case, Fixture } from "./fixture.js";
import { judge, regressions, type Judgement } from "./judge.js";
import { withProject } from "./project-file.js";
import { changedPaths, type Tree } from "./tree.js";

/** What the compiler holds against a fixture, or against the files after each of its commands. */
export async function compilerFaults({ spec, before }: Fixture, steps: readonly Tree[]): Promise<string[]> {
  if (spec.unbuildable) return [];
  const results = (spec.errorsBefore ? steps.slice(-1) : steps).filter(
    (tree) => changedPaths(before, tree).length > 0,
  );
  const faults: string[] = [];
  for (const defines of [[], ...(spec.defines ?? [])]) {
    const build = (tree: Tree): Promise<Judgement> =>
      judge(withProject(tree, spec.properties), { defines, remember: true });
    const baseline = await build(before);
    const found = baselineFaults(spec, baseline, results.length > 0).map((fault) => `before: ${fault}`);
    for (const tree of found.length === 0 ? results : []) {
      found.push(
        ...regressions(expectation(spec, baseline), await build(tree)).map((fault) => `after: ${fault}`),
      );
    }
    faults.push(
      ...found.map((fault) => (defines.length > 0 ? `with ${defines.join(" ")}, ${fault}` : fault)),
    );
  }
  return faults;
}

function baselineFaults(spec: Case, { errors, crash, output }: Judgement, changes: boolean): string[] {
  const texts = errors.map((error) => error.text);
  if (spec.errorsBefore) {
    const missing = spec.errorsBefore.filter((id) => !errors.some((error) => error.id === id));
    return missing.length > 0 ? [`It does not fail with ${missing.join(", ")}.`, ...texts] : [];
  }
  if (texts.length > 0) return texts;
  if (crash) return [crash];
  const provesNothing = changes && output === "" && spec.properties?.OutputType !== "Library";
  return provesNothing
    ? ["It prints nothing. Print what the change could affect, or set OutputType=Library."]
    : [];
}

/** Code that did not compile printed nothing, so its case says what the repaired code prints. */
function expectation({ errorsBefore, outputAfter = [] }: Case, baseline: Judgement): Judgement {
  return errorsBefore ? { ...baseline, output: outputAfter.map((line) => `${line}\n`).join("") } : baseline;
}
