import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { CODEMODS } from "../codemods/index.js";
import { planCodemod } from "./engine/plan/planner.js";
import { Session } from "./engine/session.js";
import { adapt } from "./engine/user-codemods/adapt.js";
import type { Codemod, OptionValues } from "./kit/public.js";
import type { Model } from "./model/model.js";
import { withSlashes } from "./workspace/paths.js";

/** The content of a fixture's `case.json`, which is optional. */
export interface FixtureCase {
  readonly options?: OptionValues;
  readonly unsafe?: boolean;
  /** The ids of the refusals and risks that the run reports. */
  readonly reasons?: readonly string[];
}

/**
 * Declares a vitest test for each folder in `folder`. The C# files of its `before/` must become those of its `after/`,
 * or stay as they are if it has none. Nothing is written.
 */
export function testFixtures(codemod: Codemod, folder: string | URL): void {
  const root = typeof folder === "string" ? folder : fileURLToPath(folder);
  const names = readdirSync(root).filter((name) => existsSync(join(root, name, "before")));
  if (names.length === 0) throw new Error(`No folder in ${root} has a folder named before.`);
  describe(codemod.name, () => it.each(names)("%s", (name) => runFixture(codemod, join(root, name))));
}

async function runFixture(codemod: Codemod, folder: string): Promise<void> {
  const settings = join(folder, "case.json");
  const {
    options = {},
    unsafe,
    reasons = [],
  }: FixtureCase = existsSync(settings) ? JSON.parse(readFileSync(settings, "utf8")) : {};
  const before = await read(join(folder, "before"));
  const expected = existsSync(join(folder, "after")) ? await read(join(folder, "after")) : before;
  const { changes, refusals, models } = planCodemod(before, adapt(codemod, CODEMODS), options, { unsafe });
  const reported = [...refusals, ...changes.flatMap(({ risks }) => risks)].map(({ id }) => id);
  expect([...new Set(reported)].sort(), "the ids of the refusals and risks").toEqual(reasons.toSorted());
  expect(textsOf(models.after)).toEqual(textsOf(expected));
}

function read(root: string): Promise<Model> {
  return new Session({ paths: [], cwd: root, root, cache: false, ownsProcess: false }).read();
}

function textsOf({ files, workspace }: Model): Record<string, string> {
  return Object.fromEntries(
    files.map(({ path, text }) => [withSlashes(relative(workspace.root, path)), text]),
  );
}
