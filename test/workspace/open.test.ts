import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findRoot } from "../../src/workspace/open.js";
import { UserError } from "../../src/base/user-error.js";
import { folderWith } from "../folder-with.js";
import { CODE, opened, openedAt, sdkProject } from "./opened.js";

const TWO_PROJECTS = {
  "src/Lib/Lib.csproj": sdkProject(),
  "src/Lib/A.cs": CODE,
  "src/Lib/Deep/B.cs": CODE,
  "src/App/App.csproj": sdkProject("", '<ProjectReference Include="..\\Lib\\Lib.csproj" />'),
  "src/App/Main.cs": CODE,
};
const LIB = ["src/Lib/A.cs", "src/Lib/Deep/B.cs"];
const ALL = ["src/App/Main.cs", ...LIB];
const GIT = { ".git/HEAD": "" };
const SOLUTION = {
  "src/All.slnx": '<Solution><Folder Name="/a/"><Project Path="Lib/Lib.csproj" /></Folder></Solution>',
};

describe("the root", () => {
  test.each([
    ["the git root", { ...GIT, ...SOLUTION }, ".", ALL],
    ["the nearest solution", SOLUTION, "src", ALL],
    ["the project", {}, "src/Lib", LIB],
  ])("of a file in a project is %s", async (_, more, root, files) => {
    expect(await opened({ ...TWO_PROJECTS, ...more }, ["src/Lib/Deep/B.cs"])).toMatchObject({ root, files });
  });

  test("of a folder of projects is the git root", async () => {
    expect((await opened({ ...TWO_PROJECTS, ...GIT }, ["src"])).root).toBe(".");
  });

  test("of loose files is their folders, and not what lies between", async () => {
    const files = { ...GIT, "a/A.cs": CODE, "a/B.cs": CODE, "b/C.cs": CODE, "c/D.cs": CODE };
    expect(await opened(files, ["a/A.cs"])).toMatchObject({ root: "a", files: ["a/A.cs", "a/B.cs"] });
    expect(await opened(files, ["a", "b"])).toMatchObject({
      root: ".",
      files: ["a/A.cs", "a/B.cs", "b/C.cs"],
    });
  });

  test("is found for a file that a killed write has removed", () => {
    const cwd = folderWith({ ...TWO_PROJECTS, ...GIT });
    expect(findRoot({ cwd, paths: ["src/Lib/Gone.cs"] })).toBe(cwd);
  });

  test("can be chosen, and must hold the targets", async () => {
    expect(await opened(TWO_PROJECTS, ["src/Lib/A.cs"], "src")).toMatchObject({ root: "src", files: ALL });
    await expect(opened(TWO_PROJECTS, ["src/Lib/A.cs"], "src/App")).rejects.toThrow("outside the root");
  });

  test("bounds what is edited, not what is read", async () => {
    const result = await opened(TWO_PROJECTS, ["src/App"]);
    expect(result).toMatchObject({ files: ALL, generated: LIB });
    expect(result.file("src/Lib/A.cs").offLimits).toBe("outside-workspace");
  });
});

