import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { scan } from "../../src/cli/interactive/findings.js";
import { UserError } from "../../src/base/user-error.js";
import { CHECKOUT } from "../cli/built-package.js";
import { method, type } from "../cli/repeated-code.js";
import { PROJECT, sandbox } from "../cli/sandbox.js";
import { readTree } from "../harness/tree.js";
import { toy } from "../toy-codemods.js";
import { converse } from "./scripted.js";

const shop = () => Object.fromEntries(readTree(join(CHECKOUT, "examples/shop")));
const withField = (type, field = "Size") => `public class ${type}\n{\n    public int ${field};\n}\n`;
const THREE = { "A.cs": withField("A"), "B.cs": withField("B"), "C.cs": withField("C") };
const converted = (box) => Object.keys(THREE).filter((path) => box.text(path).includes("{ get; set; }"));

describe("a finding", () => {
  it("shows its hierarchy before and after, and the patterns side by side", async () => {
    await converse(sandbox(shop()).folder, function* () {
      const { text } = yield "IDiscount";
      expect(text).toMatch(/^├─ PercentOff +└─ DiscountBase abstract new$/m);
      expect(text).toMatch(/^└─ Voucher +├─ PercentOff -2 members$/m);
      expect(text).toMatch(/^Interface +Abstract class.*\nas it is now +fits/m);
    });
  });

  it("shows where its copies differ, in the preview and again when it asks for names", async () => {
    const job = (name, limit) =>
      type(`class ${name} : Job`, method("Sum").replace("var total = 3;", `var total = ${limit};`));
    const box = sandbox({
      "Job.cs": type("abstract class Job"),
      "A.cs": job("Backup", 17),
      "B.cs": job("Export", 29),
      "C.cs": job("Import", 29),
    });
    await converse(box.folder, function* () {
      const differences = /Where the copies differ\n1\. \w+\n +Backup: 17\n +Export and Import: 29/;
      expect((yield "Job").text).toMatch(differences);
      yield "o";
      expect(yield "Step").toMatchObject({ kind: "enter", text: expect.stringMatching(differences) });
    });
  });

  it("that is unsafe shows its risk, and asks again", async () => {
    const box = sandbox({
      "A.cs": withField("A"),
      "Use.cs": 'class Use { object f = typeof(A).GetField("Size"); }',
    });
    const commands = await converse(box.folder, function* (list) {
      expect(list.text).toMatch(/A\.Size .* unsafe/);
      yield "A.Size";
      expect((yield "a").text).toMatch(/Use\.cs:1:.*Apply it anyway\?/s);
      yield "n";
      expect(box.text("A.cs")).toBe(withField("A"));
      yield "a";
      yield "y";
    });
    expect(box.text("A.cs")).toContain("{ get; set; }");
    expect(commands).toEqual(["oop-mod field-to-property --type A --member Size --unsafe --write"]);
  });

  it("is not written over an edit made meanwhile, and the list takes the edit in", async () => {
    const box = sandbox(THREE);
    const commands = await converse(box.folder, function* () {
      yield "A.Size";
      box.write({ "A.cs": withField("A", "Weight") });
      expect((yield "a").text).toMatch(/A\.cs.*changed.*A\.Weight/s);
    });
    expect([box.text("A.cs"), commands]).toEqual([withField("A", "Weight"), []]);
  });
});

describe("long names", () => {
  const name = (middle) => `AbsolutelyEnormous${middle}ConfigurationProviderFactoryOptionsForEveryone`;

  it("leave the verdict in the title", async () => {
    await converse(sandbox({ "A.cs": withField(name("")) }).folder, function* (list) {
      const { text } = yield list.text.split("\n").at(-1).split(" ")[0];
      const title = text.split("\n").find((line) => line.includes("safe, 1 file"));
      expect(title.length).toBeLessThan(80);
    });
  });

  it("give rows that differ", async () => {
    const files = ["Red", "Blue"].map((each) => [`${each}.cs`, withField(name(each))]);
    const twin = ["Other/Red.cs", `namespace Other;\n${withField(name("Red"))}`];
    await converse(sandbox(Object.fromEntries([...files, twin])).folder, function* (list) {
      const rows = list.text.split("\n").filter((line) => line.includes("field-to-property"));
      expect([rows.length, new Set(rows).size]).toEqual([3, 3]);
      yield undefined;
    });
  });
});

