import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { JSDOM } from "jsdom";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { FORMATS } from "../../src/report/formats.js";
import { sandbox } from "../cli/sandbox.js";
import { propose, renamer, replace, reshuffle, toy } from "../toy-codemods.js";

const ODD_PATH = "a b/Größe, [1] 100%.cs";
const SOURCE = "class A\r\n{\r\n    int old, oldToo;\r\n    int oldStuck, oldShaky;\r\n}\r\n";

describe("SARIF", () => {
  const sarifOf = async (box, args) => JSON.parse((await box.run(`${args} --format sarif`)).stdout);

  it("is valid by the official schema", async () => {
    const path = createRequire(import.meta.url).resolve(
      "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
    );
    const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
    const validate = ajv.compile(JSON.parse(readFileSync(path, "utf8")));
    const box = sandbox({
      [ODD_PATH]: SOURCE,
      "B.cs": "class Seed { }",
      "C.cs": "class Old { }",
      "D.cs": "class Gone { }",
    });
    for (const [args, results] of [
      ["freshen", 4],
      ["reshuffle", 3],
      ["freshen B.cs", 0],
    ]) {
      const log = await sarifOf(box, args);
      expect([validate(log), validate.errors, log.runs[0].results.length]).toEqual([true, null, results]);
    }
    expect(validate({ version: "2.1.0", runs: [{}] })).toBe(false);
  });

  it("has fixes for the file as it is, also for a change that waited a round", async () => {
    const box = sandbox({ [ODD_PATH]: SOURCE }, [renamer({ independent: false })]);
    const [, second, risky] = (await sarifOf(box, "freshen")).runs[0].results;
    expect(second.fixes[0].artifactChanges).toEqual([
      {
        artifactLocation: { uri: "a%20b/Gr%C3%B6%C3%9Fe%2C%20%5B1%5D%20100%25.cs", uriBaseId: "%SRCROOT%" },
        replacements: [
          {
            deletedRegion: { startLine: 3, startColumn: 14, endLine: 3, endColumn: 20 },
            insertedContent: { text: "freshToo" },
          },
        ],
      },
    ]);
    expect([second.level, risky.level, risky.fixes]).toEqual(["warning", "note", undefined]);
  });

  it("has fingerprints that differ between findings, and not between checkouts", async () => {
    const printsOf = async (files) =>
      (await sarifOf(sandbox(files), "freshen")).runs[0].results.map(
        (result) => result.partialFingerprints["oopModSymbol/v1"],
      );
    const prints = await printsOf({ "A.cs": SOURCE });
    expect(new Set(prints).size).toBe(4);
    expect(await printsOf({ "Moved.cs": `\n\n${SOURCE}` })).toEqual(prints);
  });
});

describe("GitHub annotations", () => {
  it("escape the path and the message, and follow the severity", async () => {
    const config = "[*.cs]\noop_mod.freshen.severity = error\n";
    const box = sandbox({ [ODD_PATH]: "class A { int old, oldStuck; }", ".editorconfig": config }, [
      renamer({ summary: "100%\n::error::x" }),
    ]);
    expect((await box.run("freshen --format github")).stdout.split("\n")).toEqual([
      "::error file=a b/Größe%2C [1] 100%25.cs,line=1,col=15,title=oop-mod freshen::A.old: 100%25\\u000a::error::x.",
      "::notice file=a b/Größe%2C [1] 100%25.cs,line=1,col=20,title=oop-mod freshen::" +
        "A.oldStuck was refused (stuck): It is stuck.%0AFree it, then run again.",
      "",
    ]);
  });
});

describe("Markdown", () => {
  it("draws the changed types before and after, in Mermaid that parses", async () => {
    const addBase = toy("add-base", (model) =>
      model.typesNamed("Größe").flatMap((type) => {
        const text = `abstract class end<K, V> : IBox { public abstract int this[int i] { get; } protected end() { } event Action E;
          public static bool operator !(end<K, V> x) => true; } class Größe : end<int, int> { }`;
        return type.interfaces.length > 0 ? [propose(type, [replace(type.node, text)])] : [];
      }),
    );
    const { stdout } = await sandbox(
      { "A.cs": "interface IBox { } class Größe : IBox { void @class() { } }" },
      [addBase],
    ).run("add-base --format markdown");
    const diagrams = [...stdout.matchAll(/```mermaid\n([^`]*)\n```/g)].map(([, diagram]) => diagram);
    expect(diagrams).toEqual([
      expect.stringMatching(
        /T0\["Größe"\] \{\n +-class\(\)[^]*T1\["IBox"\] \{\n +<<interface>>[^]*T1 <\|\.\. T0$/,
      ),
      expect.stringMatching(/T1\["end#lt;K, V#gt;"\] \{\n +<<abstract>>[^]*T1 <\|-- T0\n +T2 <\|\.\. T1$/),
    ]);

    const { window } = new JSDOM();
    vi.stubGlobal("window", window).stubGlobal("document", window.document);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { default: mermaid } = await import("mermaid");
    for (const diagram of diagrams)
      expect(await mermaid.parse(diagram)).toMatchObject({ diagramType: expect.stringMatching(/^class/) });
    await expect(mermaid.parse("classDiagram\n class {{")).rejects.toThrow();
  });

  it("stays under GitHub's limit, and says what it left out", async () => {
    const fields = Array.from({ length: 30 }, (_, index) => `    int old${index}, oldStuck${index};\n`).join(
      "",
    );
    const files = Object.fromEntries(
      Array.from({ length: 60 }, (_, index) => [`F${index}.cs`, `class F${index}\n{\n${fields}}\n`]),
    );
    const { stdout } = await sandbox(files).run("freshen --format markdown");
    expect(Buffer.byteLength(stdout)).toBeLessThan(65_536);
    expect(stdout).toMatch(
      /more changes did not fit[^]*more refusals did not fit[^]*```diff[^]*more diffs did not fit/,
    );
    expect(stdout.match(/<details>/g)).toHaveLength(stdout.match(/<\/details>/g).length);
  });

  it.skipIf(process.platform === "win32")("keeps names and source in their places", async () => {
    const box = sandbox({ "`<img>.cs": "/*\n````\n*/\nclass A { int old; }\n" }, [
      renamer({ summary: "Add <b>[x](y)</b> for @team" }),
    ]);
    const { stdout } = await box.run("freshen --format markdown");
    expect(stdout).toContain("at `` `<img>.cs:4:15 ``: Add \\<b\\>\\[x\\](y)\\</b\\> for @&#8288;team\n");
    expect(stdout).toContain("<summary><code>`&#60;img&#62;.cs</code></summary>\n\n`````diff\n");
  });
});

describe.skipIf(process.platform === "win32")("control characters", () => {
  const nasty = "\u001b]0;title\u0007\u009b\u202e";
  const files = { [`${nasty}.cs`]: `class A { int old, oldStuck, oldShaky; } // ${nasty}\n` };

  it.each(FORMATS)("do not reach a terminal in %s", async (format) => {
    const box = sandbox(files, [renamer({}, "field-to-property"), reshuffle]);
    for (const command of ["field-to-property", "scan"]) {
      const { stdout } = await box.run(`${command} --format ${format}`, {
        isTTY: true,
        env: { NO_COLOR: "1" },
      });
      expect(stdout).toContain("old");
      expect(stdout).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
    }
  });

  it("are still themselves once the JSON is parsed", async () => {
    expect((await sandbox(files).json("freshen")).changes[0].location.file).toBe(`${nasty}.cs`);
  });
});
