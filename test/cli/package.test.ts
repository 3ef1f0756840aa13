import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { spawn as spawnOnTerminal } from "@lydell/node-pty";
import { describe, expect, it } from "vitest";
import { builtPackage, CHECKOUT } from "./built-package.js";
import { sandbox } from "./sandbox.js";

const built = builtPackage({ types: true });

const BEFORE = "class Car\n{\n    public int Year;\n}\n";
const AFTER = "class Car\n{\n    public int Year { get; set; }\n}\n";

const node = (args, cwd) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });

describe("the command", () => {
  async function onTerminal(cwd, args, keys) {
    const terminal = spawnOnTerminal(process.execPath, [built.bin, "field-to-property", ...args], {
      cwd,
      cols: 80,
      rows: 24,
    });
    let screen = "";
    terminal.onData((text) => {
      const wasAsked = screen.includes("(y/N)");
      screen += text;
      if (!wasAsked && screen.includes("(y/N)")) terminal.write(keys);
    });
    const { exitCode } = await new Promise((resolve) => terminal.onExit(resolve));
    return { exitCode, screen };
  }

  it.each([
    ["y\r", 0, AFTER],
    ["\r", 0, BEFORE],
    ["\u0003", 130, BEFORE],
  ])("asks on a terminal, and takes %j", async (keys, status, text) => {
    const box = sandbox({ "Car.cs": BEFORE });
    const { exitCode, screen } = await onTerminal(box.folder, [], keys);
    expect(screen).toMatch(/get; set;[^]*Apply these changes\?/);
    expect([exitCode, box.text("Car.cs")]).toEqual([status, text]);
  });

  it("does not ask in a dry run", async () => {
    const box = sandbox({ "Car.cs": BEFORE });
    const { exitCode, screen } = await onTerminal(box.folder, ["--dry-run"], "y\r");
    expect([exitCode, screen.includes("Apply these"), box.text("Car.cs")]).toEqual([0, false, BEFORE]);
  });

  it("keeps quiet, and keeps its exit status, when the reader closes the pipe", async () => {
    const cwd = sandbox({ "Car.cs": BEFORE }).folder;
    const child = spawn(process.execPath, [built.bin, "field-to-property", "--check", "--format", "json"], {
      cwd,
    });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([stderr.join(""), status]).toEqual(["", 1]);
  });
});

describe("the library", () => {
  it("runs the example that its page shows", () => {
    const example = join(built.folder, "examples/library.js");
    const box = sandbox({ "Car.cs": BEFORE });
    expect(readFileSync(join(CHECKOUT, "docs/library.md"), "utf8")).toContain(readFileSync(example, "utf8"));
    expect(node([example, box.folder])).toMatch(/^Car\.cs:3 Car\.Year is safe\ndiff --git/);
    expect(box.text("Car.cs")).toBe(BEFORE);
    node([example, box.folder, "--write"]);
    expect(box.text("Car.cs")).toBe(AFTER);
    node([built.bin, "undo"], box.folder);
    expect(box.text("Car.cs")).toBe(BEFORE);
  });

  it("exports little, and explains mistakes", async () => {
    const library = await import(pathToFileURL(join(built.folder, "dist/index.js")).href);
    expect(Object.keys(library).sort()).toEqual(["UserError", "openWorkspace"]);
    const box = sandbox({ "Car.cs": `public ${BEFORE}` });
    const workspace = await library.openWorkspace({ cwd: box.folder });
    await expect(workspace.plan("field-to-propery")).rejects.toMatchObject({
      hint: expect.stringContaining("field-to-property"),
    });
    const plan = await workspace.scan({ only: ["field-to-property"] });
    box.write({ "Car.cs": "// Edited since." });
    await expect(plan.apply()).rejects.toBeInstanceOf(library.UserError);
    expect(plan.changes).toMatchObject([{ target: "Car.Year", applied: false }]);
  });

  it("has type declarations that stand alone", () => {
    writeFileSync(
      join(built.folder, "use.ts"),
      `import { openWorkspace, type Change } from "oop-mod";
      const plan = await (await openWorkspace()).plan("pull-up", { options: { type: ["Shape"] }, unsafe: true });
      export const changes: readonly Change[] = plan.changes;
      // @ts-expect-error There is no such format.
      await plan.report("xml");`,
    );
    const options = { strict: true, noEmit: true, module: "nodenext", lib: ["es2022"], types: [] };
    writeFileSync(
      join(built.folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions: options, files: ["use.ts"] }),
    );
    expect(node([join(CHECKOUT, "node_modules/typescript/bin/tsc")], built.folder)).toBe("");
  });
});
