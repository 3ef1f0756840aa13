import { describe, expect, test } from "vitest";
import { CODE, opened, sdkProject } from "./opened.js";

async function projectOf(text: string, more = {}) {
  return (await opened({ "src/P/P.csproj": text, ...more })).project("P");
}

const names = (projects) => [...projects].map(({ assemblyName }) => assemblyName).sort();
const reference = (name, more = "") => `<ProjectReference Include="..\\${name}\\${name}.csproj" ${more}/>`;

describe("the language version and runtime", () => {
  test.each([
    ["net10.0", 14, undefined],
    ["net6.0-windows10.0.17763", 10, undefined],
    ["netcoreapp3.1", 8, undefined],
    ["netstandard2.1", 8, undefined],
    ["net8.0;NET472", 7.3, { target: "net472", certain: true }],
    ["netstandard2.0", 7.3, { target: "netstandard2.0", certain: true }],
    ["uap10.0", 7.3, { target: "uap10.0", certain: false }],
    ["$(SetElsewhere)", 7.3, { target: "an unknown target", certain: false }],
  ])("of %s", async (targets, languageVersion, oldRuntime) => {
    const project = await projectOf(sdkProject(`<TargetFrameworks>${targets}</TargetFrameworks>`));
    expect(project).toMatchObject({ languageVersion, oldRuntime });
  });

  test.each([
    ["'$(Configuration)' == 'Release'", 9],
    ["'$(Configuration)|$(Platform)' == 'Store|x64'", 9],
    ["'$(TargetFramework)' == 'net6.0'", 9],
    ["'$(TargetFramework)' == 'net48'", 14],
    ["!$([MSBuild]::IsTargetFrameworkCompatible('$(TargetFramework)', 'net7.0'))", 9],
    ["!$([MSBuild]::IsTargetFrameworkCompatible('$(TargetFramework)', 'netstandard2.1'))", 14],
    ["'$(OS)' == 'Windows_NT'", 9],
    ["'$(PassedByScript)' == 'true'", 9],
    ["'$(PassedByScript)' != ''", 14],
  ])("are the lowest that %s allows", async (condition, version) => {
    const properties = `<TargetFrameworks>net6.0;net8.0</TargetFrameworks><LangVersion>latest</LangVersion>
      <LangVersion Condition="${condition}">9</LangVersion>`;
    expect((await projectOf(sdkProject(properties))).languageVersion).toBe(version);
  });

  test("count a target behind an unknown condition as uncertain", async () => {
    const properties = `<TargetFrameworks>net8.0</TargetFrameworks>
      <TargetFrameworks Condition="$([MSBuild]::IsOSPlatform('Windows'))">$(TargetFrameworks);net48</TargetFrameworks>`;
    expect((await projectOf(sdkProject(properties))).oldRuntime).toEqual({ target: "net48", certain: false });
  });

  test("do not doubt a single target that hangs on an unknown choice between new ones", async () => {
    const properties = `<TargetFramework>net8.0</TargetFramework>
      <TargetFramework Condition="'$(OS)' == 'Windows_NT'">net6.0-windows</TargetFramework>`;
    expect(await projectOf(sdkProject(properties))).toMatchObject({
      languageVersion: 10,
      oldRuntime: undefined,
    });
  });
});

test("imports are read in MSBuild's order, and a cycle of them ends", async () => {
  const group = (body) => `<PropertyGroup>${body}</PropertyGroup>`;
  const project = await projectOf(
    sdkProject("<TargetFrameworks>$(Modern)</TargetFrameworks><LangVersion>12</LangVersion>"),
    {
      "Directory.Build.props": `<Project>${group("<Modern>net9.0</Modern><Nullable>enable</Nullable>")}
      <Import Project="$(MSBuildThisFileDirectory)eng\\*.props" /></Project>`,
      "eng/Checked.props": `<Project><Import Project="..\\directory.build.props" />
      <Choose><When Condition="'$(Modern)' == ''" /><Otherwise>${group("<CheckForOverflowUnderflow>True</CheckForOverflowUnderflow>")}</Otherwise></Choose></Project>`,
      "src/Directory.Build.props": `<Project><Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))" /></Project>`,
      "Directory.Build.targets": `<Project>${group(`<LangVersion Condition="'$(TargetFrameworkIdentifier)' == '.NETCoreApp'">11</LangVersion>`)}</Project>`,
    },
  );
  expect(project).toMatchObject({
    targetFrameworks: ["net9.0"],
    languageVersion: 11,
    nullable: "enable",
    checksOverflow: true,
  });
});

test("usings are those that hold for every target", async () => {
  const items = `<Using Remove="System.IO" /><Using Include="System.Math" Static="true" />
    <Using Include="System.Int32"><Alias>Id</Alias></Using><Using Include="New" Condition="'$(TargetFramework)' == 'net8.0'" />`;
  const { usings } = await projectOf(
    sdkProject(
      "<TargetFrameworks>net8.0;net48</TargetFrameworks><ImplicitUsings>enable</ImplicitUsings>",
      items,
    ),
  );
  const implicit = [
    "System",
    "System.Collections.Generic",
    "System.Linq",
    "System.Threading",
    "System.Threading.Tasks",
  ];
  expect(usings).toEqual([
    ...implicit.map((name) => ({ name, isStatic: false })),
    { name: "System.Math", isStatic: true },
    { name: "System.Int32", isStatic: false, alias: "Id" },
  ]);
});

