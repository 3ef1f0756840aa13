import { describe, expect, it } from "vitest";
import { CODEMODS } from "../codemods/index.js";
import * as engineReasons from "../src/kit/reasons.js";
import { findSdk } from "./harness/dotnet.js";
import { codemodOf, fixtureNames, readCase } from "./harness/fixture.js";
import { judge, regressions } from "./harness/judge.js";
import { withProject } from "./harness/project-file.js";
import { treeOf } from "./harness/tree.js";
import { runTrial } from "./harness/trial.js";

/** These take code that does not compile. */
const REPAIRS = ["fix-hierarchy", "implement-interface"];

const fixtures = fixtureNames().map((name) => {
  const { commands = [[codemodOf(name)]], refusals = [], risks = [] } = readCase(name);
  const shown = [...refusals.map((id) => `refusal ${id}`), ...risks.map((id) => `risk ${id}`)];
  return { name, commands: commands.map(([command]) => command), shown };
});

const label = ({ kind, id }) => `${kind} ${id}`;

describe("reasons", () => {
  it("have one definition for each id", () => {
    const reasons = [
      ...new Set([...Object.values(engineReasons), ...CODEMODS.flatMap((codemod) => codemod.reasons)]),
    ];
    const ids = reasons.map((reason) => reason.id);
    expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
    expect(ids.filter((id) => !/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(id))).toEqual([]);
  });

  it("each have a fixture", () => {
    const covered = new Set([
      ...fixtures.flatMap((fixture) => fixture.shown),
      ...Object.values(engineReasons).map(label),
    ]);
    const missing = CODEMODS.flatMap(({ name, reasons }) =>
      reasons.filter((reason) => !covered.has(label(reason))).map((reason) => `${name}: ${label(reason)}`),
    );
    expect(missing).toEqual([]);
  });

  it("are listed by the codemods that give them", () => {
    const unlisted = fixtures.flatMap(({ name, commands, shown }) => {
      const run = CODEMODS.filter((codemod) => commands.includes(codemod.name) || commands.includes("scan"));
      const listed = [...Object.values(engineReasons), ...run.flatMap((codemod) => codemod.reasons)].map(
        label,
      );
      return shown.filter((reason) => !listed.includes(reason)).map((reason) => `${name}: ${reason}`);
    });
    expect(unlisted).toEqual([]);
  });
});

describe.each(CODEMODS.map((codemod) => [codemod.name, codemod.example]))(
  "the example of %s",
  (name, example) => {
    const properties = { OutputType: "Library", ImplicitUsings: "enable" };
    const asFile = (source) => treeOf({ "Example.cs": `${source.trim()}\n` });

    it("is what the codemod does", async () => {
      const spec = { about: name, args: example.args, properties };
      const trial = await runTrial({ name: `${name}/example`, spec, before: asFile(example.before) });
      expect(trial.faults).toEqual([]);
      expect(example.after).not.toBe(example.before);
      expect([...trial.after.values()].join("\n").trim()).toBe(example.after.trim());
    });

    it.skipIf(!findSdk())("compiles", async () => {
      const build = (source) => judge(withProject(asFile(source), { ...properties, OutputType: "Exe" }));
      const before = await build(example.before);
      if (!REPAIRS.includes(name)) expect(before.errors).toEqual([]);
      expect(regressions(before, await build(example.after))).toEqual([]);
    });
  },
);
