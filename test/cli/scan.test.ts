import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { shellCommand } from "../../src/report/command.js";
import { propose, refuse, renamer, replace, toy } from "../toy-codemods.js";
import { sandbox } from "./sandbox.js";

/** Removes the named members from the types that list an interface, and gives the interface as its subject. */
function remover(name, members, because) {
  return toy(name, function* (model, request) {
    const types = request.files.flatMap((file) => model.typesIn(file));
    for (const iface of types.filter(({ kind }) => kind === "interface")) {
      const implementers = types.filter(({ interfaces }) => interfaces[0]?.symbol === iface);
      const copies = implementers.flatMap((type) =>
        type.members.filter((member) => members.includes(member.name)),
      );
      if (implementers.some(({ kind }) => kind === "struct") && name === "interface-to-abstract") {
        yield refuse(iface, "A struct has no base class.");
      } else if (copies.length > 0) {
        const edits = copies.map(({ node }) => ({ start: node.start, end: node.end, text: "" }));
        yield propose(iface, [{ ...replace(iface.node, ""), edits }], { because });
      }
    }
  });
}

const CODEMODS = [
  renamer({}, "field-to-property"),
  remover("interface-to-default", ["Method"], "no state is shared"),
  remover("interface-to-abstract", ["Method", "state"], "the shared code needs state"),
];

const family = (name, kind, body) =>
  `interface ${name} { }\n` +
  [1, 2].map((index) => `${kind} ${name.slice(1, 4)}${index} : ${name}\n{\n${body}\n}\n`).join("");

const FILES = {
  ".editorconfig": "[*.cs]\noop_mod.min_lines = 1\n",
  "A.cs": `class A\n{\n${Array.from({ length: 25 }, (_, index) => `int old${index};\n`).join("")}}\n`,
  "Small.cs": family("ISmall", "struct", "void Method() { Run(); }"),
  "Wide.cs": family("IWide", "class", "int state;\nvoid Method() { Run(); }"),
};

describe("scan", () => {
  it("gives one remedy for each problem, best first, with the reason and the command", async () => {
    const { stdout } = await sandbox(FILES, CODEMODS).run("scan");
    expect(stdout).toContain(`1.  IWide  interface-to-abstract  Wide.cs:1:11
    Change IWide (saves 4 lines: +0 -4, 1 file)
    It fits because the shared code needs state.
    interface-to-default also fits, but saves no more lines.
    oop-mod interface-to-abstract --type IWide

2.  ISmall  interface-to-default  Small.cs:1:11
    Change ISmall (saves 2 lines: +0 -2, 1 file)
    It fits because no state is shared.
    Not interface-to-abstract: A struct has no base class.
    oop-mod interface-to-default --type ISmall

Fields and properties
    oop-mod field-to-property --type A  # A.old0, A.old1 and 23 more at A.cs:3:5

codemod                   safe   unsafe  refused
interface-to-abstract        1        0        1
interface-to-default         1        0        0
field-to-property           25        0        0
`);
  });

  it("fails --check until --write has run once", async () => {
    const box = sandbox(FILES, CODEMODS);
    const statuses = [];
    for (const flag of ["--check", "--write", "--check"])
      statuses.push((await box.run(`scan ${flag}`)).status);
    expect(statuses).toEqual([1, 0, 0]);
  });

  it("does not offer the runner-up of a finding in the baseline", async () => {
    const box = sandbox(FILES, CODEMODS);
    await box.run("scan --baseline known.json --update-baseline");
    expect(await box.run("scan --baseline known.json --check")).toMatchObject({
      status: 0,
      stdout: "Nothing to improve.\n",
    });
  });

  it.each([
    ["--only interface-to-default", ["interface-to-default"]],
    ["--skip interface-to-default,field-to-property", ["interface-to-abstract"]],
  ])("takes %s", async (args, names) => {
    const { changes } = await sandbox(FILES, CODEMODS).json(`scan ${args}`);
    expect([...new Set(changes.map(({ codemod }) => codemod))]).toEqual(names);
  });

  it.skipIf(process.platform === "win32")(
    "prints commands that a shell turns into just that change",
    async () => {
      const text =
        "namespace N { class Box<T> { int old; } class Box<K, V> { int oldShaky; } } class Box<T> { int old; }";
      const box = sandbox({ "it's $HOME/A.cs": text }, CODEMODS);
      const commands = (await box.run(["scan", "it's $HOME"])).stdout.match(/(?<=^ {4}oop-mod ).*/gm);
      const columns = [];
      for (const command of commands) {
        const args = execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" })
          .trimEnd()
          .split("\n");
        const { status, stdout } = await box.run([...args, "--format", "json"]);
        columns.push([status, ...JSON.parse(stdout).changes.map(({ location }) => location.column)]);
      }
      expect(columns).toEqual([
        [0, 34],
        [0, 96],
        [0, 63],
      ]);
    },
  );

  it("quotes for the shells of Windows", () => {
    expect(shellCommand(["src\\A.cs", "a b", "Box<,>", "it's $x"], "win32")).toBe(
      `oop-mod src\\A.cs "a b" "Box<,>" 'it''s $x'`,
    );
  });
});

it("suggests a name for a mistyped codemod", async () => {
  const { status, stderr } = await sandbox({ "A.cs": "class A { }" }, [renamer({}, "pull-up")]).run(
    "scan --only pul-up",
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("Did you mean pull-up?")]);
});
