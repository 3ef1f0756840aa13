import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { method, type } from "./repeated-code.js";
import { PROJECT, sandbox } from "./sandbox.js";

const workspace = (files) => sandbox({ "App.csproj": PROJECT, ...files }, CODEMODS);
const classes = (count, textOf, folder = "") =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${folder}Step${index}.cs`, textOf(`Step${index}`, index)]),
  );
const argsOf = (command) => command.replace(/^oop-mod /, "");

const JOBS = {
  "Job.cs": type("abstract class Job"),
  ...classes(2, (name) => type(`class ${name} : Job`, method("Sum"))),
};

describe("the limit", () => {
  it("is on the lines of code that go, less those that come", async () => {
    const box = workspace(JOBS);
    expect((await box.json("scan --min-lines 12")).changes).toMatchObject([
      { linesAdded: 12, linesRemoved: 24 },
    ]);
    expect(await box.run("scan --check --min-lines 13")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("1 smaller repetition not listed"),
    });
  });

  it("comes from .editorconfig, unless the command gives it, and binds only scan", async () => {
    const box = workspace({ ...JOBS, ".editorconfig": "[*.cs]\noop_mod.min_lines = 50\n" });
    const counts = [];
    for (const args of ["scan", "scan --min-lines 5", "pull-up"])
      counts.push((await box.json(args)).changes.length);
    expect(counts).toEqual([0, 1, 1]);
  });

  it("must be a whole number", async () => {
    const box = workspace({ ...JOBS, ".editorconfig": "[*.cs]\noop_mod.min_lines = few\n" });
    expect(await box.run("scan")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('oop_mod.min_lines to "few"'),
    });
    expect(await box.run("scan --min-lines 1.5")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("whole number"),
    });
  });
});

describe("what a codemod does when asked, and scan never proposes", () => {
  it.each([
    [
      "a base for a constant",
      "interface-to-abstract",
      {
        "IOrdered.cs": type("interface IOrdered", "    int Order { get; }\n"),
        ...classes(20, (name) => type(`class ${name} : IOrdered`, "    public int Order => 1;\n")),
      },
    ],
    [
      "hoisting stored arguments",
      "pull-up",
      {
        "Job.cs": type("abstract class Job"),
        ...classes(12, (name, index) =>
          type(
            `class ${name} : Job`,
            "    private readonly string _name;\n",
            `    public ${name}(string name)\n    {\n        _name = name;\n    }\n`,
            `    public string Label${index}() => _name;\n`,
          ),
        ),
      },
    ],
    [
      "an abstract base for forms",
      "extract-base",
      classes(2, (name) =>
        type(
          `class ${name}Form`,
          method("Sum"),
          `    private void InitializeComponent() => System.Console.Write("${name}");\n`,
        ),
      ),
    ],
    [
      "a helper with no name for statements whose values differ",
      "extract-helper",
      {
        "Job.cs": type("abstract class Job"),
        ...classes(3, (name, index) =>
          type(
            `class ${name} : Job`,
            `    public void Run${name}()
    {
        System.Console.Write("${name}");
        System.Console.Out.Flush();
        System.GC.KeepAlive(null);
        System.Console.WriteLine();
        System.Console.Error.Flush();
        ${["return;", "System.GC.Collect();", "_ = GetHashCode();"][index]}
    }
