import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { analyzerWarns } from "../../src/model/analyzers.js";
import { Model } from "../../src/model/model.js";
import { openCaches } from "../../src/workspace/cache.js";
import { openWorkspace } from "../../src/workspace/open.js";
import { folderWith } from "../folder-with.js";

const RULES = ["CA1033", "CA1710", "CA1822", "CA1859", "IDE0005", "SA1401", "SA1623"];
const STYLE_COP = `<PackageReference Include="StyleCop.Analyzers" IncludeAssets="build;analyzers" />`;

async function rulesOn(properties, items = "", files = {}) {
  const folder = folderWith({
    "App/App.csproj": `<Project Sdk="Microsoft.NET.Sdk">
      <PropertyGroup><TargetFramework>net8.0</TargetFramework>${properties}</PropertyGroup>
      <ItemGroup>${items}</ItemGroup></Project>`,
    "App/A.cs": "class A { }",
    ...files,
  });
  const model = new Model(await openWorkspace({ paths: [], cwd: folder }, openCaches(false)));
  return RULES.filter((rule) => analyzerWarns(model, model.fileAt(join(folder, "App", "A.cs")), rule)).join(
    " ",
  );
}

describe("analyzer settings", () => {
  it.each([
    ["", ""],
    ["<AnalysisMode>Minimum</AnalysisMode>", "CA1822 CA1859"],
    ["<AnalysisMode>AllEnabledByDefault</AnalysisMode>", "CA1033 CA1710 CA1822 CA1859"],
    ["<AnalysisMode>All</AnalysisMode><AnalysisLevel>7-recommended</AnalysisLevel>", "CA1710 CA1822"],
    ["<AnalysisModeDesign>All</AnalysisModeDesign>", "CA1033"],
    ["<AnalysisMode>Minimum</AnalysisMode><NoWarn>CA1822</NoWarn>", "CA1859"],
    ["<AnalysisMode>All</AnalysisMode><RunAnalyzers>false</RunAnalyzers>", ""],
    ["<AnalysisMode>All</AnalysisMode><TargetFramework>netstandard2.0</TargetFramework>", ""],
  ])("%s", async (properties, expected) => expect(await rulesOn(properties)).toBe(expected));

  it("finds StyleCop with no assets to compile against, and as a global package", async () => {
    expect(await rulesOn("", STYLE_COP)).toBe("SA1401 SA1623");
    expect(await rulesOn("", `<GlobalPackageReference Include="StyleCop.Analyzers" />`)).toBe(
      "SA1401 SA1623",
    );
  });

  it("lets .editorconfig outrank a global file, and a rule its category", async () => {
    const files = {
      ".globalconfig": `dotnet_diagnostic.CA1033.severity = error\ndotnet_diagnostic.CA1822.severity = warning`,
      ".editorconfig": `[*.cs]\ndotnet_diagnostic.CA1822.severity = silent
        dotnet_analyzer_diagnostic.category-StyleCop.CSharp.DocumentationRules.severity = none`,
    };
    expect(await rulesOn("", STYLE_COP, files)).toBe("CA1033 SA1401");
  });

  it("reads a rule set, and a global file that an item names", async () => {
    const files = {
      "App/own.ruleset": `<RuleSet><Rules><Rule Id="SA1401" Action="None" /></Rules></RuleSet>`,
      "style.config": "is_global = true\ndotnet_diagnostic.IDE0005.severity = warning",
    };
    const properties = `<CodeAnalysisRuleSet>own.ruleset</CodeAnalysisRuleSet><EnforceCodeStyleInBuild>true</EnforceCodeStyleInBuild>`;
    const items = `${STYLE_COP}<GlobalAnalyzerConfigFiles Include="..\\style.config" />`;
    expect(await rulesOn(properties, items, files)).toBe("IDE0005 SA1623");
  });
});
