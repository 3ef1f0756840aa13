import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { recover } from "../../src/engine/writing/recover.js";
import { undo } from "../../src/engine/writing/undo.js";
import { folderWith } from "../folder-with.js";
import { contents } from "./scenario.js";

/** What oop-mod 0.1.0 stored for `abstract-to-interface --write`, with `ROOT` in place of the folder. */
const ENTRY = JSON.parse(readFileSync(join(import.meta.dirname, "journal-0.1.0.json"), "utf8"));

const OLD = {
  "Shape.cs": "public abstract class Shape\r\n{\r\n    public abstract int Sides(); // caf\xe9\r\n}\r\n",
  "Square.cs": "public class Square : Shape\n{\n    public override int Sides() => 4;\n}\n",
};

/** A folder in which the release has made the first steps of that write. */
function writtenByRelease(status: string, stepsMade: number) {
  const files = ENTRY.steps.flatMap(({ path, before, after }, index) => {
    const { data } = index < stepsMade ? after : before;
    return data ? [[basename(path), Buffer.from(data, "base64")]] : [];
  });
  const root = folderWith(Object.fromEntries(files));
  const key = createHash("sha256").update(root).digest("hex").slice(0, 16);
  const steps = ENTRY.steps.map((step) => ({ ...step, path: join(root, basename(step.path)) }));
  const name = `journal/001798912824807-878af306-${key}.${status}`;
  vi.stubEnv("OOP_MOD_HOME", folderWith({ [name]: JSON.stringify({ ...ENTRY, root, steps }) }));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(contents(root)).not.toEqual(OLD);
  return root;
}

test("a write of 0.1.0 is undone", async () => {
  const root = writtenByRelease("done", 3);
  expect((await undo(root)).description).toBe("abstract-to-interface");
  expect(contents(root)).toEqual(OLD);
});

test.each([1, 2, 3])("a write of 0.1.0 that was killed after %i steps is recovered", async (stepsMade) => {
  const root = writtenByRelease("pending", stepsMade);
  expect(await recover(root, "write")).toContain("was rolled back");
  expect(contents(root)).toEqual(OLD);
});
