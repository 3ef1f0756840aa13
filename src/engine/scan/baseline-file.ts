import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { groupBy, uniqueBy } from "../../base/collections.js";
import { subjectOf } from "../../kit/outcomes.js";
import type { Model } from "../../model/model.js";
import { decode } from "../../workspace/encoding.js";
import { shownPath } from "../../workspace/paths.js";
import { UserError } from "../../base/user-error.js";
import { identityKey } from "../plan/plan.js";
import type { Policy } from "../plan/policy.js";
import { selectCopies } from "../plan/news.js";
import { identityOf, survey, type Found } from "../plan/round.js";
import { targetFiles } from "../plan/targets.js";
import type { Task } from "../task/task.js";
import { Baseline, copyKey, recordOf, type Recorded } from "./baseline.js";
import { repetitionsIn } from "./repetitions.js";
import { isWorthListing, taskForAnyClasses } from "./unmerged.js";

const VERSION = 2;

const COPY = z.object({ project: z.string(), type: z.string(), member: z.string(), lines: z.number() });
const ENTRY = z.object({
  codemod: z.string(),
  project: z.string(),
  symbol: z.string(),
  file: z.string(),
  copies: z.array(COPY).optional(),
});
const BASELINE = z.object({ version: z.literal([1, VERSION]), findings: z.array(ENTRY) });

interface Entry extends Recorded {
  /** No part of a finding's key. It tells an update of some folders which findings to keep. */
  readonly file: string;
}

export function readBaseline(path: string): Baseline {
  if (!existsSync(path))
    throw new UserError(`The baseline ${path} does not exist.`, "--update-baseline writes it.");
  return new Baseline(readEntries(path));
}

/** Records what is found now, and keeps the entries of other codemods and files. Gives the number of entries. */
export function updateBaseline(path: string, model: Model, tasks: readonly Task[], policy: Policy): number {
  const searched = new Set(targetFiles(model, policy));
  const isOutOfScope = (entry: Entry): boolean => {
    const file = model.fileAt(join(model.workspace.root, entry.file));
    return !tasks.some(({ codemod }) => codemod.name === entry.codemod) || (!!file && !searched.has(file));
  };
  const kept = existsSync(path) ? readEntries(path).filter(isOutOfScope) : [];
  const found = recordFindings(model, tasks, { ...policy, known: [] });
  const findings = [...groupBy([...found, ...kept], identityKey)]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .flatMap(([, entries]) => merged(entries));
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, `${JSON.stringify({ version: VERSION, findings }, undefined, 2)}\n`);
  renameSync(draft, path);
  return findings.length;
}

/** All that the codemods find, rival remedies and refusals too. */
export function recordFindings(model: Model, tasks: readonly Task[], policy: Policy): Entry[] {
  const { proposals, refusals } = survey(model, tasks, targetFiles(model, policy), policy, 1);
  return [...proposals, ...refusals, ...allRepetitions(model, tasks, policy)].map((found) => {
    const { copies, ...identity } = recordOf(model, found);
    return { ...identity, file: shownPath(model.workspace.root, found.subject.place.file.path), copies };
  });
}

/** Copies that cannot be merged today are old copies too. */
function allRepetitions(
  model: Model,
  tasks: readonly Task[],
  policy: Policy,
): Pick<Found, "identity" | "subject" | "role" | "copies">[] {
  const task = taskForAnyClasses(tasks);
  if (!task) return [];
  const { name, scan: role } = task.codemod;
  return repetitionsIn(model)
    .filter((copies) => isWorthListing(model, task, copies))
    .flatMap((copies) => {
      const [first] = selectCopies(model, copies, false, policy);
      const subject = first && subjectOf(first.member);
      return subject ? { identity: identityOf(model, name, subject), subject, role, copies } : [];
    });
}

/** One entry for the safe form, the unsafe form and the refusals of a finding. */
function merged(entries: readonly Entry[]): Entry | [] {
  const [first] = entries;
  if (!first?.copies) return first ?? [];
  const longestFirst = entries.flatMap(({ copies }) => copies ?? []).sort((a, b) => b.lines - a.lines);
  const copies = uniqueBy(longestFirst, copyKey).sort((a, b) => (copyKey(a) < copyKey(b) ? -1 : 1));
  return { ...first, copies };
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
