import fc from "fast-check";
import { expect, test } from "vitest";
import { openDisk } from "../../src/workspace/disk.js";
import { evaluateCondition } from "../../src/workspace/msbuild/condition.js";
import { expand, UNKNOWN } from "../../src/workspace/msbuild/expand.js";
import { solutionProjects } from "../../src/workspace/projects/solution.js";
import { soupOf } from "../soup.js";
import { CODE, opened, sdkProject } from "./opened.js";

const PROPERTIES = new Map([
  ["tfm", "net8.0"],
  ["on", "True"],
  ["machine", UNKNOWN],
]);
const folder = import.meta.dirname;
const scope = {
  disk: openDisk(),
  projectFolder: folder,
  fileFolder: folder,
  property: (name) => PROPERTIES.get(name),
};

test.each([
  [" '$(TFM)' == 'NET8.0' ", true],
  ["$(On) AND !($(Tfm) != net8.0)", true],
  ["true or false and false", true],
  ["'$(On)' == 'yes'", true],
  ["'$(Unset)' == '0'", false],
  ["'4.7.2' >= '4.10'", false],
  ["1.0 == 1", true],
  ["'$(Tfm.Replace('net', ''))' < 9", true],
  ["$(Tfm.ToUpper().StartsWith(`NET`))", true],
  ["$([MSBuild]::VersionLessThan($([MSBuild]::GetTargetFrameworkVersion($(Tfm))), '10.0'))", true],
  ["Exists('..\\workspace\\opened.ts') and !Exists('') and HasTrailingSlash('a\\')", true],
  ["'$(Machine)' == 'a'", "unknown"],
  ["'$(Machine)' == 'a' and false", false],
  ["'$(Machine)' == 'a' or true", true],
  ["'@(Compile->Count())' == '0'", "unknown"],
  ["$([System.DateTime]::Now.Year) > 2000", "unknown"],
  ["'a' == ", "unknown"],
  ["(true", "unknown"],
])("the condition %s is %s", (condition, truth) => {
  expect(evaluateCondition(condition, scope)).toBe(truth);
});

test("any condition has an answer", () => {
  const parts = [
    "$(",
    "@(",
    "(",
    ")",
    "'",
    "`",
    ",",
    ".",
    "!",
    "==",
    "<",
    " and ",
    "Tfm",
    "Exists",
    "[MSBuild]::",
    "Substring",
    "GetPathOfFileAbove",
  ];
  const property = fc.property(soupOf(parts), (text) => {
    expect([true, false, "unknown"]).toContain(evaluateCondition(text, scope));
    expect(expand(`$(${text})`, scope)).toBeTypeOf("string");
  });
  fc.assert(property, { numRuns: 3000 });
});

test("deep nesting is unknown, not a stack overflow", () => {
  expect(evaluateCondition(`${"(".repeat(50_000)}true${")".repeat(50_000)}`, scope)).toBe("unknown");
  expect(expand(`${"$(Tfm.Trim(".repeat(5000)}${"))".repeat(5000)}`, scope)).toBe(UNKNOWN);
});

test("any solution gives projects or a warning", () => {
  const parts = [
    'Project("',
    '") = "',
    '", "',
    '"',
    "A.csproj",
    "\n",
    "<Solution>",
    "</Solution>",
    '<Project Path="',
    '"/>',
    "<!--",
    "&#",
  ];
  const property = fc.property(soupOf(parts), fc.constantFrom("/a.sln", "/a.slnx"), (text, path) => {
    const result = solutionProjects({ path, text, encoding: { charset: "utf-8", bom: false } });
    expect(
      Array.isArray(result) ? result.every((each) => each.endsWith(".csproj")) : result.path === path,
    ).toBe(true);
  });
  fc.assert(property, { numRuns: 2000 });
});

test("a property that doubles without end, and a wildcard on the whole drive, are given up", async () => {
  const properties = `<A>ab</A>${"<A>$(A)$(A)</A>".repeat(60)}<LangVersion>$(A)</LangVersion>`;
  const { project, files } = await opened({
    "P.csproj": sdkProject(properties, '<Compile Include="$(Unset)\\**\\*.cs" />'),
    "A.cs": CODE,
  });
  expect([project("P").languageVersion, files]).toEqual([7.3, ["A.cs"]]);
});

test("any project file or assembly definition leaves a workspace that opens", async () => {
  const xml = [
    ...'<>/"&;*$()',
    "<Project>",
    "</Project>",
    "<ItemGroup>",
    "</ItemGroup>",
    '<Compile Include="',
    '"/>',
    "<!--",
  ];
  const json = [...'{}[]:,"', '"name"', '"references"', '"versionDefines"', "null", "1"];
  const files = fc.oneof(
    soupOf(xml).map((text) => ({ "P.csproj": text })),
    soupOf(xml).map((text) => ({ "P.csproj": sdkProject("", text) })),
    soupOf(xml).map((text) => ({ "P.csproj": sdkProject(), "Directory.Build.props": text })),
    fc
      .oneof(
        soupOf(json),
        fc.json(),
        fc.jsonValue().map((value) => JSON.stringify({ name: value, references: value })),
      )
      .map((text) => ({ "ProjectSettings/ProjectVersion.txt": "", "Assets/A.asmdef": text })),
  );
  const property = fc.asyncProperty(files, async (each) => {
    const { workspace } = await opened({ ...each, "Assets/A.cs": CODE });
    expect(workspace.projects.length).toBeGreaterThan(0);
  });
  await fc.assert(property, { numRuns: 200 });
});
