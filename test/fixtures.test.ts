import { describe, expect, it } from "vitest";
import { compilerFaults } from "./harness/compiler-check.js";
import { findSdk } from "./harness/dotnet.js";
import { fixtureNames, readFixture } from "./harness/fixture.js";
import { mismatches, runTrial } from "./harness/trial.js";

describe.each(fixtureNames())("%s", (name) => {
  let trial;

  it("gives the expected files, ids and exit status, and settles", async () => {
    const fixture = readFixture(name);
    trial = await runTrial(fixture);
    expect([...trial.faults, ...mismatches(fixture, trial)].join("\n")).toBe("");
  });

  it.skipIf(!findSdk())("builds and behaves as before", async ({ skip }) => {
    const fixture = readFixture(name);
    skip(fixture.spec.unbuildable !== undefined, fixture.spec.unbuildable);
    trial ??= await runTrial(fixture);
    expect(await compilerFaults(fixture, trial.steps)).toEqual([]);
  });
});