`,
          ),
        ),
      },
    ],
    [
      "moving tests",
      "pull-up",
      {
        "Job.cs": type("abstract class Job"),
        "Fact.cs": type("class FactAttribute : System.Attribute"),
        ...classes(2, (name) => type(`class ${name} : Job`, `    [Fact]\n${method("Sum")}`)),
      },
    ],
    [
      "moving members that only throw",
      "pull-up",
      {
        "Job.cs": type("abstract class Job"),
        ...classes(4, (name) =>
          type(
            `class ${name} : Job`,
            "    public void Seek()\n    {\n        throw new System.NotSupportedException();\n    }\n",
          ),
        ),
      },
    ],
    [
      "a change in a folder of migrations",
      "pull-up",
      {
        "Job.cs": JOBS["Job.cs"],
        ...classes(3, (name) => type(`class ${name} : Job`, method("Sum")), "Data/Migrations/"),
      },
    ],
    [
      "a change to classes that derive from a migration",
      "pull-up",
      {
        "Job.cs": type("abstract class Migration"),
        ...classes(3, (name) => type(`class ${name} : Migration`, method("Sum"))),
      },
    ],
  ])("%s", async (_, codemod, files) => {
    const box = workspace(files);
    expect((await box.json(codemod)).changes).toHaveLength(1);
    expect((await box.json("scan --min-lines 1")).changes).toEqual([]);
  });

  it("a default for a member that classes answer with different constants", async () => {
    const answer = (index) => `    public override string Wire => "${index < 3 ? "mail" : "radio"}";\n`;
    const box = workspace({
      "Job.cs": type("abstract class Job", "    public abstract string Wire { get; }\n"),
      ...classes(4, (name, index) => type(`class ${name} : Job`, answer(index), method("Sum"))),
    });
    expect((await box.json("pull-up")).patch).toContain("virtual string Wire");
    const { changes, patch } = await box.json("scan");
    expect(changes).toHaveLength(1);
    expect(patch).not.toMatch(/^[-+].*Wire/m);
    expect((await box.json(argsOf(changes[0].command))).patch).toBe(patch);
  });
});

it("leaves private state that the shared code does not use, in classes that are mostly their own", async () => {
  const report = (name) =>
    type(
      `class ${name}Report`,
      "    private readonly string _title;\n",
      `    public ${name}Report(string title)\n    {\n        _title = title;\n    }\n`,
      `    public string ${name}Title() => _title;\n`,
      method("Sum"),
      method(`Print${name}`),
      method(`Measure${name}`),
    );
  const box = workspace({ "Csv.cs": report("Csv"), "Html.cs": report("Html") });
  const { changes, patch } = await box.json("scan --only extract-base");
  expect(changes).toMatchObject([{ summary: expect.stringMatching(/^Move Sum from/) }]);
  expect(patch).not.toMatch(/^[-+].*_title/m);
  expect((await box.json(argsOf(changes[0].command))).patch).toBe(patch);
});

it("puts a private helper of some subclasses in the base that they have", async () => {
  const user = (name) =>
    type(`class ${name} : Job`, `    public int ${name}Total() => Sum([]);\n`, method("Sum", "private"));
  const box = workspace({
    "Job.cs": JOBS["Job.cs"],
    ...classes(2, user),
    "Idle.cs": type("class Idle : Job"),
  });
  const { changes, patch } = await box.json("scan");
  expect(changes).toMatchObject([{ summary: "Move Sum from Step0 and Step1 up to Job" }]);
  expect((await box.json(argsOf(changes[0].command))).patch).toBe(patch);
});

describe("classes with no common type", () => {
  const twins = (...headers) =>
    Object.fromEntries(
      headers.map((header, index) => [`C${index}.cs`, type(header, method("Sum"), method("Weigh"))]),
    );

  it("get a base that is named for them", async () => {
    const { changes } = await workspace(twins("class CsvReport", "class HtmlReport")).json("scan");
    expect(changes).toMatchObject([
      { codemod: "extract-base", summary: expect.stringContaining("ReportBase") },
    ]);
  });

  it("wait for a name if they share no word, and fail the check until then", async () => {
    const box = workspace(twins("class Ledger", "class Meter"));
    const before = box.tree();
    expect((await box.run("scan --write")).stdout).toContain("give one with --name");
    expect(box.tree()).toEqual(before);
    expect((await box.run("scan --check")).status).toBe(1);
  });

  it("must repeat twice as much if they share no word", async () => {
    const box = workspace({
      "A.cs": type("class Ledger", method("Sum")),
      "B.cs": type("class Meter", method("Sum")),
    });
    expect((await box.json("scan")).changes).toEqual([]);
    expect((await box.json("scan --min-lines 5")).changes).toHaveLength(1);
  });

  it("are listed last if they cannot share a base, and fail no check", async () => {
    const box = workspace(twins("class Ledger : System.Random", "class Meter : System.Exception"));
    expect((await box.run("scan --check")).status).toBe(0);
    expect(await box.json("scan")).toMatchObject({
      changes: [],
      unmerged: [{ summary: "Sum and Weigh in Ledger and Meter", lines: 24, id: "no-common-base" }],
    });
    await box.run("scan --baseline known.json --update-baseline");
    expect((await box.json("scan --baseline known.json")).unmerged).toEqual([]);
  });
});

it("lists a public field only where another assembly sees it and its type is no data", async () => {
  const field = "    public int Size;\n";
  const box = workspace({
    "Seen.cs": type("class Seen", field),
    "Hidden.cs": `internal class Hidden\n{\n${field}}\n`,
    "Script.cs": `using UnityEngine;\n${type("class Script : MonoBehaviour", field)}`,
    "Native.cs": `using System.Runtime.InteropServices;\n[StructLayout(LayoutKind.Sequential)] public struct Native\n{\n${field}}\n`,
    "Saved.cs": type(
      "class Saved",
      field,
      "    public string Json() => System.Text.Json.JsonSerializer.Serialize(this);\n",
    ),
  });
  const targetsOf = async (args) => {
    const { changes, refusals } = await box.json(args);
    return [...changes, ...refusals].map(({ target }) => target);
  };
  expect(await targetsOf("scan")).toEqual(["Seen.Size"]);
  expect(await targetsOf("field-to-property")).toHaveLength(5);
});

it("reports a missing member, and writes no stub", async () => {
  const box = workspace({ "Box.cs": type("class Box : System.IDisposable") });
  const before = box.tree();
  const { stdout } = await box.run("scan --write --unsafe");
  expect(stdout).toMatch(/CS0535.*\n +oop-mod implement-interface --type Box$/m);
  expect(box.tree()).toEqual(before);
  await box.run("implement-interface --type Box --write");
  expect(box.text("Box.cs")).toContain("void Dispose()");
});

describe("a change in the JSON report", () => {
  const FILES = {
    "Root.cs": type("abstract class Root"),
    "Job.cs": type("abstract class Job : Root"),
    "Chore.cs": type("class Chore : Root", method("Sum")),
    ...classes(2, (name) => type(`class ${name} : Job`, method("Sum"))),
    "Car.cs": type("class Car", "    public int Year;\n", "    public int Seats;\n"),
  };

  it("is made alike by its patch and by its id, also if it builds on another", async () => {
    const { changes } = await workspace(FILES).json("scan");
    expect(changes.map(({ target }) => target)).toEqual(["Job", "Root", "Car.Year", "Car.Seats"]);
    for (const { id, patch, command } of changes) {
      const [patched, chosen, commanded] = [workspace(FILES), workspace(FILES), workspace(FILES)];
      patched.git(["apply"], { input: patch });
      await chosen.run(`scan --id ${id} --write`);
      await commanded.run(`${argsOf(command)} --write`);
      expect(chosen.tree()).toEqual(patched.tree());
      expect(commanded.tree()).toEqual(patched.tree());
    }
  });

  it("keeps its id when lines move, and another change is made", async () => {
    const box = workspace(FILES);
    const idsOf = async () => (await box.json("scan")).changes.map(({ id }) => id);
    const ids = await idsOf();
    box.write({ "Job.cs": `// Work.\n\n${FILES["Job.cs"]}` });
    await box.run(`scan --id ${ids[2]} --write`);
    expect(await idsOf()).toEqual(ids.toSpliced(2, 1));
    expect(await box.run(`scan --id ${ids[2]}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`No finding has the id ${ids[2]}.`),
    });
  });
});