describe("targets", () => {
  test.each([
    ["src/Lib/A.cs", ["src/Lib/A.cs"]],
    ["src\\Lib\\A.cs", ["src/Lib/A.cs"]],
    ["src/Lib/", LIB],
    ["src/Lib/Lib.csproj", LIB],
    ["src/All.slnx", LIB],
    ["**/{A,Main}.cs", ["src/App/Main.cs", "src/Lib/A.cs"]],
    ["src/L*", LIB],
    ["./src/*/App.csproj", ["src/App/Main.cs"]],
  ])("%s", async (path, targets) => {
    expect(await opened({ ...TWO_PROJECTS, ...GIT, ...SOLUTION }, [path])).toMatchObject({
      targets,
      files: ALL,
    });
  });

  test("a project covers a file that it would compile", async () => {
    const { workspace, at } = await opened({ ...TWO_PROJECTS, ...GIT }, ["src/Lib/Lib.csproj"]);
    expect(["src/Lib/New.cs", "src/App/New.cs"].map((path) => workspace.isTarget(at(path)))).toEqual([
      true,
      false,
    ]);
  });

  test("a path that exists is no glob, and no pattern for MSBuild", async () => {
    const path = "a b (1) %41;$(x)/Größe, [1] 100%.cs";
    const files = {
      [path]: CODE,
      "a b (1) %41;$(x)/P.csproj": sdkProject(),
      "a b (1) %41;$(x)/Größe, 1 100%.cs": CODE,
    };
    expect(await opened(files, [path])).toMatchObject({ targets: [path], owners: { [path]: "P" } });
  });

  test.each([
    ["src/Apq/Mian.cs", "src/App/Main.cs"],
    ["Main.cs", "src/App/Main.cs"],
    ["scr", "src"],
  ])("the missing %s suggests %s", async (path, near) => {
    const expected = { message: `${path} does not exist.`, hint: `Did you mean ${near}?` };
    await expect(opened(TWO_PROJECTS, [path])).rejects.toMatchObject(expected);
  });

  test("another kind of file, and a glob with no match, are errors", async () => {
    await expect(opened({ "a.txt": "x" }, ["a.txt"])).rejects.toThrow("a.txt is not a C# file.");
    await expect(opened({ "a.txt": "x" }, ["*.cs"])).rejects.toThrow("No C# file matches *.cs.");
  });
});

describe("skipped files", () => {
  test("build output, and what the nearest .gitignore lists", async () => {
    const kept = ["a/Keep.tmp.cs", "a/Top.cs", "b/[x].cs"];
    const skipped = [
      "bin/A.cs",
      "a/Obj/A.cs",
      "node_modules/A.cs",
      "X.tmp.cs",
      "Top.cs",
      "a/Local.cs",
      "a/Out/A.cs",
      "a/x/y/Gen1.cs",
    ];
    const { files } = await opened({
      ".gitignore": "*.tmp.cs\n/Top.cs\n[Oo]ut/\na/**/Gen?.cs\n",
      "a/.gitignore": "!Keep.tmp.cs\nLocal.cs\n",
      ...Object.fromEntries([...kept, ...skipped].map((path) => [path, CODE])),
    });
    expect(files).toEqual(kept);
  });

  test("a folder that a nearer .gitignore brings back is read, under the other rules", async () => {
    const { files } = await opened({
      ".gitignore": "Debug*\n*.tmp.cs\nx/y/\n",
      "a/.gitignore": "!Debug/\n",
      "a/Debug/Kept.cs": CODE,
      "a/Debug/Left.tmp.cs": CODE,
      "a/Debug/Debugger/Left.cs": CODE,
      "a/Debug/b/Kept.cs": CODE,
      "b/Debug/Left.cs": CODE,
      "x/y/Left.cs": CODE,
    });
    expect(files).toEqual(["a/Debug/Kept.cs", "a/Debug/b/Kept.cs"]);
  });

  test("an ignored file that a project compiles is read, and edited only when named", async () => {
    const files = {
      ".gitignore": "Local/",
      "P.csproj": sdkProject(),
      "A.cs": CODE,
      "Local/B.cs": CODE,
      "obj/C.cs": CODE,
    };
    expect(await opened(files)).toMatchObject({
      files: ["A.cs", "Local/B.cs"],
      generated: ["Local/B.cs"],
      targets: ["A.cs"],
    });
    expect(await opened(files, ["Local/B.cs"])).toMatchObject({ generated: [], targets: ["Local/B.cs"] });
  });

  test("a file that its project leaves out counts only when named", async () => {
    const files = {
      "P.csproj": sdkProject("", '<Compile Remove="Old/**" />'),
      "A.cs": CODE,
      "Old/B.cs": CODE,
    };
    expect((await opened(files)).owners).toEqual({ "A.cs": "P" });
    expect((await opened(files, ["Old"])).owners).toEqual({ "A.cs": "P", "Old/B.cs": "loose" });
  });
});