describe("all of this kind", () => {
  it("is one write, one command and one undo", async () => {
    const box = sandbox({ ...THREE, "App.csproj": PROJECT });
    const script = function* () {
      yield "A.Size";
      expect((yield "k").text).toContain("3 changes");
      expect(converted(box)).toEqual([]);
      expect((yield "a").text).toContain("nothing to improve");
    };
    const commands = await converse(box.folder, script, {
      options: { paths: ["App.csproj"] },
    });
    expect(commands).toEqual(["oop-mod scan App.csproj --only field-to-property --write"]);
    expect(converted(box)).toEqual(["A.cs", "B.cs", "C.cs"]);
    await box.run("undo");
    expect(converted(box)).toEqual([]);
  });

  it("leaves out what was skipped", async () => {
    const box = sandbox(THREE);
    const commands = await converse(box.folder, function* () {
      yield "A.Size";
      yield "s";
      yield "k";
      yield "a";
    });
    expect(converted(box)).toEqual(["B.cs", "C.cs"]);
    expect(commands).toEqual(
      ["B", "C"].map((type) => `oop-mod field-to-property --type ${type} --member Size --write`),
    );
  });
});

describe("ignore for good", () => {
  const COMMENT = "// oop-mod: ignore field-to-property";

  it.each([
    [
      "below a doc comment and above attributes",
      "public class A\r\n{\r\n\t/// <summary>Big.</summary>\r\n\t[System.Obsolete]\r\n\tpublic int Size;\r\n}\r\n",
      `public class A\r\n{\r\n\t/// <summary>Big.</summary>\r\n\t${COMMENT}\r\n\t[System.Obsolete]\r\n\tpublic int Size;\r\n}\r\n`,
    ],
    [
      "on a line of its own",
      "public class A { public int Size; }\n",
      `public class A {\n${COMMENT}\npublic int Size; }\n`,
    ],
  ])("writes the comment %s, and can be undone", async (_, before, after) => {
    const box = sandbox({ "A.cs": before });
    await converse(box.folder, function* () {
      yield "A.Size";
      expect((yield "i").text).toContain("nothing to improve");
      expect(box.text("A.cs")).toBe(after);
      expect((yield "Undo:").text).toContain("1 finding");
      expect(box.text("A.cs")).toBe(before);
    });
  });
});

it("refreshes the findings of a large workspace to what a whole scan gives", async () => {
  const filler = Array.from({ length: 25 }, (_, index) => [`F${index}.cs`, withField(`F${index}`)]);
  const shape = (name) =>
    `public class ${name} : IShape\n{\n    public int Edge;\n    public int Twice(int x)\n    {\n        x *= 2;\n        return x;\n    }\n}\n`;
  const box = sandbox({
    ...Object.fromEntries(filler),
    ".editorconfig": "[*.cs]\noop_mod.min_lines = 1\n",
    "IShape.cs": "public interface IShape { int Twice(int x); }\n",
    "Square.cs": shape("Square"),
    "Star.cs": shape("Star"),
    "Held.cs": withField("Held", "Count"),
    "Holder.cs":
      "class Holder { void M(Held held) => System.Threading.Interlocked.Increment(ref held.Count); }\n",
  });
  await converse(box.folder, function* (_, session) {
    const names = (changes) => changes.map(({ codemod, target }) => `${codemod} ${target}`).sort();
    const expectWhole = () =>
      expect(names(session.findings("open"))).toEqual(names(scan(session.model, CODEMODS, {}).changes));
    yield "IShape";
    box.write({ "Holder.cs": "class Holder { }\n" });
    const { text } = yield "a";
    expect(text).toContain("Holder.cs has changed since it was read");
    expect(text).toContain("Held.Count");
    expectWhole();
    yield "IShape";
    yield "a";
    expectWhole();
    expect((yield "Undo:").text).toContain("IShape ");
    expectWhole();
  });
});

