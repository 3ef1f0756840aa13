import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { folderWith } from "../folder-with.js";
import { contents } from "../writing/scenario.js";
import { PROJECT, sandbox } from "./sandbox.js";

const FIELD = "public class Bin\n{\n    public int Load;\n}\n";

const withCodePage = (page: string) => PROJECT.replace("</Prop", `<CodePage>${page}</CodePage></Prop`);
const sign = (name: string, word: string) =>
  `public class ${name} : Sign\n{\n    public string Say(int times)\n    {\n        var word = "${word}";\n        return word + times;\n    }\n}\n`;

describe("text that moves up to a base", () => {
  async function pulledUp(project: string, charset: string, word: string, base: string | Buffer) {
    const saved = (name: string) => iconv.encode(sign(name, word), charset);
    const files = {
      "App.csproj": project,
      "Sign.cs": base,
      "Road.cs": saved("Road"),
      "Shop.cs": saved("Shop"),
    };
    const box = sandbox(files, CODEMODS);
    const { refusals } = await box.json("pull-up --write");
    return { bytes: box.tree().get("Sign.cs")!, refusals };
  }
  const BASE = "public abstract class Sign\n{\n}\n";

  it.each([
    ["1253", "Στάση"],
    ["932", "予定表"],
  ])("is read and written in code page %s", async (page, word) => {
    const { bytes } = await pulledUp(withCodePage(page), `cp${page}`, word, BASE);
    expect(iconv.decode(bytes, `cp${page}`)).toContain(`"${word}"`);
  });

  it("is written as UTF-8 in a base that has the mark", async () => {
    const { bytes } = await pulledUp(withCodePage("1253"), "cp1253", "Στάση", `\ufeff${BASE}`);
    expect(bytes.toString()).toContain('"Στάση"');
  });

  it("keeps its bytes where no code page is set, and the base is ASCII", async () => {
    const { bytes } = await pulledUp(PROJECT, "cp1253", "Στάση…", BASE);
    expect(iconv.decode(bytes, "cp1253")).toContain('"Στάση…"');
  });

  it.each([
    ["has the mark", `\ufeff${BASE}`],
    ["has UTF-8 text", `// Größe\n${BASE}`],
  ])("stays where no code page is set, and the base %s", async (_, base) => {
    const { bytes, refusals } = await pulledUp(PROJECT, "cp1253", "Στάση", base);
    expect(bytes.toString()).toBe(base);
    expect(refusals).toMatchObject([
      { id: "unencodable-text", message: expect.stringMatching(/(Road|Shop)\.cs .* not valid in UTF-8/) },
    ]);
  });

  it("stays where it is UTF-8, and the base is not", async () => {
    const base = Buffer.from(`// \xd3\xf4\n${BASE}`, "latin1");
    const { bytes, refusals } = await pulledUp(PROJECT, "utf-8", "Halté", base);
    expect([bytes, refusals]).toMatchObject([base, [{ id: "unencodable-text" }]]);
  });
});

it("names the encoding when a file that is not UTF-8 does not parse", async () => {
  const box = sandbox(
    { "A.cs": iconv.encode('public class A\n{\n    public string Text = "予定表";\n}\n', "cp932") },
    CODEMODS,
  );
  expect((await box.run("field-to-property")).stderr).toMatch(/A\.cs: line \d.*not valid in UTF-8.*CodePage/);
});

it("takes an empty file by name", async () => {
  const box = sandbox({ "App.csproj": PROJECT, "Empty.cs": "" }, CODEMODS);
  expect(await box.run("scan --check Empty.cs")).toMatchObject({ status: 0, stderr: "" });
});

it("doubts a change that a file which was not read can see, and no other", async () => {
  const files = {
    "A/A.csproj": PROJECT,
    "A/Bin.cs": FIELD,
    "A/Huge.cs": "",
    "B/B.csproj": PROJECT,
    "B/Bin.cs": FIELD,
  };
  const box = sandbox(files, CODEMODS);
  truncateSync(join(box.folder, "A/Huge.cs"), 33 << 20);
  const { changes } = await box.json("field-to-property");
  const verdicts = changes.map(({ risks }) => risks.map(({ id }) => id).join()).sort();
  expect(verdicts).toEqual(["", "unread-file"]);
});

it("renames the file that holds a script's id along with it", async () => {
  const files = {
    "Foe.cs": "public abstract class Foe\n{\n    public abstract int Hit();\n}\n",
    "Foe.cs.meta": "guid: 1\n",
  };
  const box = sandbox(files, CODEMODS);
  await box.run("abstract-to-interface --type Foe --write");
  expect([box.text("Foe.cs.meta"), box.text("IFoe.cs.meta")]).toEqual([undefined, "guid: 1\n"]);
});