test("generated files are told by name, opening comment or setting", async () => {
  const { generated } = await opened({
    ".editorconfig": "[Made/**.cs]\ngenerated_code = true\n[Mine.g.cs]\ngenerated_code = false",
    "A.Designer.cs": CODE,
    "B.cs": `// Licence\n\n/* <auto-generated/> */\n${CODE}`,
    "Late.cs": `${CODE}// <auto-generated>`,
    "Made/Deep/C.cs": CODE,
    "Mine.g.cs": CODE,
  });
  expect(generated).toEqual(["A.Designer.cs", "B.cs", "Made/Deep/C.cs"]);
});

test("markup and other languages are foreign files", async () => {
  const { workspace } = await opened({
    "A.axaml": "a",
    "B.cshtml": "b",
    "C.vb": "c",
    "D.fs": "d",
    "E.txt": "e",
  });
  expect(workspace.foreignFiles.map(({ language }) => language)).toEqual([
    "xaml",
    "razor",
    "visual-basic",
    "f-sharp",
  ]);
});

test("settings come from each .editorconfig up to the root one, past lines that make no sense", async () => {
  const { workspace, at } = await opened({
    ".editorconfig": "[*]\nouter = 1",
    "{a,b}/.editorconfig":
      "root = true\n[*.{cs,vb}]\nindent_size = 2\n<<<<<<< HEAD\ngone = 1\n[*.md]\nother = 1",
    "{a,b}/c/.editorconfig": "[A{1..3}.cs]\ngone = unset\noop_mod.pull-up.severity = None",
  });
  expect(Object.fromEntries(workspace.settings(at("{a,b}/c/A2.cs")))).toEqual({
    indent_size: "2",
    tab_width: "2",
    "oop_mod.pull-up.severity": "none",
  });
});

describe("a bad file", () => {
  test.each([
    ["Binary.cs", Buffer.from([0x4d, 0x5a, 0x90, 0, 3, 0, 0, 0]), "it is binary"],
    ["Bad.csproj", "<Project><PropertyGroup></Project>", "it is not valid XML at line 1"],
    ["Other.csproj", "<html />", "it has no <Project> element"],
    ["Bad.sln", "hello", "it is not a solution file"],
  ])("%s gets a warning, or an error when named", async (name, content, cause) => {
    const files = { [name]: content, "Good.cs": CODE };
    expect(await opened(files)).toMatchObject({
      files: ["Good.cs"],
      warnings: { [name]: expect.stringContaining(cause) },
    });
    const error = await opened(files, [name]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toContain(`${name}: ${cause}`);
  });

  test("over the size limit is not read", async () => {
    const folder = folderWith({ "Huge.cs": CODE });
    truncateSync(join(folder, "Huge.cs"), 33 * 2 ** 20);
    expect((await openedAt(folder)).warnings).toEqual({ "Huge.cs": "it is larger than the limit of 32 MB" });
  });
});

describe.skipIf(process.platform === "win32")("symbolic links", () => {
  test("loops end, and a broken link gets a warning", async () => {
    const folder = folderWith({ "P.csproj": sdkProject(), "a/A.cs": CODE, "b/B.cs": CODE });
    const links = { "a/up": "..", "a/b": "../b", "b/a": "../a", "Loop.cs": "Loop.cs" };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(folder, path));
    expect(await openedAt(folder)).toMatchObject({
      files: ["a/A.cs", "b/B.cs"],
      warnings: { "Loop.cs": "it cannot be read: its symbolic links form a loop" },
    });
  });

  test("a file with two paths is one file in both projects", async () => {
    const folder = folderWith({
      ...GIT,
      "A/A.csproj": sdkProject(),
      "B/B.csproj": sdkProject(),
      "B/S.cs": CODE,
    });
    symlinkSync("../B/S.cs", join(folder, "A/S.cs"));
    const { owners, targets } = await openedAt(folder, ["A/S.cs"]);
    expect([owners, targets]).toEqual([{ "B/S.cs": "A,B" }, ["B/S.cs"]]);
  });
});
