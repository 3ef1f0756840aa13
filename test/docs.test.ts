import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { runCommand } from "./harness/command.js";
import { findSdk } from "./harness/dotnet.js";
import { judge, regressions } from "./harness/judge.js";
import { withProject } from "./harness/project-file.js";
import { treeOf } from "./harness/tree.js";
import { runTrial } from "./harness/trial.js";

const root = join(import.meta.dirname, "..");
const read = (path) => readFileSync(join(root, path), "utf8");
const blocksOf = (page, language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);

const properties = { OutputType: "Library", ImplicitUsings: "enable" };
const build = (source) => judge(withProject(treeOf({ "Example.cs": source }), properties));

/** One side of a diff that shows every line. */
const side = (diff, otherSign) =>
  diff
    .split("\n")
    .filter((line) => !line.startsWith(otherSign))
    .map((line) => line.slice(1))
    .join("\n");

const diffs = blocksOf(read("docs/recipes.md"), "diff");
const recipes = blocksOf(read("docs/recipes.md"), "sh").map((command, index) => {
  const [, codemod, ...args] = [...command.matchAll(/"([^"]*)"|\S+/g)].map(
    ([word, quoted]) => quoted ?? word,
  );
  return {
    command: command.trim(),
    codemod,
    args,
    before: side(diffs[index], "+"),
    after: side(diffs[index], "-"),
  };
});

describe.each(recipes)("the recipe $command", ({ codemod, args, before, after }) => {
  it("gives its diff", async () => {
    const spec = { about: codemod, args, properties };
    const trial = await runTrial({
      name: `${codemod}/recipe`,
      spec,
      before: treeOf({ "Example.cs": before }),
    });
    expect(trial.faults).toEqual([]);
    expect([...trial.after.values()].map(String)).toEqual([after]);
  });

  it.skipIf(!findSdk())("compiles", async () => {
    const [was, now] = [await build(before), await build(after)];
    expect(now.errors).toEqual([]);
    if (codemod !== "fix-hierarchy") expect(regressions(was, now)).toEqual([]);
  });
});

describe("the README", () => {
  it("shows the diff that its first command prints", async () => {
    const { stdout } = await runCommand(root, ["interface-to-abstract", "examples/shop"]);
    const [shown] = blocksOf(read("README.md"), "diff");
    const trimmed = (text) => text.replace(/ +$/gm, "").trim();
    expect(trimmed(shown)).toBe(trimmed(stdout.slice(0, stdout.indexOf("\nsafe "))));
  });

  it("shows a merge of near-copies as the command prints it", async () => {
    const { stdout } = await runCommand(root, ["pull-up", "examples/exporters", "--similar", "--dry-run"]);
    const shown = blocksOf(read("README.md"), "diff").find((diff) => diff.includes("Exporter"));
    const trimmed = (text) => text.replace(/ +$/gm, "").trim();
    expect(trimmed(stdout.split(/^safe /m)[0])).toBe(trimmed(shown));
  });

  it.skipIf(!findSdk())("shows three patterns that compile", async () => {
    const [, iface, abstract, defaults] = blocksOf(read("README.md"), "csharp")[0].split(/^\/\/ .*\n/m);
    const declaration = iface.split("\n")[0];
    for (const source of [iface, `${declaration}\n${abstract}`, defaults]) {
      expect((await build(source)).errors).toEqual([]);
    }
  });
});

describe.each([
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
])("%s", (page) => {
  it("links only to files that exist", () => {
    const targets = [...read(page).matchAll(/\]\((?!\w+:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
  });
});