it.skipIf(process.platform === "win32")("edits no file that a link leads to outside the root", async () => {
  const outside = folderWith({ "Bin.cs": FIELD });
  const box = sandbox({ "App.csproj": PROJECT }, CODEMODS);
  symlinkSync(outside, join(box.folder, "linked"));
  await box.run("field-to-property --write");
  expect(contents(outside)).toEqual({ "Bin.cs": FIELD });
  expect((await box.run("field-to-property linked/Bin.cs --write")).stderr).toContain("outside the root");
});

it.each(["Other.cs", "New.cs", "App.csproj"])(
  "writes nothing when %s is saved after the plan",
  async (name) => {
    const box = sandbox({ "App.csproj": PROJECT, "Bin.cs": FIELD, "Other.cs": "" }, CODEMODS);
    const saver = `"${process.execPath}" -e "fs.appendFileSync('${name}', ' ')"`;
    const { status, stderr } = await box.run(["field-to-property", "--write", "--verify", saver]);
    expect([status, box.text("Bin.cs")]).toEqual([2, FIELD]);
    expect(stderr).toContain(`${name} has changed since it was read`);
  },
);

it.skipIf(process.platform === "win32")("previews, though the journal cannot be read", async () => {
  const home = folderWith({});
  symlinkSync("journal", join(home, "journal"));
  vi.stubEnv("OOP_MOD_HOME", home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { status, stdout, stderr } = await sandbox({ "Bin.cs": FIELD }, CODEMODS).run("field-to-property");
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining("get; set;"),
    expect.stringContaining("journal"),
  ]);
});

it("gives a patch that applies where git converts line ends", async () => {
  const text = Buffer.from(`// \xe9\n${FIELD}`.replaceAll("\n", "\r\n"), "latin1");
  const box = sandbox({ ".gitattributes": "* text=auto\n", "Bin.cs": text }, CODEMODS);
  box.git(["apply"], { input: (await box.run("field-to-property --format patch")).stdout });
  expect(box.tree().get("Bin.cs")!.toString("latin1")).toMatch(/^\/\/ \xe9\r\n[^]*get; set;/);
});

describe("in a repository", () => {
  const commit = (box, cwd = box.folder) => {
    box.git(["add", "-A"], { cwd });
    box.git(["commit", "-qm", "work"], { cwd });
  };
  const targets = async (box, args = "", cwd = ".") =>
    (await box.json(`field-to-property ${args}`, { cwd })).changes.map(({ target }) => target);

  it("a tracked file counts whatever ignores it, and an excluded one or another worktree does not", async () => {
    const named = (name) => FIELD.replace("Bin", name);
    const box = sandbox({ ".gitignore": "debug/\n", "debug/Kept.cs": named("Kept") }, CODEMODS);
    box.git(["add", "-f", "debug"]);
    commit(box);
    box.git(["worktree", "add", "-q", "other"]);
    box.write({ "debug/Junk.cs": named("Junk"), "own/Own.cs": named("Own"), ".git/info/exclude": "own/\n" });
    expect(await targets(box)).toEqual(["Kept.Load"]);
  });

  it("a submodule's users are seen from anywhere, and --since looks inside it", async () => {
    const reference = '<ItemGroup><ProjectReference Include="../lib/Lib.csproj" /></ItemGroup></Project>';
    const box = sandbox(
      {
        "lib/Lib.csproj": PROJECT,
        "lib/Bin.cs": FIELD,
        "lib/Old.cs": "public class Old\n{\n    public int Age;\n}\n",
        "app/App.csproj": PROJECT.replace("</Project>", reference),
        "app/Use.cs": "class Use { ref int Of(Bin bin) => ref bin.Load; }\n",
      },
      CODEMODS,
    );
    const lib = join(box.folder, "lib");
    box.git(["init", "-q"], { cwd: lib });
    commit(box, lib);
    box.git(["submodule", "-q", "add", "./lib", "lib"]);
    commit(box);
    expect([await targets(box, "lib"), await targets(box, "", "lib")]).toEqual([["Old.Age"], ["Old.Age"]]);
    box.write({ "lib/Tray.cs": FIELD.replace("Bin", "Tray") });
    commit(box, lib);
    expect(await targets(box, "--since main")).toEqual(["Tray.Load"]);
  });
});
