import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { builtPackage, CHECKOUT } from "./built-package.js";
import { PROJECT, sandbox } from "./sandbox.js";

const example = (name) => readFileSync(join(CHECKOUT, "examples/codemods", name), "utf8");
const workspace = (files) => sandbox({ "App.csproj": PROJECT, ...files }, CODEMODS);
const moduleWith = (body) => `import * as kit from "oop-mod/kit";
export default kit.defineCodemod({ name: "mine", summary: "Mine", *run({ types }) { ${body} } });`;

describe("a codemod from a module", () => {
  it("is previewed, written and undone, and prints a command that runs it", async () => {
    const box = workspace({ "seal.ts": example("seal-internal.ts"), "A.cs": "internal class A { }\n" });
    const [change] = (await box.json("./seal.ts")).changes;
    expect(change).toMatchObject({
      codemod: "seal-internal",
      verdict: "safe",
      command: "oop-mod ./seal.ts --type A",
    });
    expect((await box.run("./seal.ts --check")).status).toBe(1);
    await box.run("./seal.ts --write");
    expect(box.text("A.cs")).toBe("internal sealed class A { }\n");
    await box.run("undo");
    expect(box.text("A.cs")).toBe("internal class A { }\n");
  });

  it("runs from an installed package", async () => {
    const box = workspace({
      "node_modules/oop-mod-seal/package.json": '{ "type": "module", "exports": "./index.js" }',
      "node_modules/oop-mod-seal/index.js": example("seal-internal.ts"),
      "A.cs": "class A { }",
    });
    expect((await box.json("oop-mod-seal")).changes).toHaveLength(1);
  });

  it("follows no path alias of the folder's tsconfig.json", async () => {
    const box = workspace({
      "tsconfig.json":
        '{ "compilerOptions": { "baseUrl": ".", "paths": { "oop-mod-seal": ["./other.ts"] } } }',
      "other.ts": example("seal-internal.ts"),
      "A.cs": "class A { }",
    });
    expect(await box.run("oop-mod-seal")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("could not be loaded"),
    });
  });

  it("makes an edit that the check does not cover only with --unsafe, and names the repairs", async () => {
    const body = `for (const type of types) if (type.name === "A" && !type.members().length)
      yield { about: type, summary: "Add Log", edits: [kit.addMember(type, "public void Log()\\n{\\n    new StringBuilder();\\n}")] };`;
    const box = workspace({ "m.js": moduleWith(body), "A.cs": "class A\n{\n}\n" });
    const { changes } = await box.json("m.js --write");
    expect(changes).toMatchObject([
      {
        verdict: "unsafe",
        applied: false,
        summary: "Add Log, with repairs in A.cs",
        risks: [{ id: "unchecked-edit" }],
      },
    ]);
    await box.run("m.js --write --unsafe");
    expect(box.text("A.cs")).toBe(
      "using System.Text;\n\nclass A\n{\n    public void Log()\n    {\n        new StringBuilder();\n    }\n}\n",
    );
  });

  it("removes a private method that is not used, and refuses one that is", async () => {
    const body = `for (const member of types[0].members()) if (member.access === "private")
      yield { about: member, summary: "Remove it", edits: [kit.removeMember(member)] };`;
    const source =
      "class A\n{\n    public int Size => Used();\n\n    int Used() => 1;\n\n    int Idle() => 2;\n}\n";
    const box = workspace({ "m.js": moduleWith(body), "A.cs": source });
    const { changes, refusals } = await box.json("m.js --write");
    expect([changes, refusals]).toMatchObject([
      [{ target: "A.Idle", verdict: "safe" }],
      [{ target: "A.Used", id: "name-lost" }],
    ]);
    expect(box.text("A.cs")).not.toContain("Idle");
  });

  it("changes nothing if a later step refuses", async () => {
    const box = workspace({
      "m.ts": example("behind-interface.ts"),
      "A.cs":
        "class AService { public void Go() { } internal int Hidden = 1; }\nclass B { int M(AService a) => a.Hidden; }\n",
    });
    const before = box.tree();
    const { changes, refusals } = await box.json("m.ts --write");
    expect([changes, refusals]).toMatchObject([[], [{ id: "used-as-its-class" }]]);
    expect(box.tree()).toEqual(before);
  });

  it.each([
    ["throws as it loads", 'throw new Error("boom");', "m.ts could not be loaded: boom"],
    ["does not parse", "export default {", "m.ts could not be loaded"],
    ["exports something else", 'export default { name: "mine" };', "m.ts does not export a codemod"],
    [
      "takes a built-in option",
      'export default { name: "a", summary: "A", run: () => [], options: [{ name: "write", takes: "text", description: "" }] };',
      "has this option already",
    ],
    ["is async", 'export default { name: "a", summary: "A", run: async () => [] };', "cannot be async"],
    ["gives no change", moduleWith("yield 3;"), "this run did not give it"],
    [
      "throws in a later round",
      moduleWith(
        'if (types[0].modifiers.length) throw new Error("late"); yield { about: types[0], summary: "Seal", edits: [kit.addModifier(types[0], "sealed")] };',
      ),
      "The codemod mine failed: late",
    ],
    [
      "names no codemod in a step",
      moduleWith('yield { about: types[0], summary: "S", steps: [kit.step("pul-up", {})] };'),
      "Did you mean pull-up?",
    ],
  ])("writes nothing if it %s", async (_, text, message) => {
    const box = workspace({ "m.ts": text, "A.cs": "class A { }" });
    expect(await box.run("m.ts --write")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(box.text("A.cs")).toBe("class A { }");
  });
});

describe("the guide's examples", () => {
  const built = builtPackage({ types: true });

  it("type-check and pass their tests against the built package", () => {
    const folder = join(built.folder, "examples/codemods");
    cpSync(join(CHECKOUT, "examples/codemods"), folder, { recursive: true });
    const run = (tool, ...args) =>
      execFileSync(process.execPath, [join(CHECKOUT, "node_modules", tool), ...args], {
        cwd: folder,
        encoding: "utf8",
        env: { ...process.env, NO_COLOR: "1" },
      });
    expect(
      run(
        "typescript/bin/tsc",
        "--noEmit",
        "--strict",
        "--module",
        "nodenext",
        "--types",
        "node",
        "codemods.test.ts",
      ),
    ).toBe("");
    expect(run("vitest/vitest.mjs", "run")).toContain("4 passed");
  });

  it("are shown in the guide as they are", () => {
    const guide = readFileSync(join(CHECKOUT, "docs/writing-codemods.md"), "utf8");
    for (const name of ["seal-internal.ts", "mark-obsolete.ts", "behind-interface.ts"])
      expect(guide).toContain(example(name));
  });
});
