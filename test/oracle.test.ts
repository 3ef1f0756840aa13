import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Model } from "../src/model/model.js";
import { loadParser } from "../src/syntax/parse.js";
import { soundPart } from "./generated/compile.js";
import { diceOf } from "./generated/dice.js";
import { generateProgram } from "./generated/program.js";
import { findSdk, requireSdk } from "./harness/dotnet.js";
import { temporaryFolder } from "./harness/temporary-folder.js";
import { memoryWorkspace } from "./memory-workspace.js";
import { compare, isWrong, type Outcome } from "./oracle/comparison.js";
import { askRoslyn, TOPICS } from "./oracle/roslyn.js";
import { OPERATIONS } from "./oracle/operations-program.js";

/** scripts/oracle.ts asks the same of a whole repository. */
const PROGRAMS = 8;

async function outcomesOf(programs: readonly Record<string, string>[]) {
  const { references } = requireSdk();
  const framework = readdirSync(references).filter((name) => name.endsWith(".dll"));
  const sources = new Map();
  const calls = programs.map((files, index) => {
    const folder = temporaryFolder("program");
    const model = new Model(memoryWorkspace(files));
    for (const file of model.files) {
      const path = join(folder, `${sources.size}.cs`);
      writeFileSync(path, file.text);
      sources.set(path, { model, file });
    }
    const flags = [
      `-out:Program${index}.dll`,
      "-unsafe",
      ...framework.map((name) => `-r:${join(references, name)}`),
    ];
    return { folder, arguments: [...flags, ...readdirSync(folder)] };
  });
  const outcomes: Outcome[] = [];
  for await (const { path, all } of askRoslyn(calls, [...sources.keys()]))
    outcomes.push(...compare(sources.get(path).model, sources.get(path).file, all));
  return outcomes;
}

it.skipIf(!findSdk())("binds names, types, conversions and operators as Roslyn does", async () => {
  await loadParser();
  const programs = [{ "Operations.cs": OPERATIONS }];
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const sound = await soundPart(generateProgram(diceOf(seed)));
    if (sound) programs.push(sound.program.files);
  }
  const outcomes = await outcomesOf(programs);
  const wrong = outcomes
    .filter(isWrong)
    .map(({ file, start, end, value, ours }) => `${file.text.slice(start, end)}: ${ours}, not ${value}`);
  expect(wrong).toEqual([]);
  for (const topic of TOPICS) {
    const asked = outcomes.filter((each) => each.topic === topic);
    expect(asked.filter(({ ours }) => ours).length / asked.length, topic).toBeGreaterThan(0.9);
  }
});
