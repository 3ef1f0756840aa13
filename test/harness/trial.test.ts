import { describe, expect, it, vi } from "vitest";
import { parseFixtures } from "../../scripts/fixture-text.js";
import { compilerFaults } from "./compiler-check.js";
import { findSdk } from "./dotnet.js";
import { treeOf } from "./tree.js";
import { mismatches, runTrial } from "./trial.js";

// The codemod `freshen` renames the declaration of a member `old` and forgets its uses.
vi.mock("../../codemods/index.js", async () => {
  const { renamer } = await import("../toy-codemods.js");
  return { CODEMODS: [renamer()] };
});

const PRINTS = "System.Console.WriteLine(1);\n";
const OLD = "public class A { public int old; }\n";
const STUCK = "public class A { public int oldStuck; }\n";

function fixtureOf(header, source) {
  const [fixture] = parseFixtures(`=== freshen/case\nabout: A case.\n${header}\n--- Program.cs\n${source}`);
  return fixture;
}

describe("a fixture", () => {
  async function complaints(fixture) {
    const trial = await runTrial(fixture);
    return [...trial.faults, ...mismatches(fixture, trial)].join("\n");
  }

  it("passes only with the exact bytes", async () => {
    const expecting = (text) => ({ ...fixtureOf("", OLD), after: treeOf({ "Program.cs": text }) });
    const fresh = OLD.replace("old", "fresh");
    expect(await complaints(expecting(fresh))).toBe("");
    expect(await complaints(expecting(fresh.replace("\n", "\r\n")))).toContain("differ from after/");
  });

  it.each([
    ["", OLD, "there is no after/"],
    ["", STUCK, "Expected the refusals [] and got [stuck]."],
    ["risks: stuck", STUCK, "Expected the risks [stuck] and got []."],
    ["args: --type A --member oldStuck\nrefusals: stuck", STUCK, "Expected exit 0 and got 3."],
    ["args: --type Missing\nexit: 2", STUCK, "A command ended with exit 2"],
    ["error: Missing", STUCK, 'Expected the error "Missing"'],
  ])("fails with the header %j on %j", async (header, source, complaint) => {
    expect(await complaints(fixtureOf(header, source))).toContain(complaint);
  });

  it("rejects a mistyped key", () => {
    expect(() => fixtureOf("refusal: stuck", STUCK)).toThrow(/freshen\/case.*"refusal"/);
  });
});

describe.skipIf(!findSdk())("the compiler check", () => {
  async function faults(header, source) {
    const fixture = fixtureOf(header, source);
    return (await compilerFaults(fixture, (await runTrial(fixture)).steps)).join("\n");
  }

  const usedUnderX = `${PRINTS}#if X\nnew A().old = 1;\n#endif\n${OLD}`;
  const repairable = `System.Console.WriteLine(new A().fresh);\n${OLD}`;

  it.each([
    ["", usedUnderX],
    ["errorsBefore: CS1061\noutputAfter: 0", repairable],
    ["properties: OutputType=Library", OLD],
  ])("passes with the header %j on %j", async (header, source) => {
    expect(await faults(header, source)).toBe("");
  });

  it.each([
    ["defines: X", usedUnderX, /^with X, after: .*CS1061/],
    ["", `System.Console.WriteLine(typeof(A).GetFields()[0].Name);\n${OLD}`, /was "old" and is "fresh"/],
    ["", OLD, /prints nothing/],
    ["", repairable, /^before: .*CS1061/],
    ["errorsBefore: CS0525", repairable, /does not fail with CS0525/],
    ["errorsBefore: CS1061\noutputAfter: 1", repairable, /was "1" and is "0"/],
  ])("fails with the header %j on %j", async (header, source, fault) => {
    expect(await faults(header, source)).toMatch(fault);
  });
});
