import { join } from "node:path";
import { applyPatch } from "diff";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hunksBetween } from "../../src/report/hunks.js";
import { PROJECT, sandbox } from "../cli/sandbox.js";

const SAVED_AS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "lone CRs": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "no last line end": (text) => Buffer.from(text.trimEnd()),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "UTF-16LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
};

const ODD_NAMES = process.platform === "win32" ? ["A"] : ['a "b"\t\\c', "line\nbreak"];

async function expectSameAsWrite(files, args, cwd = ".") {
  const [written, patched] = [sandbox(files), sandbox(files)];
  const { stdout } = await patched.run(`${args} --format patch`, { cwd });
  expect((await patched.json(args, { cwd })).patch).toBe(stdout);
  patched.git(["apply"], { input: stdout, cwd: join(patched.folder, cwd) });
  await written.run(`${args} --write`, { cwd });
  expect(patched.tree()).toEqual(written.tree());
}

describe("git apply of the patch gives the bytes of --write", () => {
  it.each(Object.entries(SAVED_AS))("for files saved as %s", async (_, save) => {
    const file = (name) => save(`// Größe\nclass ${name}\n{\n    int old;\n}\n`);
    const files = { "A.cs": file("Old"), "B.cs": file("Gone"), "C.cs": file("Seed") };
    await expectSameAsWrite(files, "freshen");
    await expectSameAsWrite(files, "reshuffle");
  });

  it.each(["a b/Größe, [1] 100%", "a b/c d", "-a", ...ODD_NAMES])("for the path %j", async (name) => {
    const files = {
      [`${name}1.cs`]: "class Old { }\n",
      [`${name}2.cs`]: "class Gone { }\n",
      [`${name}3.cs`]: "class Seed { }\n",
    };
    await expectSameAsWrite(files, "reshuffle");
  });

  it("from a folder below the top of the repository", async () => {
    await expectSameAsWrite(
      { "src/App.csproj": PROJECT, "src/A.cs": "class A { int old; }\n" },
      "freshen",
      "src",
    );
  });
});

describe("hunks", () => {
  const patched = (before, after) =>
    applyPatch(before, { hunks: hunksBetween(before, after) }, { autoConvertLineEndings: false });

  it("turn any text into any other", () => {
    const text = fc
      .array(fc.constantFrom("a\n", "b\n", "c\n", "\n", "d"), { maxLength: 60, size: "max" })
      .map((lines) => lines.join(""));
    fc.assert(fc.property(text, text, (before, after) => patched(before, after) === after));
  });

  it("stay small for a file with thousands of differences", () => {
    const members = Array.from({ length: 3000 }, (_, index) => `int P${index}\n{\nget;\n}\n\n`);
    const [before, after] = [
      members.join(""),
      members.map((text, index) => (index % 2 ? text : text.replace("get;\n", ""))).join(""),
    ];
    const lines = hunksBetween(before, after).flatMap((hunk) => hunk.lines);
    expect(lines.filter((line) => line[0] !== " ")).toEqual(Array(1500).fill("-get;"));
  });
});
