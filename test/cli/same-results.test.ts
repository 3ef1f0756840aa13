import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { SHAPES } from "../../scripts/benchmark/generate.js";
import { treeOf, writeTree } from "../harness/tree.js";
import { builtPackage } from "./built-package.js";

const built = builtPackage();
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "oop-mod-same-")));
const solution = join(scratch, "solution");

const hasAddon = await import("tree-sitter").then(
  () => true,
  () => false,
);

/** Many members that no other class has, and enough text to be worth storing. */
function ledger(index: number): string {
  const methods = Array.from(
    { length: 20 },
    (_, line) => `    /// <summary>${"Adds up. ".repeat(140)}</summary>
    public int Sum${index}x${line}(Bill0 bill, int first, long second = ${index * 20 + line}L) { return bill.Discount + (int)${index * line}L; }\n`,
  );
  return `namespace Part0;\n\npublic class Ledger${index} : Bill0\n{\n${methods.join("")}}\n`;
}

let homes = 0;
const newHome = () => join(scratch, `home${homes++}`);

function scan({ home = newHome(), env = {}, args = [] as string[], node = [] as string[] } = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...node, built.bin, "scan", "--min-lines", "0", "--format", "json", ...args],
    {
      cwd: solution,
      encoding: "utf8",
      timeout: 100_000,
      env: { ...process.env, OOP_MOD_HOME: home, OOP_MOD_PARSER: "wasm", ...env },
    },
  );
  return { status, stdout, stderr };
}

function entryIn(home: string): string {
  const folder = join(home, "cache/trees");
  const names = fs.readdirSync(folder);
  expect(names).toHaveLength(1);
  return join(folder, names[0]);
}

/** A home with the trees of the first scan, dated so that a rewrite shows. */
function warmHome(): string {
  const home = newHome();
  fs.cpSync(join(firstHome, "cache/trees"), join(home, "cache/trees"), { recursive: true });
  fs.utimesSync(entryIn(home), 1000, 1000);
  return home;
}

const wasRewritten = (home: string) => fs.statSync(entryIn(home)).mtimeMs !== 1000_000;

const firstHome = newHome();
let cold: ReturnType<typeof scan>;

beforeAll(() => {
  const ledgers = Array.from({ length: 60 }, (_, index) => [`Part0/Ledger${index}.cs`, ledger(index)]);
  writeTree(solution, new Map([...SHAPES.files(12), ...treeOf(Object.fromEntries(ledgers))]));
  cold = scan({ home: firstHome });
  const codemods = JSON.parse(cold.stdout).changes.map(({ codemod }) => codemod);
  expect(codemods).toEqual(expect.arrayContaining(["extract-base", "auto-property", "field-to-property"]));
});

afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

describe("the cache", () => {
  it("gives a warm run its trees, and the result of a cold one", () => {
    const home = warmHome();
    expect(scan({ home })).toEqual(cold);
    expect(wasRewritten(home)).toBe(false);
  });

  it("does not hide an edit that keeps a file's size and timestamp", () => {
    const path = join(solution, "Part0/Bill1.cs");
    const text = fs.readFileSync(path, "utf8");
    const save = (content: string) => {
      fs.writeFileSync(path, content);
      fs.utimesSync(path, 2000, 2000);
    };
    const home = newHome();
    try {
      save(text);
      scan({ home });
      save(text.replace("return _total;", "return 1 + 20;"));
      expect(fs.statSync(path).size).toBe(text.length);
      const warm = scan({ home });
      expect(cold.stdout).toContain('"Bill1.Total"');
      expect(warm.stdout).not.toContain('"Bill1.Total"');
      expect(warm).toEqual(scan({ args: ["--no-cache"] }));
    } finally {
      save(text);
    }
  });

  it.each([
    ["cut short", (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1)],
    ["overwritten in part", (bytes: Buffer) => bytes.fill(1, bytes.length - 5000)],
    [
      "of another release",
      (bytes: Buffer) => Buffer.from(bytes.toString("latin1").replace(/" \d/, '" x'), "latin1"),
    ],
  ])("replaces an entry that is %s", (_, damage) => {
    const home = warmHome();
    fs.writeFileSync(entryIn(home), damage(fs.readFileSync(entryIn(home))));
    fs.utimesSync(entryIn(home), 1000, 1000);
    expect(scan({ home })).toEqual(cold);
    expect(wasRewritten(home)).toBe(true);
  });

  it("is done without where it cannot be written", () => {
    const home = newHome();
    writeTree(home, treeOf({ cache: "A file, in the place of the folder." }));
    expect(scan({ home })).toEqual(cold);
  });

  it("is not written with --no-cache", () => {
    const home = newHome();
    expect(scan({ home, args: ["--no-cache"] })).toEqual(cold);
    expect(fs.existsSync(join(home, "cache"))).toBe(false);
  });
});

it.skipIf(!hasAddon)("gives the same result with the native parser", () => {
  expect(scan({ env: { OOP_MOD_PARSER: "native" } })).toEqual(cold);
});

it.skipIf(!process.features.require_module)("gives the same result where Node cannot run the bundle", () => {
  expect(scan({ node: ["--no-experimental-require-module"] })).toEqual(cold);
});

it("stores bytecode that Node accepts", () => {
  const dist = join(built.folder, "dist");
  const name = fs.readdirSync(dist).find((each) => each.endsWith(".bin"));
  const check = `const { readFileSync } = require("node:fs");
    const script = new vm.Script(readFileSync("bundle.cjs", "utf8"), { cachedData: readFileSync("${name}") });
    script.cachedDataRejected`;
  expect(spawnSync(process.execPath, ["-p", check], { cwd: dist, encoding: "utf8" }).stdout.trim()).toBe(
    "false",
  );
});
