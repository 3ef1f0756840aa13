import { basename } from "node:path";
import type { FileChange, TextEdit } from "../../edit/file-change.js";
import type { Proposal, Refused } from "../../kit/codemod.js";
import { cached } from "../../base/memoize.js";
import { revise, type Revision } from "./revisions.js";
import type { Found } from "./round.js";
import { unparsable } from "./vetting.js";

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;

/** What the proposals of one round have taken. */
export class Claims {
  private readonly wholeFiles = new Set<string>();
  /** Slot `2n` of a file is the gap before character `n`, and slot `2n + 1` is that character. */
  private readonly slots = new Map<string, Uint8Array>();
  private readonly writtenWords = new Set<string>();
  private readonly retiredNames = new Set<string>();
  private readonly reshapedTypes = new Set<string>();

  /** Takes what a proposal needs, unless some of that is taken. */
  claim(proposal: Proposal): boolean {
    if (!proposal.files.every((change) => this.isFree(proposal, change))) return false;
    // Each was checked without the other, and a member that one adds above may clash with one that the other adds below.
    if (proposal.reshapes?.some((key) => this.reshapedTypes.has(key))) return false;
    // Code written into one file may name what another proposal renames, which cannot have seen that code.
    const words = proposal.files.flatMap(writtenTexts).join(" ").match(WORD) ?? [];
    const retired = retiredName(proposal, words);
    if (retired !== undefined && this.writtenWords.has(retired)) return false;
    if (words.some((word) => this.retiredNames.has(word))) return false;

    if (retired !== undefined) this.retiredNames.add(retired);
    for (const key of proposal.reshapes ?? []) this.reshapedTypes.add(key);
    for (const word of words) this.writtenWords.add(word);
    for (const change of proposal.files) this.take(proposal, change);
    return true;
  }

  private isFree(proposal: Proposal, change: FileChange): boolean {
    const edits = sharedEdits(proposal, change);
    return keysOf(change).every((key) => {
      const slots = this.slots.get(key);
      if (!slots) return !this.wholeFiles.has(key);
      return edits?.every((edit) => !slotsOf(slots, edit).includes(1)) ?? false;
    });
  }

  private take(proposal: Proposal, change: FileChange): void {
    const edits = sharedEdits(proposal, change);
    if (!edits) {
      for (const key of keysOf(change)) this.wholeFiles.add(key);
      return;
    }
    const { path, text } = change.file;
    const slots = cached(this.slots, path, () => new Uint8Array(2 * text.length + 1));
    for (const edit of edits) slotsOf(slots, edit).fill(1);
  }
}

export function pathsOf(change: FileChange): string[] {
  const isRename = change.kind === "edit" && change.path !== change.file.path;
  return isRename ? [change.file.path, change.path] : [change.file.path];
}

export function newPathOf(change: FileChange): string | undefined {
  return change.kind === "create" ? change.file.path : pathsOf(change)[1];
}

export function writtenTexts(change: FileChange): string[] {
  if (change.kind === "delete") return [];
  return change.kind === "create" ? [change.file.text] : change.edits.map(({ text }) => text);
}

/** The edits of a change that lets others into its file. */
function sharedEdits(proposal: Proposal, change: FileChange): readonly TextEdit[] | undefined {
  const isShared = proposal.independent && change.kind === "edit" && change.path === change.file.path;
  return isShared ? change.edits : undefined;
}

/** Two new files of one name may declare one type, in whichever folders; and most disks ignore letter case. */
function keysOf(change: FileChange): string[] {
  const newPath = newPathOf(change);
  return newPath === undefined ? [change.file.path] : [change.file.path, basename(newPath).toLowerCase()];
}

/** An insertion also takes the characters beside it, since it was written to stand between them. */
function slotsOf(slots: Uint8Array, { start, end }: TextEdit): Uint8Array {
  if (start < end) return slots.subarray(2 * start + 1, 2 * end);
  return slots.subarray(Math.max(0, 2 * start - 1), 2 * start + 2);
}

/** The name of the subject, if the proposal renames or removes it. */
function retiredName({ subject, files }: Proposal, written: readonly string[]): string | undefined {
  const { type, member, place } = subject;
  const name = member ?? type.name;
  const change = files.find(({ file }) => file === place.file);
  const touchesName =
    change?.kind === "edit"
      ? change.edits.some(({ start, end }) => start < place.end && end > place.start)
      : !!change;
  return touchesName && !written.includes(name) ? name : undefined;
}

export interface Selection {
  readonly taken: readonly Found<Proposal>[];
  /** Those that conflict with a taken one. */
  readonly waiting: readonly Found<Proposal>[];
  readonly dropped: readonly Found<Refused>[];
  readonly revisions: readonly Revision[];
}

/** Takes each proposal that does not conflict with an earlier one, and whose result parses. */
export function select(
  proposals: readonly Found<Proposal>[],
  dropped: readonly Found<Refused>[] = [],
): Selection {
  const claims = new Claims();
  const taken: Found<Proposal>[] = [];
  const waiting: Found<Proposal>[] = [];
  for (const proposal of proposals) (claims.claim(proposal) ? taken : waiting).push(proposal);
  const revisions = revise(taken.flatMap(({ files }) => files));
  const blamed = unparsable(taken, revisions);
  if (blamed.size === 0) return { taken, waiting, dropped, revisions };

  const refusals = taken.flatMap((proposal): Found<Refused>[] => {
    const { identity, subject, task } = proposal;
    const obstacle = blamed.get(proposal);
    return obstacle ? [{ kind: "refused", identity, subject, obstacle, task, copies: [] }] : [];
  });
  const others = proposals.filter((proposal) => !blamed.has(proposal));
  return select(others, [...dropped, ...refusals]);
}
