import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { uniqueBy } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import { decode } from "../../workspace/encoding.js";
import { shownPath } from "../../workspace/paths.js";
import { UserError } from "../../base/user-error.js";
import { identityKey, type Identity } from "../plan/plan.js";
import type { Policy } from "../plan/policy.js";
import { survey, targetFiles } from "../plan/round.js";
import type { Task } from "../task/task.js";

const VERSION = 1;

/** `file` is no part of a finding's key. It tells an update of some folders which findings to keep. */
const ENTRY = z.object({ codemod: z.string(), project: z.string(), symbol: z.string(), file: z.string() });
const BASELINE = z.object({ version: z.literal(VERSION), findings: z.array(ENTRY) });

type Entry = z.infer<typeof ENTRY>;

/** Whether the baseline at a path holds a finding. */
export function readBaseline(path: string): (identity: Identity) => boolean {
  if (!existsSync(path))
    throw new UserError(`The baseline ${path} does not exist.`, "--update-baseline writes it.");
  const keys = new Set(readEntries(path).map(identityKey));
  return (identity) => keys.has(identityKey(identity));
}

/** Records what is found now, and keeps the entries of other codemods and files. Gives the number of entries. */
export function updateBaseline(path: string, model: Model, tasks: readonly Task[], policy: Policy): number {
  const { root } = model.workspace;
  const files = targetFiles(model, policy);
  const searched = new Set(files);
  const isOutOfScope = (entry: Entry): boolean => {
    const file = model.fileAt(join(root, entry.file));
    return !tasks.some(({ codemod }) => codemod.name === entry.codemod) || (!!file && !searched.has(file));
  };
  const kept = existsSync(path) ? readEntries(path).filter(isOutOfScope) : [];
  const { proposals, refusals } = survey(model, tasks, files, policy, 1);
  const found = [...proposals, ...refusals].map(({ identity, subject }) => ({
    ...identity,
    file: shownPath(root, subject.place.file.path),
  }));
  const findings = uniqueBy([...found, ...kept], identityKey).sort((a, b) =>
    identityKey(a) < identityKey(b) ? -1 : 1,
  );
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, `${JSON.stringify({ version: VERSION, findings }, undefined, 2)}\n`);
  renameSync(draft, path);
  return findings.length;
}

function readEntries(path: string): Entry[] {
  const content = parseJson(path);
  const parsed = BASELINE.safeParse(content);
  if (parsed.success) return parsed.data.findings;
  if (z.object({ version: z.number().gt(VERSION) }).safeParse(content).success) {
    throw new UserError(`The baseline ${path} was written by a newer oop-mod.`, "Update oop-mod.");
  }
  const [issue] = parsed.error.issues;
  throw notBaseline(path, `${issue?.path.join(".") || "its content"}: ${issue?.message}`);
}

function parseJson(path: string): unknown {
  try {
    return JSON.parse(decode(readFileSync(path)).text);
  } catch (error) {
    throw notBaseline(path, error instanceof Error ? error.message : String(error));
  }
}

function notBaseline(path: string, cause: string): UserError {
  return new UserError(
    `${path} cannot be read as a baseline (${cause}).`,
    "Name another file, or delete this one and write it again with --update-baseline.",
  );
}