describe("a type that was searched for", () => {
  it("gives the reason where a pattern is ruled out", async () => {
    const structs = ["A", "B"].map((name) => `struct ${name} : IShape { public int Area() => 1; }`);
    const box = sandbox({ "Shapes.cs": `interface IShape { int Area(); }\n${structs.join("\n")}\n` });
    await converse(box.folder, function* () {
      const { text } = yield ["shap", "IShape"];
      expect(text).toContain("IShape interface\n├─ A struct\n└─ B struct");
      expect(text).toMatch(/as it is now +ruled out.*\n +No class can derive/);
    });
  });

  it("is offered the classes that resemble it, the closest first, for a new base", async () => {
    const box = sandbox({
      "A.cs": type("class CsvReport", method("Sum"), method("Weigh")),
      "B.cs": type("class Ledger", method("Sum")),
      "C.cs": type("class HtmlReport", method("Sum"), method("Weigh")),
      "D.cs": type("class Meter", method("Measure")),
    });
    await converse(box.folder, function* () {
      yield ["CsvReport", "CsvReport"];
      const offer = yield "extract-base";
      expect([offer.kind, ...offer.text.split("\n").slice(-2)]).toEqual(["tick", "HtmlReport", "Ledger"]);
      yield [];
      const complaint = (yield "Show the change").text.replaceAll("\n", " ");
      expect(complaint).toContain('Name a second with "Types"');
    });
  });

  it("takes no name for a new member that the type already has", async () => {
    const { before } = CODEMODS.find(({ name }) => name === "extract-template").example;
    const source = before.replace(/class Listing\s*\{/, "$& protected int Count;");
    await converse(sandbox({ "Listing.cs": source }).folder, function* () {
      for (const reply of [["Listing", "Listing"], "extract-template", "Members", ["Print"], "Name"])
        yield reply;
      const refused = yield "Count";
      expect(refused).toMatchObject({ kind: "enter", text: expect.stringContaining("Count") });
      expect((yield "Bullet").text).toMatch(/^Name +Bullet$/m);
    });
  });

  it("gets the questions of a codemod that the session has never heard of", async () => {
    const requests = [];
    const options = [
      { name: "type", takes: "type", description: "the class" },
      { name: "label", takes: "text", required: true, description: "what it says" },
      { name: "like", takes: "type", description: "its model" },
      { name: "tone", takes: "choice", choices: ["soft", "loud"], description: "how" },
      { name: "twice", takes: "nothing", description: "again" },
    ];
    const run = (_, request) => {
      if (!request.has("tone")) throw new UserError("It needs a tone.");
      const like = request.typeValues("like").map(({ name }) => name);
      requests.push([request.values("label"), like, request.values("tone"), request.has("twice")]);
      return [];
    };
    const script = function* () {
      yield ["A", "A"];
      expect((yield "announce").text).toContain("--label: what it says");
      expect((yield "").text).toContain("--label is needed.");
      yield "hello";
      expect((yield "Show the change").text).toContain("It needs a tone.");
      for (const reply of ["Tone", "loud", "Like", ["B", "B"], "Twice"]) yield reply;
      expect((yield "Show the change").text).toContain("not-a-candidate");
    };
    await converse(sandbox(THREE).folder, script, { codemods: [toy("announce", run, { options })] });
    expect(requests).toEqual([[["hello"], ["B"], ["loud"], true]]);
  });
});
