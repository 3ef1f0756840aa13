import { describe, expect, it } from "vitest";
import { inRepository, runCommand } from "../harness/command.js";
import { treeOf } from "../harness/tree.js";

const run = (source, ...args) =>
  inRepository(treeOf({ "Pasted.cs": source }), (folder) => runCommand(folder, [...args, "Pasted.cs"]));

describe("pasted code", () => {
  it("is scanned past a line of dots and a type with no using", async () => {
    const { stdout, stderr } = await run(
      "public class Page\n{\n    ...\n    public StringBuilder Text;\n    ...\n}\n",
      "scan",
    );
    expect(stdout).toContain("oop-mod field-to-property");
    expect(stdout + stderr).not.toContain("parse");
  });

  it("keeps a line of dots in a body as code that is not known", async () => {
    const member = (name) => `class ${name} : IJob\n{\n    public void Run()\n    {\n        ...\n    }\n}\n`;
    const source = `interface IJob { void Run(); }\n${member("Mail")}${member("Sync")}`;
    const { stdout } = await run(source, "interface-to-abstract", "--format", "json");
    expect(JSON.parse(stdout).patch).toBe("");
  });

  it.each(["scan", "auto-property"])(
    "that does not parse is named in the last line of %s",
    async (command) => {
      const { stdout } = await run("class Page\n{\n    public int ;;(\n}\n", command);
      expect(stdout).not.toContain("Nothing to improve");
      expect(stdout.trimEnd().split("\n").at(-1)).toMatch(/^Pasted\.cs \(line \d\) does not parse/);
    },
  );
});
