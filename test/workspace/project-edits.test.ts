import { expect, test } from "vitest";
import { joinsProjects, projectEdits } from "../../src/workspace/projects/project-edits.js";
import { CODE, opened, sdkProject } from "./opened.js";

const oldStyle = (...lines: string[]) =>
  ["<Project>", "\t<ItemGroup>", ...lines.map((line) => `\t\t${line}`), "\t</ItemGroup>", "</Project>"].join(
    "\r\n",
  );

async function editing(files: Record<string, string>) {
  const { workspace, at, file } = await opened(files);
  return {
    create: (path, sibling) => ({ before: undefined, after: { ...file(sibling), path: at(path) } }),
    rename: (from, to) => ({ before: file(from), after: { ...file(from), path: at(to) } }),
    remove: (path) => ({ before: file(path), after: undefined }),
    joins: (path, sibling) => joinsProjects(workspace, at(path), file(sibling)),
    texts: (...diffs) => projectEdits(workspace, diffs).map(({ after }) => after?.text),
  };
}

test("an old-style list follows created, renamed and deleted files", async () => {
  const comment = '<!-- <Compile Include="Sub\\Z.cs" /> -->';
  const form = ['<Compile Include="Sub\\Form.cs">', "\t<SubType>Form</SubType>", "</Compile>"];
  const { create, rename, remove, texts, joins } = await editing({
    "P.csproj": oldStyle(comment, "<Compile Include='a.cs'/>", ...form, '<Compile Include="Sub\\Z.cs" />'),
    "A.cs": CODE,
    "Sub/Form.cs": CODE,
    "Sub/Z.cs": CODE,
  });
  expect(joins("Sub/New.cs", "A.cs")).toBe(true);
  expect(texts(create("Sub/G&$1.cs", "A.cs"), rename("A.cs", "Sub/B.cs"), remove("Sub/Z.cs"))).toEqual([
    oldStyle(comment, "<Compile Include='Sub\\B.cs'/>", ...form, '<Compile Include="Sub\\G&amp;%241.cs" />'),
  ]);
});

test("a new file takes the place of a deleted one in a list of several", async () => {
  const { create, remove, texts } = await editing({
    "P.csproj": oldStyle('<Compile Include="A.cs;B.cs" />'),
    "A.cs": CODE,
    "B.cs": CODE,
  });
  expect(texts(remove("B.cs"), create("C.cs", "A.cs"))).toEqual([
    oldStyle('<Compile Include="A.cs" />', '<Compile Include="C.cs" />'),
  ]);
});

test("wildcards need no edit, and may leave a new file out", async () => {
  const { create, texts, joins } = await editing({
    "P.csproj": sdkProject(
      "",
      `<Compile Remove="Old/**" /><Compile Remove="Debug/**" Condition="'$(Configuration)' != 'Debug'" />`,
    ),
    "A.cs": CODE,
    "Inner/Inner.csproj": sdkProject(),
  });
  expect(texts(create("B.cs", "A.cs"))).toEqual([]);
  expect(["B.cs", "Old/B.cs", "Debug/B.cs", "Inner/B.cs"].map((path) => joins(path, "A.cs"))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("a new file is linked wherever its sibling is, and only there", async () => {
  const link = (name) => `<Compile Include="../Lib/${name}.cs" Link="Shared/${name}.cs" />`;
  const { create, rename, texts, joins } = await editing({
    "Lib/Lib.csproj": sdkProject(),
    "Lib/IShape.cs": CODE,
    "Lib/Own.cs": CODE,
    "App/App.csproj": sdkProject("", link("IShape")),
  });
  expect(joins("Lib/Shape.cs", "Lib/IShape.cs")).toBe(true);
  expect(texts(create("Lib/Shape.cs", "Lib/IShape.cs"))).toEqual([
    sdkProject("", link("IShape") + link("Shape")),
  ]);
  expect(texts(create("Lib/Shape.cs", "Lib/Own.cs"))).toEqual([]);
  expect(texts(rename("Lib/IShape.cs", "Lib/Shape.cs"))).toEqual([sdkProject("", link("Shape"))]);
});

test("a shared list is edited once for all its projects", async () => {
  const item = (name) => `<Compile Include="$(MSBuildThisFileDirectory)${name}.cs" />`;
  const user = '<Project><Import Project="../S/S.projitems" /></Project>';
  const { create, texts } = await editing({
    "A/A.csproj": user,
    "B/B.csproj": user,
    "S/S.projitems": oldStyle(item("M")),
    "S/M.cs": CODE,
  });
  expect(texts(create("S/Base.cs", "S/M.cs"))).toEqual([oldStyle(item("Base"), item("M"))]);
});

test("a list kept in a property is not guessed at", async () => {
  const project =
    '<Project><PropertyGroup><Files>A.cs</Files></PropertyGroup><ItemGroup><Compile Include="$(Files)" /></ItemGroup></Project>';
  const { remove, texts, joins } = await editing({ "P.csproj": project, "A.cs": CODE });
  expect(joins("B.cs", "A.cs")).toBe(false);
  expect(() => texts(remove("A.cs"))).toThrow('P.csproj: the Compile item "$(Files)"');
});

test("a name is not free when a file that the workspace skips holds it", async () => {
  const { joins } = await editing({
    "P.csproj": oldStyle('<Compile Include="A.cs" />'),
    "A.cs": CODE,
    "Unlisted.cs": CODE,
  });
  expect([joins("Unlisted.cs", "A.cs"), joins("Free.cs", "A.cs")]).toEqual([false, true]);
});
