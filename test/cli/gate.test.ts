import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { method, type } from "./repeated-code.js";
import { PROJECT, sandbox } from "./sandbox.js";

const STORE = type("interface IStore", "    int Load(int[] values);\n");
const store = (name) => type(`class ${name} : IStore`, method("Load"));
const job = (name, ...members) => type(`class ${name} : Job`, ...members);
const JOBS = ["Backup", "Cleanup", "Export", "Report"];
const jobs = (...members) => Object.fromEntries(JOBS.map((name) => [`${name}.cs`, job(name, ...members)]));

/** A repository with one commit on main, and a branch that starts there. */
function history(files) {
  const box = sandbox(
    { "App.csproj": PROJECT, "IStore.cs": STORE, "Job.cs": type("abstract class Job"), ...files },
    CODEMODS,
  );
  const commit = (more = {}) => {
    box.write(more);
    box.git(["add", "."]);
    box.git(["commit", "-qm", "Change"]);
  };
  commit();
  box.git(["checkout", "-qb", "topic"]);
  const gate = async (args) => {
    const { status, stdout, stderr } = await box.run(`scan --check --format github ${args}`);
    expect(stderr).toBe("");
    return { status, files: stdout.match(/(?<=^::\w+ file=)[^,]+/gm) ?? [] };
  };
  return { ...box, commit, gate };
}

const PASSES = { status: 0, files: [] };
const OLD_COPIES = { "Orders.cs": store("Orders"), "Users.cs": store("Users") };

describe("--since", () => {
  it("fails on a class that was pasted, and points only at it", async () => {
    const { commit, gate } = history({ "Orders.cs": store("Orders") });
    commit({ "Invoices.cs": store("Invoices") });
    expect(await gate("--since main")).toEqual({ status: 1, files: ["Invoices.cs"] });
  });

  it("fails on a small class whose constructor stores what its members use", async () => {
    const cache = (name) =>
      type(
        `class ${name}Cache`,
        "    private readonly int[] _slots;\n",
        `    public ${name}Cache(int[] slots)\n    {\n        _slots = slots;\n    }\n`,
        method("Load").replace("in values", "in _slots"),
      );
    const { commit, gate } = history({ "PriceCache.cs": cache("Price") });
    commit({ "StockCache.cs": cache("Stock") });
    expect(await gate("--since main")).toEqual({ status: 1, files: ["StockCache.cs"] });
  });

  it("fails on pasted code whose merge is unsafe, which an old copy of it does not", async () => {
    const page = (name) => type(`class ${name}Page : Vendor.Control`, method("Load"), method("Save"));
    const { commit, gate, json } = history({ "Home.cs": page("Home") });
    commit({ "About.cs": page("About") });
    expect((await json("scan --since main")).changes).toMatchObject([{ verdict: "unsafe" }]);
    expect(await gate("--since main")).toEqual({ status: 1, files: ["About.cs"] });
    expect((await gate("")).status).toBe(0);
  });

  it("points at pasted code that no codemod can merge, and passes", async () => {
    const twin = (header) => type(header, method("Sum"), method("Weigh"));
    const { commit, gate } = history({ "Ledger.cs": twin("class Ledger : System.Random") });
    commit({ "Meter.cs": twin("class Meter : System.Exception") });
    expect(await gate("--since main")).toEqual({ status: 0, files: ["Meter.cs"] });
    expect(await gate("")).toEqual(PASSES);
  });

  it("fails on a third copy that is not committed yet", async () => {
    const { write, gate } = history(OLD_COPIES);
    write({ "Invoices.cs": store("Invoices") });
    expect(await gate("--since main")).toEqual({ status: 1, files: ["Invoices.cs"] });
  });

  it("fails on a method that was pasted into a class that was there", async () => {
    const { commit, gate } = history({
      "Backup.cs": job("Backup", method("Sum")),
      "Export.cs": job("Export"),
    });
    commit({ "Export.cs": job("Export", method("Sum")) });
    expect(await gate("--since main")).toEqual({ status: 1, files: ["Export.cs"] });
  });

  it.each([
    ["a comment in the interface", { "IStore.cs": `// Keeps things.\n${STORE}` }],
    ["a comment in a copy", { "Users.cs": store("Users").replace("return", "// At last.\n        return") }],
    ["a renamed class", { "Users.cs": store("People") }],
    [
      "the same fix in each copy",
      Object.fromEntries(
        Object.entries(OLD_COPIES).map(([path, text]) => [path, text.replace("< 4", "<= 4")]),
      ),
    ],
  ])("passes %s", async (_, edits) => {
    const { commit, gate } = history(OLD_COPIES);
    commit(edits);
    expect(await gate("--since main")).toEqual(PASSES);
    expect((await gate("")).status).toBe(1);
  });

  it("passes a file that was moved", async () => {
    const { git, commit, gate } = history(OLD_COPIES);
    git(["mv", "Users.cs", "People.cs"]);
    commit();
    expect(await gate("--since main")).toEqual(PASSES);
  });
});

