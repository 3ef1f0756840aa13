import { basename } from "node:path";
import { groupBy } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import { isRefusal, obstacle, type Obstacle } from "../../model/obstacle.js";
import type { FileChange } from "../../edit/file-change.js";
import { faultCount, outlineFault, parseFaults } from "../../syntax/parse.js";
import { projectEdits } from "../../workspace/projects/project-edits.js";
import { UserError } from "../../base/user-error.js";
import type { Proposal } from "../../kit/codemod.js";
import { newPathOf } from "./conflicts.js";
import { garbling } from "./encodings.js";
import {
  FAULTY_EDIT,
  FILE_OFF_LIMITS,
  GENERATED_FILE,
  PUBLIC_API,
  READ_ONLY_FILE,
  UNEDITABLE_PROJECT,
  UNPARSABLE_FILE,
} from "../../kit/reasons.js";
import { revise, spansAfter, type Revision } from "./revisions.js";
import type { Policy } from "./policy.js";
import { keepsApiAt } from "../settings.js";

/** What rules a proposal out, whichever codemod made it. */
export function vet(model: Model, proposal: Proposal, { keepApi, isReadOnly }: Policy): Obstacle | undefined {
  const { place } = proposal.subject;
  for (const change of proposal.files) {
    const found = vetFile(model, proposal, change);
    if (found) return found;
  }
  const locked = proposal.files.find(({ file }) => isReadOnly?.(file.path));
  if (locked) return obstacle(READ_ONLY_FILE, place, `${basename(locked.file.path)} is read-only.`);
  if (proposal.breaksPublicApi && (keepApi || keepsApiAt(model.workspace, place.file.path))) {
    return obstacle(PUBLIC_API, place);
  }
  return proposal.risks.find(isRefusal) ?? vetListings(model, proposal);
}

export function changesNothing(proposal: Proposal): boolean {
  return proposal.files.every(
    (change) =>
      change.kind === "edit" &&
      change.path === change.file.path &&
      change.edits.every(({ start, end, text }) => change.file.text.slice(start, end) === text),
  );
}

/** The proposals to blame for files that parse worse than they did. A sound round parses each file once. */
export function unparsable(
  proposals: readonly Proposal[],
  revisions: readonly Revision[],
): Map<Proposal, Obstacle> {
  const parts = proposals.flatMap((proposal) => proposal.files.map((change) => ({ proposal, change })));
  const partsByFile = groupBy(parts, ({ change }) => change.file.path);
  const blamed = new Map<Proposal, Obstacle>();
  for (const { before, after } of revisions.filter(addsFaults)) {
    const path = (before ?? after)?.path ?? "";
    const message = `The edit to ${basename(path)} would not parse, so it was dropped. This is a bug in oop-mod.`;
    for (const { proposal } of culprits(partsByFile.get(path) ?? [])) {
      blamed.set(proposal, obstacle(FAULTY_EDIT, proposal.subject.place, message));
    }
  }
  return blamed;
}

function culprits<Part extends { readonly change: FileChange }>(parts: readonly Part[]): readonly Part[] {
  if (parts.length <= 1) return parts;
  const middle = parts.length >> 1;
  const found = [parts.slice(0, middle), parts.slice(middle)]
    .filter((half) => revise(half.map(({ change }) => change)).some(addsFaults))
    .flatMap(culprits);
  return found.length > 0 ? found : parts.slice(middle);
}

function addsFaults({ before, after, edits }: Revision): boolean {
  if (!after) return false;
  if (!before) return faultCount(after) > 0;
  const faults = faultCount(after, spansAfter(edits));
  return faults > 0 && faults > parseFaults(before, edits).length;
}

function vetListings(model: Model, { files, subject }: Proposal): Obstacle | undefined {
  const moves = files.filter((change) => change.kind === "delete" || newPathOf(change) !== undefined);
  try {
    if (moves.length > 0) projectEdits(model.workspace, revise(moves));
    return undefined;
  } catch (error) {
    if (error instanceof UserError)
      return obstacle(UNEDITABLE_PROJECT, subject.place, error.message, error.hint);
    throw error;
  }
}

function vetFile(model: Model, proposal: Proposal, change: FileChange): Obstacle | undefined {
  const subject = proposal.subject.place;
  const { file } = change;
  const name = basename(file.path);
  const edits = change.kind === "edit" ? change.edits : [];
  const place =
    change.kind === "create" ? subject : { file, start: edits[0]?.start ?? 0, end: edits[0]?.end ?? 0 };
  if (change.kind !== "create") {
    if (file.offLimits) {
      const why = file.offLimits === "ignored" ? "is ignored" : "lies outside the workspace";
      return obstacle(FILE_OFF_LIMITS, place, `The change would edit ${name}, which ${why}.`);
    }
    if (file.generated)
      return obstacle(GENERATED_FILE, place, `The change would edit ${name}, which is generated.`);
    const fault = outlineFault(file);
    if (fault) {
      const message = `The change would edit ${name}, which does not parse: ${fault.cause}.`;
      return obstacle(UNPARSABLE_FILE, { file, start: fault.offset, end: fault.offset }, message);
    }
  }
  const garbled = garbling(model, proposal, change, place);
  if (garbled) return garbled;
  const newPath = newPathOf(change);
  if (newPath !== undefined && model.fileAt(newPath)) {
    return obstacle(
      FAULTY_EDIT,
      subject,
      `The change would overwrite ${basename(newPath)}. This is a bug in oop-mod.`,
    );
  }
  return undefined;
}
