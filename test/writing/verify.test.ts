import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { undo } from "../../src/engine/writing/undo.js";
import { verifyChanges } from "../../src/engine/writing/verify.js";
import { folderWith } from "../folder-with.js";
import { at, contents, create } from "./scenario.js";

const BUILD = `
const fs = require("fs");
const has = (name) => fs.existsSync(name);
if (has("meddler")) fs.writeFileSync("meddler", "changed");
const fault = ["bad", "worse", "meddler"].find(has) ?? (has("left") && has("right") && "clash");
if (fault) console.error("error in " + fault);
process.exitCode = fault ? 1 : 0;
`;

/** Each change creates the file of its name. */
function verify(changes: string[], files = {}, more = {}) {
  const root = folderWith({ "build.cjs": BUILD, ...files });
  const progress = vi.fn();
  const result = verifyChanges({
    workspace: at(root),
    command: `"${process.execPath}" build.cjs`,
    description: "verified",
    changes,
    diffsOf: (subset) => subset.map((name) => create(root, name, "")),
    progress,
    ...more,
  });
  return {
    root,
    result,
    progress,
    names: () =>
      Object.keys(contents(root))
        .filter((name) => name !== "build.cjs")
        .sort(),
  };
}

test("changes that build cost two builds", async () => {
  const { result, progress, names } = verify(["a", "b"]);
  expect(await result).toEqual({ kind: "verified", kept: ["a", "b"], rolledBack: [] });
  expect(names()).toEqual(["a", "b"]);
  expect(progress).toHaveBeenCalledTimes(2);
});

test("a build that is already broken is reported, and nothing is written", async () => {
  const { result, names } = verify(["a"], { bad: "" });
  expect(await result).toEqual({ kind: "already-broken", output: expect.stringContaining("error in bad") });
  expect(names()).toEqual(["bad"]);
});

test("the changes that fail, alone or together, are named, and the rest are one write", async () => {
  const { root, result, names } = verify(["bad", "a", "left", "b", "right", "worse"]);
  const failure = (change, fault) => ({ change, output: expect.stringContaining(`error in ${fault}`) });
  expect(await result).toEqual({
    kind: "verified",
    kept: ["a", "left", "b"],
    rolledBack: [failure("bad", "bad"), failure("right", "clash"), failure("worse", "worse")],
  });
  expect(names()).toEqual(["a", "b", "left"]);
  await undo(root);
  expect(names()).toEqual([]);
  await expect(undo(root)).rejects.toThrow("nothing to undo");
});

test("a file that changes during a failed build is named, and the write stays whole", async () => {
  const { result, names } = verify(["a", "meddler"]);
  await expect(result).rejects.toThrow("meddler changed during the build");
  expect(names()).toEqual(["a", "meddler"]);
});

test("a missing SDK is an error of its own", async () => {
  vi.stubEnv("PATH", folderWith({}));
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(verify(["a"], {}, { command: [join(tmpdir(), "App.csproj")] }).result).rejects.toThrow(
    "dotnet cannot be run",
  );
});
