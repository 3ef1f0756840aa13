import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { renamer, toy } from "../toy-codemods.js";
import { PROJECT, sandbox } from "./sandbox.js";

const SOURCE = "class A\n{\n    public int old;\n    int oldStuck;\n    int oldShaky;\n}\n";

describe("a codemod's command", () => {
  it("shows the diff, then each risk and refusal, and writes nothing", async () => {
    const box = sandbox({ "A.cs": SOURCE });
    const { status, stdout, stderr } = await box.run("freshen");
    expect(stdout).toBe(`--- A.cs
+++ A.cs
@@ -1,6 +1,6 @@
 class A
 {
-    public int old;
+    public int fresh;
     int oldStuck;
     int oldShaky;
 }

safe  A.old  Change old (changes the public API)

unsafe  A.oldShaky  shaky
  A.cs:5:9  int oldShaky;
  It is shaky.
  Steady it.

refused  A.oldStuck  stuck
  A.cs:4:9  int oldStuck;
  It is stuck.
  Free it, then run again.

1 change to 1 file, 1 unsafe change left out (--unsafe takes it), 1 refusal.
`);
    expect([status, stderr, box.text("A.cs")]).toEqual([
      0,
      "Nothing was written. --write applies the changes.\n",
      SOURCE,
    ]);
  });

  it("prints the JSON report with paths from the current folder", async () => {
    const box = sandbox({ "App.csproj": PROJECT, "a/A.cs": SOURCE, "b/B.cs": "" });
    const at = (line, column) => ({ file: "../a/A.cs", line, column });
    const change = {
      codemod: "freshen",
      files: ["../a/A.cs"],
      copies: [],
      id: expect.stringMatching(/^\w{12}$/),
      linesAdded: 1,
      linesRemoved: 1,
    };
    expect(await box.json("freshen ../a --write", { cwd: "b" })).toEqual({
      version: 1,
      changes: [
        {
          ...change,
          target: "A.old",
          summary: "Change old",
          command: "oop-mod freshen ../a --type A --member old",
          patch: expect.stringContaining("+    public int fresh;\n     int oldStuck;\n     int oldShaky;"),
          verdict: "safe",
          applied: true,
          breaksPublicApi: true,
          location: at(3, 16),
          risks: [],
        },
        {
          ...change,
          target: "A.oldShaky",
          summary: "Change oldShaky",
          command: "oop-mod freshen ../a --type A --member oldShaky --unsafe",
          patch: expect.stringContaining("     public int old;\n     int oldStuck;\n-    int oldShaky;"),
          verdict: "unsafe",
          applied: false,
          breaksPublicApi: false,
          location: at(5, 9),
          risks: [{ id: "shaky", message: "It is shaky.", location: at(5, 9) }],
        },
      ],
      refusals: [
        {
          codemod: "freshen",
          target: "A.oldStuck",
          id: "stuck",
          message: "It is stuck.",
          hint: "Free it, then run again.",
          location: at(4, 9),
        },
      ],
      patch: expect.stringContaining("+    public int fresh;\n"),
    });
    expect(box.text("a/A.cs")).toBe(SOURCE.replace("old;", "fresh;"));
  });

  it("shows one risk of each kind, and counts the others", async () => {
    const doubtful = toy("doubtful", (model, request) =>
      [...renamer().run(model, request)].map((each) => ({ ...each, risks: [...each.risks, ...each.risks] })),
    );
    const box = sandbox({ "A.cs": "class A { int oldShaky; }" }, [doubtful]);
    expect((await box.run("doubtful")).stdout.match(/It is shaky.*/g)).toEqual([
      "It is shaky. (And 1 more of this kind.)",
    ]);
    expect((await box.json("doubtful")).changes[0].risks).toHaveLength(2);
  });

  it("says when a restore might settle a doubt", async () => {
    const project = PROJECT.replace(
      "</Project>",
      '<ItemGroup><PackageReference Include="Acme" Version="1.0.0" /></ItemGroup></Project>',
    );
    const source = "class A { public Acme.Point P; } class B { void M(A a) { a.P.Offset(1); } }";
    const note = "note: The packages of App.csproj could not be read.";
    expect(
      (await sandbox({ "App.csproj": project, "A.cs": source }, CODEMODS).run("field-to-property")).stderr,
    ).toContain(note);
    expect(
      (await sandbox({ "App.csproj": PROJECT, "A.cs": source }, CODEMODS).run("field-to-property")).stderr,
    ).not.toContain("note:");
  });

  it("says what it looked for and what came nearest", async () => {
    const { status, stdout } = await sandbox({ "A.cs": "class A { int ol; }" }).run("freshen");
    expect(status).toBe(0);
    expect(stdout).toBe(
      "Nothing to change in 1 C# file.\nfreshen looks for a field named old.\n\nWhat came nearest:\n  A.ol  A.cs:1:15\n    It lacks a d.\n",
    );
  });

  it.each([
    ["freshen --check", 1],
    ["freshen --check --keep-api", 0],
    ["freshen --check --keep-api --unsafe", 1],
    ["freshen --type A --member old", 0],
    ["freshen --member oldStuck", 3],
    ["freshen --member oldShaky --write", 3],
    ["freshen --member oldShaky --unsafe --write", 0],
    ["freshen --help", 0],
    ["--version", 0],
  ])("%s exits %i", async (args, status) => {
    expect((await sandbox({ "A.cs": SOURCE }).run(args)).status).toBe(status);
  });

  it.each([
    ["freshn", "Did you mean freshen?"],
    ["A.cs", "oop-mod scan A.cs"],
    ["freshen --writ", "Did you mean --write?"],
    ["freshen B.cs", "B.cs"],
    ["freshen --type B", "Did you mean A?"],
    ["freshen --write --check", "cannot be used with"],
    ["freshen --format xml", "text, patch, json"],
    ["freshen --verify", "--verify needs --write"],
    ["freshen --update-baseline", "needs --baseline"],
    ["scan --skip freshen", "Run it by itself"],
    ["explain stuk", "Did you mean stuck?"],
  ])("%s is bad usage", async (args, text) => {
    const { status, stdout, stderr } = await sandbox({ "A.cs": SOURCE }).run(args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(text);
  });

  it("shows a stack trace only when asked to", async () => {
    const box = sandbox({ "A.cs": SOURCE }, [toy("crash", () => JSON.parse("null").x)]);
    const [plain, debug] = [await box.run("crash"), await box.run("crash", { env: { OOP_MOD_DEBUG: "1" } })];
    expect([plain.status, plain.stderr]).toEqual([
      2,
      expect.stringMatching(/^internal error: .*\nThis is a bug.*\n$/),
    ]);
    expect(debug.stderr).toMatch(/^\s+at /m);
  });

  it("warns of a file that does not parse, and serves the others", async () => {
    const box = sandbox({
      "A.cs": SOURCE,
      "B.cs": "class B {\n<<<<<<< HEAD\nint x;\n=======\nint y;\n>>>>>>> other\n}\n",
    });
    const { status, stderr } = await box.run("freshen --write");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: B\.cs: .+\n$/)]);
    expect(box.text("A.cs")).toContain("fresh;");
  });

  it("colours a terminal, unless NO_COLOR is set", async () => {
    const box = sandbox({ "A.cs": SOURCE });
    expect((await box.run("freshen", { isTTY: true })).stdout).toContain("\u001b[32m+    public int fresh;");
    expect((await box.run("freshen", { isTTY: true, env: { NO_COLOR: "1" } })).stdout).not.toContain(
      "\u001b",
    );
  });

  it("draws progress only on a terminal, and erases it", async () => {
    const { stderr } = await sandbox({ "A.cs": "class A { }" }).run("freshen", { isTTY: true });
    expect(stderr.split("\r\u001b[K")).toEqual(["", "[--------------------] freshen", ""]);
  });
});

