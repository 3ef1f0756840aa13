import { describe, expect, it } from "vitest";
import { findSdk } from "./dotnet.js";
import { judge, regressions } from "./judge.js";
import { withProject } from "./project-file.js";
import { treeOf } from "./tree.js";

const program = (source, properties = {}) => withProject(treeOf({ "Program.cs": source }), properties);
const project = (properties, items = "") =>
  `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>${properties}</PropertyGroup><ItemGroup>${items}</ItemGroup></Project>`;
const ids = (messages) => messages.map((message) => message.id);

describe.skipIf(!findSdk())("the judge", () => {
  it("runs a program under the given symbols", async () => {
    const tree = program(
      '#if EXTRA && NET8_0_OR_GREATER\nConsole.WriteLine("é");\n#endif\nawait Task.Yield();',
      { ImplicitUsings: "enable" },
    );
    expect(await judge(tree)).toEqual({ errors: [], warnings: [], output: "", crash: null });
    expect((await judge(tree, { defines: ["EXTRA"] })).output).toBe("é\n");
  });

  it.each([
    [{ Nullable: "enable" }, "class A { public string B; }", "CS8618"],
    [{ GenerateDocumentationFile: "true" }, "public class A { }", "CS1591"],
    [{ LangVersion: "7.3" }, "interface I { void M() { } }", "CS8370"],
    [{ TargetFramework: "net48", LangVersion: "latest" }, "interface I { void M() { } }", "CS8701"],
    [{ AllowUnsafeBlocks: "false" }, "unsafe class A { }", "CS0227"],
  ])("honours %o", async (properties, source, id) => {
    const plain = await judge(program(source));
    const { errors, warnings } = await judge(program(source, properties));
    expect(ids([...plain.errors, ...plain.warnings])).not.toContain(id);
    expect(ids([...errors, ...warnings])).toContain(id);
  });

  it("leaves out the warnings that NoWarn lists", async () => {
    const { warnings } = await judge(program("class A { int b; int c = 1; }", { NoWarn: "CS0169" }));
    expect(ids(warnings)).toEqual(["CS0414"]);
  });

  it("builds every target, and runs against the nearest", async () => {
    const solution = (old) =>
      treeOf({
        "App/App.csproj": project(
          "<OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>",
          '<ProjectReference Include="..\\Lib\\Lib.csproj" /><Using Include="System.Console" Static="true" />',
        ),
        "App/Program.cs": "WriteLine(Lib.Name);",
        "Lib/Lib.csproj": project(
          "<TargetFrameworks>net8.0;netstandard2.0</TargetFrameworks>",
          '<InternalsVisibleTo Include="App" /><Compile Remove="Draft.cs" />',
        ),
        "Lib/Draft.cs": "not C#",
        "Lib/Lib.cs": `class Lib { internal static string Name =>\n#if NET\n"new";\n#else\n${old};\n#endif\n}`,
      });
    expect(await judge(solution('"old"'))).toEqual({
      errors: [],
      warnings: [],
      output: "new\n",
      crash: null,
    });
    expect(ids((await judge(solution("1"))).errors)).toEqual(["CS0029"]);
  });

  it.each([
    ['throw new System.Exception("no");', "System.Exception: no"],
    ["while (true) { }", "did not end"],
    ["System.Environment.Exit(4);", "Exit status 4"],
  ])("reports and outlives %s", async (source, crash) => {
    const seconds = source.includes("while") ? 1 : 30;
    expect((await judge(program(source), { seconds })).crash).toContain(crash);
    expect((await judge(program("System.Console.Write(1);"))).output).toBe("1");
  });

  it.each([
    ["System.Console.Write(one);", "CS0103"],
    ["int unused; System.Console.Write(1);", "CS0168"],
    ["System.Console.Write(2);", 'was "1" and is "2"'],
    ["System.Console.Write(1); return 3;", "returned 3"],
  ])("counts %s as a regression", async (source, expected) => {
    const before = await judge(program("System.Console.Write(1);"));
    expect(regressions(before, before)).toEqual([]);
    expect(regressions(before, await judge(program(source)))).toEqual([expect.stringContaining(expected)]);
  });
});
