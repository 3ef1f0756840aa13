import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { renamer } from "../toy-codemods.js";
import { PROJECT, sandbox } from "./sandbox.js";

const BUILD = `const text = require("node:fs").readFileSync("A.cs", "utf8");
if (text.includes("freshBad")) {
  console.log("A.cs(1,1): error CS0000: freshBad will not do\\nBuild failed.");
  process.exit(1);
}`;

describe("--verify", () => {
  const verify = ["freshen", "--write", "--format", "json", "--verify", "node build.cjs"];

  it.each([true, false])(
    "keeps the changes that build and names the other (independent: %s)",
    async (independent) => {
      const box = sandbox({ "A.cs": "class A { int old1, oldBad, old2; }", "build.cjs": BUILD }, [
        renamer({ independent }),
      ]);
      const { status, stdout } = await box.run(verify);
      const { changes, refusals, patch } = JSON.parse(stdout);
      expect([status, box.text("A.cs")]).toEqual([3, "class A { int fresh1, oldBad, fresh2; }"]);
      expect(changes.map(({ applied }) => applied)).toEqual([true, false, true]);
      expect(refusals).toMatchObject([
        { target: "A.oldBad", id: "failed-verification", message: expect.stringContaining("CS0000") },
      ]);
      expect(patch).toContain("+class A { int fresh1, oldBad, fresh2; }");
    },
  );

  it("exits 0 when everything builds", async () => {
    const box = sandbox({ "A.cs": "class A { int old; }", "build.cjs": BUILD });
    expect([(await box.run(verify)).status, box.text("A.cs")]).toEqual([0, "class A { int fresh; }"]);
  });

  it("writes nothing when the build was already broken", async () => {
    const box = sandbox({ "A.cs": "class A { int old, freshBad; }", "build.cjs": BUILD });
    expect(await box.run(verify)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/fails before any change[^]*CS0000/),
    });
    expect(box.text("A.cs")).toBe("class A { int old, freshBad; }");
  });
});

describe("undo", () => {
  const files = {
    "A.cs": "\uFEFFclass Old { }\r\n",
    "B.cs": "class Gone { }",
    "C.cs": Buffer.from("class Seed { } // ö", "latin1"),
  };

  it("gives back every byte of created, renamed and deleted files", async () => {
    const box = sandbox(files);
    const before = box.tree();
    await box.run("reshuffle --write");
    expect([...box.tree().keys()].sort()).toEqual(["ANew.cs", "C.cs", "CBase.cs"]);
    expect(await box.run("undo")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Took back reshuffle in 5 files:\n/),
    });
    expect(box.tree()).toEqual(before);
    expect((await box.run("undo")).status).toBe(2);
  });

  it("refuses as a whole, and names the file, when one was edited since", async () => {
    const box = sandbox(files);
    await box.run("reshuffle --write");
    box.write({ "CBase.cs": "// Edited." });
    const edited = box.tree();
    expect(await box.run("undo")).toMatchObject({ status: 2, stderr: expect.stringContaining("CBase.cs") });
    expect(box.tree()).toEqual(edited);
  });
});

it("names a read-only file, and writes the others", async () => {
  const box = sandbox({ "A.cs": "class A { int old; }", "B.cs": "class B { int old; }" });
  chmodSync(join(box.folder, "A.cs"), 0o444);
  expect((await box.json("freshen")).changes).toHaveLength(2);
  expect((await box.json("freshen --write")).refusals).toMatchObject([
    { id: "read-only-file", message: "A.cs is read-only." },
  ]);
  expect([box.text("A.cs"), box.text("B.cs")]).toEqual(["class A { int old; }", "class B { int fresh; }"]);
});

it("puts new and renamed files in an old-style project's list", async () => {
  const project = (...names) => `<Project ToolsVersion="15.0">
  <ItemGroup>
${names.map((name) => `    <Compile Include="src\\${name}.cs" />\n`).join("")}  </ItemGroup>
</Project>
`;
  const box = sandbox({
    "App.csproj": project("A", "B"),
    "src/A.cs": "class Old { }",
    "src/B.cs": "class Seed { }",
  });
  await box.run("reshuffle --write");
  expect(box.text("App.csproj")).toBe(project("ANew", "B", "BBase"));
});

it("leaves an ignored file alone until it is named", async () => {
  const box = sandbox({ "App.csproj": PROJECT, ".gitignore": "A.cs\n", "A.cs": "class A { int old; }" });
  expect((await box.json("freshen --type A")).refusals).toMatchObject([{ id: "file-off-limits" }]);
  expect((await box.json("freshen A.cs --type A")).changes).toMatchObject([{ target: "A.old" }]);
});
