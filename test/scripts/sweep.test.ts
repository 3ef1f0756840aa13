import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { bisect } from "../../scripts/sweep/bisect.js";
import { deterioration } from "../../scripts/sweep/health.js";
import { outlineTypes } from "../../scripts/sweep/outline.js";
import { sampleArguments } from "../../scripts/sweep/samples.js";
import { takeSnapshot } from "../../scripts/sweep/snapshot.js";
import { readTree, treeOf, writeTree } from "../harness/tree.js";

function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "oop-mod-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeTree(folder, treeOf(files));
  return folder;
}

describe("bisecting", () => {
  const culprits = (fails) => {
    const faultsOf = (items) => (fails(items) ? ["broken"] : []);
    return [...bisect({ items: [1, 2, 3, 4, 5, 6, 7], faults: ["broken"] }, faultsOf)].map(
      ({ items }) => items,
    );
  };

  it("finds each item that fails alone", () => {
    expect(culprits((items) => items.includes(2) || items.includes(7))).toEqual([[2], [7]]);
  });

  it("keeps together what fails only together", () => {
    expect(culprits((items) => items.includes(1) && items.includes(3))).toEqual([[1, 2, 3]]);
  });
});

describe("comparing builds", () => {
  const built = (text, test) => ({
    build: { passed: true, text },
    test: test && { passed: false, text: test },
  });
  const warning = (line, project) => `A.cs(${line},1): warning CS0169: Unused [${project}.csproj]`;

  it("allows a warning to move, but not to multiply or to appear in another project", () => {
    const before = built(warning(1, "A"));
    expect(deterioration(before, built(`${warning(2, "A")}\n${warning(2, "A")}`))).toEqual([]);
    expect(deterioration(before, built(`${warning(1, "A")}\n${warning(2, "A")}`))).toEqual([warning(2, "A")]);
    expect(deterioration(before, built(warning(1, "B")))).toEqual([warning(1, "B")]);
  });

  it("allows a test to go on failing, but no other", () => {
    const before = built("", "  Failed Tests.One [3 ms]");
    expect(deterioration(before, built("", "  Failed Tests.One [1 s]"))).toEqual([]);
    expect(deterioration(before, built("", "  Failed Tests.Two [3 ms]"))).toEqual([
      "tests now: Failed Tests.Two",
      "tests before: Failed Tests.One",
    ]);
  });
});

it("restores a snapshot byte for byte, and leaves build output alone", () => {
  const files = { ".gitattributes": "* text eol=lf\n", "A.cs": "one\r\ntwo\r\n", "B.cs": "gone\n" };
  const folder = folderWith(files);
  const snapshot = takeSnapshot(folder);
  rmSync(join(folder, "B.cs"));
  writeTree(folder, treeOf({ "A.cs": "", "New.cs": "new\n", "obj/A.dll": "built" }));
  expect(snapshot.linesRemoved()).toBe(2);
  snapshot.restore();
  expect(readTree(folder)).toEqual(treeOf({ ...files, "obj/A.dll": "built" }));
});

it("samples the members that suit a codemod", async () => {
  const source =
    "namespace N; class A { public int Size { get; set; } public int Id { get; } class B { void M() { } } }";
  const types = await outlineTypes([join(folderWith({ "A.cs": source }), "A.cs")]);
  expect(types.map((type) => type.qualifiedName)).toEqual(["N.A", "N.A.B"]);
  expect(sampleArguments("hide-setter", types, "1", 5)).toEqual([["--type", "N.A", "--member", "Size"]]);
});
