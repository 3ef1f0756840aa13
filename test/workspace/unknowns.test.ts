import { describe, expect, test } from "vitest";
import { CODE, opened, sdkProject } from "./opened.js";

const UNKNOWN = "$([System.Environment]::GetEnvironmentVariable('TOP'))";
const referencesOf = (project) => [...project.references].map(({ assemblyName }) => assemblyName);

describe("a file is read for its uses when it is compiled", () => {
  test.each([
    ["only for a platform", `<Compile Remove="x/**" Condition="'$(Platform)' != 'arm64'" />`],
    ["only under a switch", `<Compile Remove="x/**" Condition="'$(WithExtras)' == ''" />`],
    ["under a property of the SDK", `<Compile Remove="x/**" Condition="'$(Language)' != 'C#'" />`],
    ["as the exception of a list", '<Old Include="**/*.cs" Exclude="x/*" /><Compile Remove="@(Old)" />'],
    ["as what a list dropped", '<Old Include="**/*.cs" /><Old Remove="x/*" /><Compile Remove="@(Old)" />'],
    ["through an unknown folder", `<Compile Remove="x/**" /><Compile Include="${UNKNOWN}/x/*.cs" />`],
    ["through an unknown path", `<Compile Remove="x/**" /><Compile Include="${UNKNOWN}" />`],
    [
      "by a target",
      '<Compile Remove="x/**" /></ItemGroup><Target Name="T"><ItemGroup><Compile Include="x/A.cs" /></ItemGroup></Target><ItemGroup>',
    ],
    [
      "in a choice of a switch",
      `<Compile Remove="x/**" /></ItemGroup><Choose><When Condition="'$(Full)' == 'true'"><ItemGroup><Compile Include="x/A.cs" /></ItemGroup></When></Choose><ItemGroup>`,
    ],
  ])("%s", async (_, items) => {
    const files = { "App/App.csproj": sdkProject("", items), "App/Main.cs": CODE, "App/x/A.cs": CODE };
    expect((await opened(files)).owners["App/x/A.cs"]).toBe("App");
  });

  test("and not when it never is", async () => {
    const project = sdkProject(
      `<Old Condition="'$(Old)' == ''">x</Old>`,
      '<Compile Remove="$(Old)/**" /><Compile Include="$(Hook)" />',
    );
    expect((await opened({ "App.csproj": project, "Main.cs": CODE, "x/A.cs": CODE })).files).toEqual([
      "Main.cs",
    ]);
  });
});

test.each([
  ["an unknown folder", `<ProjectReference Include="${UNKNOWN}/src/Lib/Lib.csproj" />`, ["Lib"]],
  ["a hint path", '<Reference Include="Other"><HintPath>..\\out\\Lib.dll</HintPath></Reference>', ["Lib"]],
  [
    "an import in an unknown folder",
    `</ItemGroup><Import Project="${UNKNOWN}/eng/lib.props" /><ItemGroup>`,
    ["Lib"],
  ],
  [
    "an alias beside global",
    '<ProjectReference Include="../Lib/Lib.csproj" Aliases="global,old" />',
    ["Lib"],
  ],
  ["an alias alone", '<ProjectReference Include="../Lib/Lib.csproj" Aliases="old" />', []],
])("a reference through %s", async (_, items, names) => {
  const { project } = await opened({
    "eng/lib.props":
      '<Project><ItemGroup><ProjectReference Include="../Lib/Lib.csproj" /></ItemGroup></Project>',
    "src/Lib/Lib.csproj": sdkProject(),
    "src/App/App.csproj": sdkProject("", items),
  });
  expect(referencesOf(project("App"))).toEqual(names);
});

test("a friend may be named by a property of the SDK, or by one that is unknown", async () => {
  const { project } = await opened({
    "Lib/Lib.csproj": sdkProject("", `<InternalsVisibleTo Include="$(TargetName).Cli;${UNKNOWN}.Specs" />`),
    "Specs/Any.Specs.csproj": sdkProject(),
  });
  expect(project("Lib").internalsVisibleTo).toEqual(["Lib.Cli", "Any.Specs"]);
});

test("each file-based app is a project of its own", async () => {
  const { owners, project } = await opened({
    "Lib/Lib.csproj": sdkProject(),
    "tools/seed.cs":
      "// Fills it.\n#:project ../Lib\n#:package Bogus@35.0.0\n#:property Nullable=disable\nRun();\n",
    "tools/wipe.cs": "#!/usr/bin/env dotnet\nRun();\n",
    "tools/Notes.cs": CODE,
  });
  expect(owners).toEqual({ "tools/Notes.cs": "loose", "tools/seed.cs": "seed", "tools/wipe.cs": "wipe" });
  expect(referencesOf(project("seed"))).toEqual(["Lib"]);
  expect(project("seed")).toMatchObject({ dependencies: ["Bogus"], nullable: "disable" });
  expect(project("wipe").nullable).toBe("enable");
});

test("two programs in no project are two apps, and one is not", async () => {
  const program = "using System.IO;\nusing var input = File.OpenRead(args[0]);\nclass C { }\n";
  const types = "using System;\n\n[Serializable]\npublic sealed record R;\n";
  expect((await opened({ "a.cs": program, "R.cs": types })).owners).toEqual({
    "a.cs": "loose",
    "R.cs": "loose",
  });
  expect((await opened({ "a.cs": program, "b.cs": program, "R.cs": types })).owners).toEqual({
    "a.cs": "a",
    "b.cs": "b",
    "R.cs": "loose",
  });
});

test("a solution filter names its projects from its solution's folder", async () => {
  const filter = { solution: { path: "..\\src\\All.slnx", projects: ["A\\A.csproj"] } };
  const files = { "eng/Part.slnf": JSON.stringify(filter), "eng/Bad.slnf": "{", ".git/HEAD": "" };
  for (const name of ["A", "B"])
    Object.assign(files, { [`src/${name}/${name}.csproj`]: sdkProject(), [`src/${name}/C.cs`]: CODE });
  expect((await opened(files, ["eng/Part.slnf"])).targets).toEqual(["src/A/C.cs"]);
  await expect(opened(files, ["eng/Bad.slnf"])).rejects.toThrow("Bad.slnf: it is not a solution filter");
});

test("UseArtifactsOutput moves the result of a restore beside Directory.Build.props", async () => {
  const { project, at } = await opened({
    "Directory.Build.props":
      "<Project><PropertyGroup><UseArtifactsOutput>true</UseArtifactsOutput></PropertyGroup></Project>",
    "src/App/App.csproj": sdkProject(),
  });
  expect(project("App").assetsFile).toBe(at("artifacts/obj/App/project.assets.json"));
});

test.each([
  ['{ // pinned\n "sdk": { "version": "9.0.100", } }', 13],
  ['{ "sdk": { "version": "6.0.100", "rollForward": "major" } }', 12],
  ["{}", 14],
])("with the global.json %s, the latest language of .NET 8 is %d", async (text, version) => {
  const files = { "global.json": text, "App/App.csproj": sdkProject("<LangVersion>latest</LangVersion>") };
  expect((await opened(files)).project("App").languageVersion).toBe(version);
});

test("files in no project get the implicit usings that they do not write out", async () => {
  const { file } = await opened({ "A.cs": `using System.Linq;\n${CODE}` });
  const names = file("A.cs").projects[0].usings.map(({ name }) => name);
  expect([names.includes("System.Collections.Generic"), names.includes("System.Linq")]).toEqual([
    true,
    false,
  ]);
});
