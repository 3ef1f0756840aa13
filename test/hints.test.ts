import { describe, expect, it } from "vitest";
import { CODEMODS } from "../codemods/index.js";
import { NEXT_STEPS } from "../src/cli/next-steps.js";
import * as engineReasons from "../src/kit/reasons.js";
import { inRepository, runCommand } from "./harness/command.js";
import { codemodOf, fixtureNames, readCase, readFixture } from "./harness/fixture.js";
import { withProject } from "./harness/project-file.js";

const NAMES = new RegExp(`(?<![\\w-])(${CODEMODS.map(({ name }) => name).join("|")})(?![\\w-])`, "g");
const COMMAND = /run: oop-mod (.*)$/;

/** The codemods that a text names outside a command, other than the one that speaks. */
const strayNames = (text, own) =>
  [...text.replace(COMMAND, "").matchAll(NAMES)]
    .map(([name]) => name)
    // This one is a term of C# too.
    .filter((name) => name !== own && name !== "auto-property");

const wordsOf = (command) =>
  [...command.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)].map(([word, a, b]) => a ?? b ?? word);

const refusing = fixtureNames().filter((name) => readCase(name).refusals && !readCase(name).commands);

describe("hints", () => {
  it("of reasons name no codemod, since that may not work on the code at hand", () => {
    const reasons = [...Object.values(engineReasons), ...CODEMODS.flatMap(({ reasons }) => reasons)];
    expect(reasons.filter(({ hint }) => strayNames(hint).length > 0)).toEqual([]);
  });

  it("name only commands that are accepted on the refused code", { timeout: 600_000 }, async () => {
    const followed = new Set();
    for (const name of refusing) {
      const { spec, before } = readFixture(name);
      await inRepository(spec.loose ? before : withProject(before, spec.properties), async (folder) => {
        const run = async (args) => {
          const { status, stdout } = await runCommand(folder, [...args, "--dry-run", "--format", "json"]);
          return { status, ...JSON.parse(stdout || "{}") };
        };
        const { refusals } = await run([codemodOf(name), ...(spec.args ?? [])]);
        for (const { id, message, hint } of refusals) {
          expect(strayNames(`${message} ${hint}`, codemodOf(name)), name).toEqual([]);
          const [, command] = COMMAND.exec(hint) ?? [];
          if (!command) continue;
          const next = await run(wordsOf(command));
          expect(next.status, `${name}: ${command}`).toBe(0);
          expect(next.patch, `${name}: ${command}`).not.toBe("");
          const isTaken = ({ from, after, purpose }) =>
            from.includes(codemodOf(name)) && after.includes(id) && hint.includes(purpose);
          followed.add(NEXT_STEPS.find(isTaken));
        }
      });
    }
    expect(NEXT_STEPS.filter((step) => !followed.has(step))).toEqual([]);
  });
});
