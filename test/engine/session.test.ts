import { expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { unlessStopped } from "../../src/base/stoppable.js";
import { planScan, scannedCodemods } from "../../src/engine/scan/scan.js";
import { Session } from "../../src/engine/session.js";
import { SHAPES } from "../../scripts/benchmark/generate.js";
import { PROJECT, sandbox } from "../cli/sandbox.js";

const sessionIn = ({ folder }) => new Session({ paths: [], cwd: folder, cache: false, ownsProcess: false });

it("keeps the files that did not change from one reading to the next, until a project changes", async () => {
  const box = sandbox({ "App.csproj": PROJECT, "A.cs": "class A { }", "B.cs": "class B { }" });
  const session = sessionIn(box);
  const first = await session.read();
  box.write({ "B.cs": "class B : A { }", "C.cs": "class C { }" });
  const second = await session.read();
  expect(second.files.map(({ text }) => text)).toEqual(["class A { }", "class B : A { }", "class C { }"]);
  expect(second.files[0]).toBe(first.files[0]);
  for (const { projects } of second.files) expect(projects[0]).toBe(second.workspace.projects[0]);
  expect(second.workspace.changedFile()).toBeUndefined();

  box.write({
    "Directory.Build.props": "<Project><PropertyGroup><NoWarn>CS0168</NoWarn></PropertyGroup></Project>",
  });
  const third = await session.read();
  expect(third.files[0].projects[0].noWarn).toContain("CS0168");
});

it("plans as a fresh session does, wherever earlier work on the same files was stopped", async () => {
  const box = sandbox(Object.fromEntries(SHAPES.files(8)));
  const textsOf = (model) =>
    planScan(model, scannedCodemods(CODEMODS, {})).diffs.map(({ after }) => after?.text);
  const expected = textsOf(await sessionIn(box).read());
  const model = await sessionIn(box).read();
  let stops = 0;
  for (let allowed = 1; ; allowed *= 2, stops++) {
    let left = allowed;
    const done = unlessStopped(
      () => --left < 0,
      () => textsOf(model.edited(new Map())),
    );
    if (!done) continue;
    expect(done.result).toEqual(expected);
    break;
  }
  expect(stops).toBeGreaterThan(5);
  expect(expected.length).toBeGreaterThan(0);
});