test("the web SDK brings its usings and its framework", async () => {
  const project = await projectOf(
    sdkProject("<ImplicitUsings>true</ImplicitUsings>", "", "Microsoft.NET.Sdk.Web"),
  );
  expect(project.usings.map(({ name }) => name)).toContain("Microsoft.AspNetCore.Builder");
  expect(project.dependencies).toEqual(["Microsoft.AspNetCore.App"]);
});

test("friend assemblies come from both kinds of item", async () => {
  const items = `<InternalsVisibleTo Include="$(AssemblyName).Tests" />
    <AssemblyAttribute Include="System.Runtime.CompilerServices.InternalsVisibleToAttribute"><_Parameter1>Proxy, PublicKey=00</_Parameter1></AssemblyAttribute>`;
  expect((await projectOf(sdkProject("", items))).internalsVisibleTo).toEqual(["P.Tests", "Proxy"]);
});

test("references pass through SDK projects, unless private, and not into old-style ones", async () => {
  const { project } = await opened({
    "Core/Core.csproj": sdkProject(
      "",
      '<PackageReference Include="Json" /><PackageReference Include="Lint" IncludeAssets="analyzers" />',
    ),
    "Hidden/Hidden.csproj": sdkProject(),
    "Lib/Lib.csproj": sdkProject("", reference("Core") + reference("Hidden", 'PrivateAssets="all"')),
    "App/App.csproj": sdkProject(
      "",
      reference("Lib") + reference("Gone") + reference("Old", 'ReferenceOutputAssembly="false"'),
    ),
    "Old/Old.csproj": `<Project><ItemGroup>${reference("Lib")}<Reference Include="Hidden, Version=1.0" /></ItemGroup></Project>`,
  });
  expect(names(project("App").references)).toEqual(["Core", "Lib"]);
  expect(project("App").dependencies).toEqual(["Gone", "Json"]);
  expect(names(project("Old").references)).toEqual(["Hidden", "Lib"]);
});

test("files belong to each project that compiles them in any build", async () => {
  const { owners, project } = await opened({
    "New/New.csproj": sdkProject(
      "<TargetFrameworks>net8.0;net6.0</TargetFrameworks>",
      `<Compile Remove="Dead.cs;Compat/**" /><Compile Include="Compat\\*.cs" Condition="'$(TargetFramework)' == 'net6.0'" />
       <Extra Include="../Old/Linked.cs" /><Compile Include="@(Extra)" />`,
    ),
    "Old/Old.csproj": `<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">
      <PropertyGroup><TargetFrameworkVersion>v4.7.2</TargetFrameworkVersion></PropertyGroup>
      <ItemGroup><Compile Include="linked.cs" /></ItemGroup>
      <Import Project="..\\Shared\\S.projitems" /><Import Project="$(MSBuildToolsPath)\\Microsoft.CSharp.targets" /></Project>`,
    "Shared/S.projitems":
      '<Project><ItemGroup><Compile Include="$(MSBuildThisFileDirectory)S.cs" /></ItemGroup></Project>',
    ...Object.fromEntries(
      [
        "New/Dead",
        "New/.hidden/A",
        "New/Compat/A",
        "New/Tools/bin/A",
        "Old/Linked",
        "Old/Unlisted",
        "Shared/S",
      ].map((name) => [`${name}.cs`, CODE]),
    ),
  });
  expect(owners).toEqual({
    "New/Compat/A.cs": "New",
    "New/Tools/bin/A.cs": "New",
    "Old/Linked.cs": "New,Old",
    "Shared/S.cs": "Old",
  });
  expect(project("Old")).toMatchObject({
    kind: "old-style",
    targetFrameworks: ["net472"],
    languageVersion: 7.3,
  });
});

test("a broken project keeps its files and references, for an unknown target", async () => {
  const { owners, project } = await opened({
    "Lib/Lib.csproj": sdkProject(),
    "App/App.csproj": sdkProject("<Open>", reference("Lib")),
    "App/A.cs": CODE,
  });
  expect(owners).toEqual({ "App/A.cs": "App" });
  expect(names(project("App").references)).toEqual(["Lib"]);
  expect(project("App")).toMatchObject({ languageVersion: 7.3, oldRuntime: { certain: false } });
});

test("Unity scripts belong to the nearest assembly definition, or to a predefined assembly", async () => {
  const { owners, project, root } = await opened(
    {
      "ProjectSettings/ProjectVersion.txt": "m_EditorVersion: 2022.3.1f1",
      "Assembly-CSharp.csproj": sdkProject(),
      "Assets/Core/Core.asmdef": '{ "name": "Core" }',
      "Assets/Core/Core.asmdef.meta": "guid: abc123",
      "Assets/Ui/Ui.asmdef": '{ "name": "Ui", "references": ["GUID:abc123"], "autoReferenced": false }',
      "Assets/More/More.asmref": '{ "reference": "Core" }',
      ...Object.fromEntries(
        ["Core/A", "Ui/B", "More/C", "D", "Editor/E"].map((name) => [`Assets/${name}.cs`, CODE]),
      ),
    },
    ["Assets/Ui/B.cs"],
  );
  expect(root).toBe(".");
  expect(Object.values(owners)).toEqual(["Core", "Assembly-CSharp", "Assembly-CSharp-Editor", "Core", "Ui"]);
  expect(names(project("Ui").references)).toEqual(["Core"]);
  expect(names(project("Assembly-CSharp-Editor").references)).toEqual(["Assembly-CSharp", "Core"]);
  expect(project("Ui")).toMatchObject({ kind: "unity", languageVersion: 9, oldRuntime: { certain: false } });
});
