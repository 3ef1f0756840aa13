import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { runCli } from "../../src/cli/run.js";
import { planScan } from "../../src/engine/scan.js";
import { withProject } from "../harness/project-file.js";
import { temporaryFolder } from "../harness/temporary-folder.js";
import { treeOf, writeTree } from "../harness/tree.js";

vi.mock("../../src/engine/scan.js", { spy: true });

const FILES = {
  "Counter.cs": "public class Counter\n{\n    public int Hits;\n}\n",
  "Worker.cs": `public class Worker : IDisposable
{
    private int _size;

    /// <summary>Stops.</summary>
    public void Dispose()
    {
        Console.WriteLine(1);
    }

    public void Count(Counter counter)
    {
        Take(counter.Hits);
    }

    public int Size()
    {
        return _size;
    }

    private static void Take(int value) { }

    private static void Take(ref int value) { }
}
`,
  "Gauge.cs": `class Gauge
{
    internal int Shown;
    private int _level;

    public int Level { get { return Shown; } }
}
`,
  "Notes.cs": `${"// Enough text for a result to be stored.\n".repeat(7000)}static class Notes\n{\n}\n`,
};

let folder: string;

async function scan(...args: string[]) {
  const printed = { stdout: "", stderr: "" };
  const to = (stream: string) => ({ write: (text: string) => (printed[stream] += text) });
  vi.mocked(planScan).mockClear();
  const status = await runCli(["scan", ...args], { cwd: folder, stdout: to("stdout"), stderr: to("stderr") });
  return { result: { ...printed, status }, planned: vi.mocked(planScan).mock.calls.length > 0 };
}

function edit(name: string, old: string, text: string): void {
  const path = join(folder, name);
  const before = fs.existsSync(path) ? fs.readFileSync(path, "utf8") : "";
  expect(before).toContain(old);
  fs.mkdirSync(join(path, ".."), { recursive: true });
  fs.writeFileSync(path, before.replace(old, text));
}

const CHECK = ["--check", "--format", "json"];
let first: Awaited<ReturnType<typeof scan>>["result"];

beforeEach(async () => {
  folder = temporaryFolder("stored");

  writeTree(folder, withProject(treeOf(FILES), { OutputType: "Library", ImplicitUsings: "enable" }));
  first = (await scan(...CHECK)).result;
  expect(first).toMatchObject({ status: 1, stdout: expect.stringContaining("Counter.Hits") });
});

afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));

describe("a stored result", () => {
  it.each([
    ["no edit", "Worker.cs", "", ""],
    ["a statement in a body that did not matter", "Worker.cs", "WriteLine(1);", "WriteLine(1); Size();"],
    ["a doc comment", "Worker.cs", "Stops.", "Ends the work."],
    ["a comment at the top", "Worker.cs", "", "// A worker.\n"],
    ["a method in a file that was never parsed", "Notes.cs", "{", "{ static void Run() { }"],
  ])("is given again after %s", async (_, name, old, text) => {
    edit(name, old, text);
    expect(await scan(...CHECK)).toEqual({ result: first, planned: false });
    expect((await scan(...CHECK, "--no-cache")).result).toEqual(first);
  });

  it.each([
    ["a moved line in a file with a finding", "Counter.cs", "", "\n"],
    ["an edit to a body that was read", "Worker.cs", "Take(counter", "Take(ref counter"],
    ["a new use in a body that was not", "Worker.cs", "Console.WriteLine(1)", "Take(ref new Counter().Hits)"],
    ["a new use in a file that had none", "Notes.cs", "{", "{ static ref int Of(Counter c) => ref c.Hits;"],
    ["an edit to a getter that was read as text", "Gauge.cs", "return Shown", "return _level"],
    ["a new field", "Worker.cs", "private int _size", "public int _size"],
    [
      "a method that becomes a property",
      "Worker.cs",
      "Size()\n    {\n        return _size;",
      "Size { get { return _size; }",
    ],
    ["a new file", "Other.cs", "", "public class Other { public int Id; }"],
    ["a new setting", ".editorconfig", "", "[*.cs]\noop_mod.field-to-property.severity = none\n"],
  ])("gives way to another after %s", async (_, name, old, text) => {
    edit(name, old, text);
    const { result } = await scan(...CHECK);
    expect(result).not.toEqual(first);
    expect(result).toEqual((await scan(...CHECK, "--no-cache")).result);
  });

  it.each([
    ["a restore", "obj/project.assets.json", "", '{ "targets": {} }'],
    ["an unclosed brace", "Worker.cs", "WriteLine(1);", "WriteLine(1); {"],
    ["a directive", "Worker.cs", "    private int", "#nullable enable\n    private int"],
  ])("is not used after %s", async (_, name, old, text) => {
    edit(name, old, text);
    expect((await scan(...CHECK)).planned).toBe(true);
  });

  it("is not used for other options", async () => {
    expect((await scan(...CHECK, "--keep-api")).result.status).toBe(0);
  });

  it("is never what gets written", async () => {
    expect((await scan("--write")).planned).toBe(true);
    expect(fs.readFileSync(join(folder, "Counter.cs"), "utf8")).toContain("{ get; set; }");
  });
});
