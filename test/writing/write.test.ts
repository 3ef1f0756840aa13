import {
  chmodSync,
  chownSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { tryLock } from "../../src/engine/writing/lock.js";
import { undo } from "../../src/engine/writing/undo.js";
import { folderWith } from "../folder-with.js";
import { contents, edit, everyKind, NEW, OLD, OLD_BYTES, write } from "./scenario.js";

function useHome(folder: string) {
  vi.stubEnv("OOP_MOD_HOME", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}

test("undo gives back every byte of edited, renamed, deleted and created files", async () => {
  const root = folderWith(OLD_BYTES);
  await write(root, everyKind(root), "the change");
  expect(contents(root)).toEqual(NEW);
  expect(await undo(root)).toEqual({
    description: "the change",
    paths: expect.arrayContaining([join(root, "Moved.cs")]),
  });
  expect(contents(root)).toEqual(OLD);
  await expect(undo(root)).rejects.toThrow("nothing to undo");
});

test("two files can trade names", async () => {
  const root = folderWith({ A: "a", B: "b" });
  await write(root, [edit(root, "A", "a", "B"), edit(root, "B", "b", "A")], "trade");
  expect(contents(root)).toEqual({ A: "b", B: "a" });
});

describe("nothing is written", () => {
  test.each([
    ["Deleted.cs has changed since it was read", (root) => writeFileSync(join(root, "Deleted.cs"), "mine")],
    ["Moved.cs already exists", (root) => writeFileSync(join(root, "Moved.cs"), "mine")],
    ["Edited.cs is read-only", (root) => chmodSync(join(root, "Edited.cs"), 0o444)],
    ["Set OOP_MOD_HOME", (root) => useHome(join(root, "Edited.cs"))],
  ])("when told: %s", async (words, interfere) => {
    const root = folderWith(OLD_BYTES);
    const diffs = everyKind(root);
    interfere(root);
    const before = contents(root);
    const { message, hint } = await write(root, diffs, "the change").catch((error) => error);
    expect(`${message} ${hint}`).toContain(words);
    expect(contents(root)).toEqual(before);
  });

  test("when the encoding lacks a new character", async () => {
    const root = folderWith(OLD_BYTES);
    await expect(write(root, [edit(root, "Renamed.cs", "Ж")], "x")).rejects.toThrow(
      "Renamed.cs: its encoding",
    );
    expect(contents(root)).toEqual(OLD);
  });
});

test.skipIf(process.platform === "win32")("modes and links are kept, also by undo", async () => {
  const root = folderWith({ Real: "old", Script: "old" });
  const modeOf = (name) => statSync(join(root, name)).mode & 0o777;
  chmodSync(join(root, "Real"), 0o666);
  chmodSync(join(root, "Script"), 0o751);
  symlinkSync("Real", join(root, "Link"));
  await write(root, [edit(root, "Link", "new", "Link2"), edit(root, "Script", "new", "Script2")], "x");
  expect(contents(root)).toEqual({ Real: "new", Link2: "new", Script2: "new" });
  expect([readlinkSync(join(root, "Link2")), modeOf("Real"), modeOf("Script2")]).toEqual([
    "Real",
    0o666,
    0o751,
  ]);
  await undo(root);
  expect(contents(root)).toEqual({ Real: "old", Link: "old", Script: "old" });
  expect([readlinkSync(join(root, "Link")), modeOf("Real"), modeOf("Script")]).toEqual([
    "Real",
    0o666,
    0o751,
  ]);
});

test.skipIf(process.getuid?.() !== 0)("a renamed file keeps its owner, also after undo", async () => {
  const root = folderWith({ A: "old" });
  chownSync(join(root, "A"), 1234, 5678);
  await write(root, [edit(root, "A", "new", "B")], "x");
  expect(statSync(join(root, "B"))).toMatchObject({ uid: 1234, gid: 5678 });
  await undo(root);
  expect(statSync(join(root, "A"))).toMatchObject({ uid: 1234, gid: 5678 });
});

test.skipIf(process.platform === "win32")("no write leaves the root through a link", async () => {
  const outer = folderWith({ "root/A": "old", "out/B": "old" });
  symlinkSync("../out", join(outer, "root/link"));
  const root = join(outer, "root");
  await expect(write(root, [edit(root, "link/B", "new")], "x")).rejects.toThrow("outside the root");
  expect(contents(join(outer, "out"))).toEqual({ B: "old" });
});

describe("two runs", () => {
  test("that read the same files cannot both write", async () => {
    const root = folderWith({ A: "old", B: "old" });
    const writes = ["1", "2"].map((text) => [edit(root, "A", text), edit(root, "B", text)]);
    const results = await Promise.allSettled(writes.map((diffs) => write(root, diffs, "x")));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
    expect(contents(root)).toEqual({ A: "1", B: "1" });
  });

  test("wait for each other in nested roots, and not in separate ones", async () => {
    const root = folderWith({ "a/A": "old", "ab/B": "old" });
    const release = tryLock(join(root, "a"))!;
    await write(join(root, "ab"), [edit(root, "ab/B", "new")], "beside");
    const waiting = write(root, [edit(root, "a/A", "new")], "above");
    await sleep(200);
    expect(contents(root)).toMatchObject({ "a/A": "old", "ab/B": "new" });
    release();
    await waiting;
    expect(contents(root)["a/A"]).toBe("new");
  });
});

describe("undo", () => {
  test("refuses as a whole when a file was edited since", async () => {
    const root = folderWith(OLD_BYTES);
    await write(root, everyKind(root), "the change");
    writeFileSync(join(root, "Moved.cs"), "mine");
    await expect(undo(root)).rejects.toThrow("Nothing was undone: Moved.cs changed");
    expect(contents(root)).toEqual({ ...NEW, "Moved.cs": "mine" });
  });

  test("finds the workspace above the folder, or else below it, and never one beside it", async () => {
    const outer = folderWith({ "a/A": "0", "b/B": "0" });
    mkdirSync(join(outer, "a/deep"));
    await write(join(outer, "a"), [edit(outer, "a/A", "1")], "first");
    await write(join(outer, "b"), [edit(outer, "b/B", "1")], "second");
    expect((await undo(join(outer, "a/deep"))).description).toBe("first");
    await expect(undo(join(outer, "a"))).rejects.toThrow("nothing to undo");
    expect((await undo(outer)).description).toBe("second");
  });

  test("takes the latest write, whether its workspace is above the folder or below it", async () => {
    const root = folderWith({ A: "0", "sub/B": "0" });
    await write(root, [edit(root, "A", "1")], "first");
    await write(join(root, "sub"), [edit(root, "sub/B", "1")], "second");
    expect((await undo(root)).description).toBe("second");
  });

  test("takes a write to another folder that was made from this one", async () => {
    const root = folderWith({ "a/A": "0", "b/B": "0" });
    await write(join(root, "a"), [edit(root, "a/A", "1")], "first", join(root, "a"));
    await write(join(root, "b"), [edit(root, "b/B", "1")], "second", join(root, "a"));
    expect((await undo(join(root, "a"))).description).toBe("second");
  });

  test("stays in the current repository", async () => {
    const root = folderWith({
      A: "0",
      "repo/.git/HEAD": "",
      "repo/inner/.git/HEAD": "",
      "repo/inner/B": "0",
    });
    await write(root, [edit(root, "A", "1")], "around");
    await write(join(root, "repo/inner"), [edit(root, "repo/inner/B", "1")], "nested");
    await expect(undo(join(root, "repo"))).rejects.toThrow("nothing to undo");
  });

  test("goes back twenty writes", async () => {
    const root = folderWith({ A: "0" });
    for (let count = 1; count <= 23; count++) await write(root, [edit(root, "A", `${count}`)], "x");
    for (let count = 0; count < 20; count++) await undo(root);
    expect(contents(root)).toEqual({ A: "3" });
    await expect(undo(root)).rejects.toThrow("nothing to undo");
  });

  test("does not guess at an entry of another version", async () => {
    const journal = join(useHome(folderWith({})), "journal");
    const root = folderWith({ A: "0" });
    await write(root, [edit(root, "A", "1")], "x");
    const [name] = readdirSync(journal);
    writeFileSync(join(journal, name), contents(journal)[name].replace('"version":1', '"version":2'));
    await expect(undo(root)).rejects.toThrow("another version");
    expect(contents(root)).toEqual({ A: "1" });
  });
});
