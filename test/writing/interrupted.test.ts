import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { recover } from "../../src/engine/writing/recover.js";
import { undo } from "../../src/engine/writing/undo.js";
import { folderWith } from "../folder-with.js";
import { contents, create, everyKind, NEW, OLD, OLD_BYTES, write } from "./scenario.js";

// Below node_modules, the bundle finds the packages that it imports.
const cache = join(import.meta.dirname, "../../node_modules/.cache");
mkdirSync(cache, { recursive: true });
const script = join(mkdtempSync(join(cache, "oop-mod-")), "faulty-run.mjs");

beforeAll(async () => {
  const entryPoints = [join(import.meta.dirname, "faulty-run.ts")];
  await build({
    entryPoints,
    outfile: script,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
});
afterAll(() => rmSync(join(script, ".."), { recursive: true }));

function run(root: string, action: string, fault: string, step: number | string) {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [script, root, action, fault, String(step)],
    { encoding: "utf-8" },
  );
  expect(stderr).toBe("");
  return { stdout, status, faulted: stdout.startsWith("fault") };
}

/** A tree in which a killed write has changed some files and not others. */
function halfWritten(): string {
  const root = folderWith(OLD_BYTES);
  expect(run(root, "write", "kill", "Moved").faulted).toBe(true);
  expect(contents(root)).toMatchObject({ "Edited.cs": NEW["Edited.cs"] });
  expect(contents(root)).not.toHaveProperty(["Moved.cs"]);
  return root;
}

test("a write killed at any step is recovered to all old or all new", async () => {
  let mixed = 0;
  for (let step = 1; ; step++) {
    const root = folderWith(OLD_BYTES);
    if (!run(root, "write", "kill", step).faulted) {
      expect(contents(root)).toEqual(NEW);
      break;
    }
    const wasMixed =
      ![OLD, NEW].some((tree) => isDeepStrictEqual(tree, contents(root))) &&
      !("Deleted.cs" in contents(root));
    const report = await recover(root, "write");
    if (wasMixed) expect(report).toBe("An interrupted write (the change) was rolled back.");
    mixed += Number(wasMixed);
    expect([OLD, NEW]).toContainEqual(contents(root));
    if (report) expect(contents(root)).toEqual(OLD);
    expect(await recover(root, "write")).toBeUndefined();
  }
  expect(mixed).toBeGreaterThanOrEqual(3);
});

test("a write that fails at any step says so and leaves all old", () => {
  let failures = 0;
  for (let step = 1, faulted = true; faulted; step++) {
    const root = folderWith(OLD_BYTES);
    const result = run(root, "write", "fail", step);
    faulted = result.faulted;
    expect(contents(root)).toEqual(result.status === 0 ? NEW : OLD);
    if (result.status !== 0)
      expect(result.stdout).toMatch(/(\.cs|journal in .*) cannot be \w+: the disk is full/);
    failures += Number(result.status !== 0);
  }
  expect(failures).toBeGreaterThan(15);
});

test.each(["kill", "fail"])(
  "an undo that meets a %s at any step leaves all old or all new",
  async (fault) => {
    for (let step = 1, faulted = true; faulted; step++) {
      const root = folderWith(OLD_BYTES);
      await write(root, everyKind(root), "the change");
      faulted = run(root, "undo", fault, step).faulted;
      if (fault === "kill") await recover(root, "write");
      if ("Moved.cs" in contents(root)) {
        expect(contents(root)).toEqual(NEW);
        await undo(root);
      }
      // A folder that could not be removed is left empty.
      expect({ ...contents(root), ...(fault === "fail" && { new: undefined }) }).toEqual(OLD);
    }
  },
);

test("a recovery that is killed at any step is taken up again", async () => {
  for (let step = 1, faulted = true; faulted; step++) {
    const root = halfWritten();
    faulted = run(root, "recover", "kill", step).faulted;
    await recover(root, "write");
    expect(contents(root)).toEqual(OLD);
  }
});

test.skipIf(process.platform === "win32")("Ctrl-C in the middle of a write leaves all old", () => {
  const root = folderWith(OLD_BYTES);
  expect(run(root, "write", "interrupt", "Moved")).toMatchObject({ faulted: true, status: null });
  expect(contents(root)).toEqual(OLD);
});

test("after an edit since the kill, recovery changes no file, and keeps the old content", async () => {
  const root = halfWritten();
  writeFileSync(join(root, "Edited.cs"), "mine");
  const found = Object.entries(contents(root)).filter(([name]) => !name.endsWith(".tmp"));
  const report = await recover(root, "write");
  expect(contents(root)).toEqual(Object.fromEntries(found));
  expect(report).toContain(
    "since Edited.cs changed afterwards. It had yet to change Moved.cs, new/Created.cs.",
  );
  const [, copies] = /before the write is in (.*)\.$/.exec(report!)!;
  expect(readFileSync(join(copies, "1-Edited.cs"), "latin1")).toBe(OLD["Edited.cs"]);
  expect(readFileSync(join(copies, "2-Renamed.cs"), "latin1")).toBe(OLD["Renamed.cs"]);
  expect(await recover(root, "write")).toBeUndefined();
});

test.each(["preview", "check"] as const)(
  "a %s tells of a killed write, and changes nothing",
  async (intent) => {
    const root = halfWritten();
    const found = contents(root);
    expect(await recover(root, intent)).toContain("was interrupted");
    expect(contents(root)).toEqual(found);
    expect((await undo(root)).description).toBe("the change");
    expect(contents(root)).toEqual(OLD);
  },
);

test("a write does not build on a half-written tree, nor wait for the killed run", async () => {
  const root = halfWritten();
  await expect(write(root, [create(root, "X.cs", "x")], "next")).rejects.toThrow("was rolled back");
  expect(contents(root)).toEqual(OLD);
});

describe.skipIf(process.platform === "win32")("during the build of --verify", () => {
  async function building() {
    const root = folderWith(OLD_BYTES);
    const flag = join(folderWith({}), "building");
    const command = `while [ -e Moved.cs ]; do touch "${flag}"; sleep 0.1; done`;
    const child = spawn(process.execPath, [script, root, "verify", "none", "0", command]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await vi.waitUntil(() => existsSync(flag), { timeout: 60_000 });
    return { root, stop: (signal) => child.kill(signal) && once(child, "exit") };
  }

  test("Ctrl-C puts the files back", async () => {
    const { root, stop } = await building();
    expect(await stop("SIGINT")).toEqual([null, "SIGINT"]);
    expect(contents(root)).toEqual(OLD);
  });

  test("a check waits until the trial has ended", async () => {
    const { root, stop } = await building();
    expect(await recover(root, "preview")).toContain("Another run");
    const checked = recover(root, "check").then(() => contents(root));
    await sleep(200);
    await stop("SIGINT");
    expect(await checked).toEqual(OLD);
  });

  test("a killed write stays once other code may rest on it", async () => {
    const { root, stop } = await building();
    await stop("SIGKILL");
    writeFileSync(join(root, "Later.cs"), "uses Created");
    expect(await recover(root, "write")).toContain("left as it is, since other work was done");
    expect(contents(root)).toEqual({ ...NEW, "Later.cs": "uses Created" });
    await undo(root);
    expect(contents(root)).toEqual({ ...OLD, "Later.cs": "uses Created" });
  });

  test("recovery leaves the write alone until its run is dead", async () => {
    const { root, stop } = await building();
    expect(await recover(root, "write")).toBeUndefined();
    expect(contents(root)).toEqual(NEW);
    await stop("SIGKILL");
    expect(await recover(root, "write")).toContain("rolled back");
    expect(contents(root)).toEqual(OLD);
  });
});