describe("a path", () => {
  it.each(["scan", "interface-to-abstract"])("selects a finding of %s through a copy", async (command) => {
    const { json } = history({
      ...OLD_COPIES,
      "Other.cs": type("class Other : IStore", "    public int Load(int[] values) => 0;\n"),
    });
    const filesOf = async (path) =>
      (await json(`${command} ${path}`)).changes.map(({ location }) => location.file);
    expect([await filesOf("Users.cs"), await filesOf("IStore.cs"), await filesOf("Other.cs")]).toEqual([
      ["Users.cs"],
      ["IStore.cs"],
      [],
    ]);
  });
});

describe("a baseline", () => {
  const recorded = async (files) => {
    const box = history(files);
    await box.run("scan --baseline known.json --update-baseline");
    expect(await box.gate("--baseline known.json")).toEqual(PASSES);
    return box;
  };

  it("does not hide a new method that is pasted beside recorded copies", async () => {
    const { commit, gate } = await recorded(jobs(method("Sum")));
    commit(jobs(method("Sum"), method("Weigh")));
    expect(await gate("--baseline known.json")).toEqual({
      status: 1,
      files: JOBS.map((name) => `${name}.cs`),
    });
  });

  it("does not hide a further copy", async () => {
    const { commit, gate } = await recorded(OLD_COPIES);
    commit({ "Invoices.cs": store("Invoices") });
    expect(await gate("--baseline known.json")).toEqual({ status: 1, files: ["Invoices.cs"] });
  });

  it("does not hide code that is pasted into recorded copies", async () => {
    const { commit, gate } = await recorded(jobs(method("Sum")));
    commit(jobs(method("Sum").replace("return", `${"total = total * 3 + 1;\n        ".repeat(6)}return`)));
    expect((await gate("--baseline known.json")).status).toBe(1);
  });

  it("still hides what is left once a copy is gone", async () => {
    const { git, commit, gate } = await recorded({ ...OLD_COPIES, "Invoices.cs": store("Invoices") });
    git(["rm", "-q", "Users.cs"]);
    commit();
    expect(await gate("--baseline known.json")).toEqual(PASSES);
  });
});

describe("a baseline of version 1", () => {
  const FILES = {
    ...OLD_COPIES,
    ...jobs(method("Sum")),
    "Car.cs": type("class Car", "    public int Year;\n"),
  };
  /** As release 0.1.0 writes it for those files. */
  const RELEASED = JSON.stringify({
    version: 1,
    findings: [
      ["field-to-property", "App.Car.Year", "Car.cs"],
      ["interface-to-abstract", "App.IStore", "IStore.cs"],
      ["interface-to-default", "App.IStore", "IStore.cs"],
      ["pull-up", "App.Job", "Job.cs"],
    ].map(([codemod, symbol, file]) => ({ codemod, project: "App.csproj", symbol, file })),
  });

  it("hides its findings, and no others", async () => {
    const { commit, gate } = history({ ...FILES, "known.json": RELEASED });
    expect(await gate("--baseline known.json")).toEqual(PASSES);
    commit({ "Bus.cs": type("class Bus", "    public int Seats;\n") });
    expect(await gate("--baseline known.json")).toEqual({ status: 1, files: ["Bus.cs"] });
  });

  it("keeps the entries that an update does not cover, and learns the copies of those that it does", async () => {
    const { run, commit, gate } = history({ ...FILES, "known.json": RELEASED });
    await run("scan Job.cs --baseline known.json --update-baseline");
    expect(await gate("--baseline known.json")).toEqual(PASSES);
    commit({ "Import.cs": job("Import", method("Sum")) });
    expect(await gate("--baseline known.json")).toEqual({ status: 1, files: ["Import.cs"] });
  });
});