describe("help", () => {
  it("is what plain oop-mod prints off a terminal", async () => {
    const { status, stdout } = await sandbox({}).run("");
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^Usage: oop-mod[^]*scan[^]*freshen +Runs freshen/),
    ]);
  });

  it.each([
    ["list", /^State:\n {2}freshen {4}Runs freshen\n {2}reshuffle {2}Runs reshuffle\n$/],
    ["freshen --help", /--member <member> +a member \(repeatable\)[^]*--write/],
    [
      "explain freshen",
      /What freshen does[^]*Before\n {2}class A \{ int old; \}[^]*After oop-mod freshen\n[^]*stuck[^]*shaky/,
    ],
    ["explain shaky", /is a risk[^]*It is shaky[^]*Steady it[^]*Given by freshen, reshuffle/],
    ["explain generated-file", /is a refusal[^]*Given by any codemod/],
  ])("%s comes from metadata", async (args, text) => {
    expect((await sandbox({}).run(args)).stdout).toMatch(text);
  });

  it("fits the guide to the patterns on one screen", async () => {
    const lines = (await sandbox({}).run("explain patterns")).stdout.trimEnd().split("\n");
    expect(lines.length).toBeLessThanOrEqual(24);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });
});

describe("choosing what is reported", () => {
  const files = {
    "App.csproj": PROJECT,
    "a/A.cs": "class A { public int old; }\n",
    "b/B.cs": "class B { int old; }\n",
  };
  const targetsOf = ({ changes }) => changes.map(({ target }) => target);

  it("follows .editorconfig severities", async () => {
    const config =
      "[a/*.cs]\r\nOOP_MOD.Freshen.Severity = None\r\n[b/*.cs]\r\noop_mod.freshen.severity = suggestion\r\n";
    const box = sandbox({ ...files, ".editorconfig": `\uFEFF${config}` });
    expect(targetsOf(await box.json("freshen"))).toEqual(["B.old"]);
    expect((await box.run("freshen --check")).status).toBe(0);
  });

  it("keeps the API where .editorconfig says so", async () => {
    const box = sandbox({ ...files, ".editorconfig": "[*.cs]\noop_mod.keep_api = true\n" });
    expect((await box.json("freshen")).refusals).toMatchObject([{ target: "A.old", id: "public-api" }]);
  });

  it("does not guess at a mistyped severity", async () => {
    const box = sandbox({ ...files, ".editorconfig": "[*.cs]\noop_mod.freshen.severity = non\n" });
    expect(await box.run("freshen --write")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('to "non"'),
    });
  });

  it("leaves out what a baseline holds, wherever it has moved", async () => {
    const box = sandbox(files);
    expect((await box.run("freshen --baseline known.json --update-baseline")).status).toBe(0);
    box.write({ "a/A.cs": "", "a/Moved.cs": "\n\nclass A { int x; public int old; }\n" });
    expect((await box.run("freshen --baseline known.json --check")).status).toBe(0);
    box.write({ "b/B.cs": "class B { int old; int oldToo; }\n" });
    expect(targetsOf(await box.json("freshen --baseline known.json"))).toEqual(["B.oldToo"]);
  });

  it("updates only the part of a baseline that was searched", async () => {
    const box = sandbox({ ...files, "Old.cs": "class Old { }" });
    for (const codemod of ["freshen", "reshuffle"])
      await box.run(`${codemod} --baseline known.json --update-baseline`);
    box.write({ "a/A.cs": "class A { }" });
    await box.run("freshen a --baseline known.json --update-baseline");
    expect(JSON.parse(box.text("known.json"))).toEqual({
      version: 2,
      findings: [
        { codemod: "freshen", project: "App.csproj", symbol: "B.old", file: "b/B.cs" },
        { codemod: "reshuffle", project: "App.csproj", symbol: "Old", file: "Old.cs" },
      ],
    });
  });

  it.each([
    ["{ oops", "cannot be read as a baseline"],
    ['{ "name": "my package" }', "cannot be read as a baseline"],
    ['{ "version": 3 }', "written by a newer oop-mod"],
  ])("neither trusts nor overwrites the baseline %s", async (content, text) => {
    const box = sandbox({ ...files, "known.json": content });
    for (const flag of ["--check", "--update-baseline"]) {
      expect(await box.run(`freshen --baseline known.json ${flag}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(text),
      });
    }
    expect(box.text("known.json")).toBe(content);
  });

  it("looks only in files that changed since the merge base", async () => {
    const box = sandbox({ ...files, "D.cs": "class D { int old; }\n" });
    const commit = (more) => [box.write(more), box.git(["add", "."]), box.git(["commit", "-qm", "Change"])];
    commit({});
    box.git(["branch", "topic"]);
    commit({ "D.cs": "class D { int old; int x; }\n" });
    box.git(["checkout", "-q", "topic"]);
    commit({ "b/B.cs": "class B { int old; int x; }\n" });
    box.write({ "Größe 1.cs": "class C { int old; }\n" });
    expect(targetsOf(await box.json("freshen --since main")).sort()).toEqual(["B.old", "C.old"]);
    expect(await box.run("freshen --since nowhere")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot compare with nowhere"),
    });
  });
});
