import { describe, expect, it } from "vitest";
import { FRAMEWORKS } from "../../src/model/observers/frameworks/table.js";
import { fixtureNames, readFixture } from "../harness/fixture.js";
import { runTrial } from "../harness/trial.js";

describe.each(FRAMEWORKS)("the row $id", (framework) => {
  it("names its source", () => expect(new URL(framework.source).protocol).toBe("https:"));

  it("has a fixture in which it objects, or has a class made partial", async () => {
    const names = fixtureNames().filter((name) => name.endsWith(`/framework-${framework.id}`));
    expect(names).toHaveLength(1);
    const fixture = readFixture(names[0]);
    const { risks, refusals, after } = await runTrial(fixture);
    const partials = (tree) => [...tree.values()].join().split(" partial ").length;
    const objects = [...risks, ...refusals].some(({ message }) => message.includes(framework.does));
    expect(objects || (!!framework.needs && partials(after) > partials(fixture.before))).toBe(true);
  });
});
