import { groupBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type { FileChange } from "../../edit/file-change.js";
import type { Model } from "../../model/model.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { codeLinesIn, codeLinesOf } from "../../syntax/code-lines.js";
import type { Place } from "../../syntax/tree/types.js";
import type { TextFile } from "../../workspace/types.js";
import { revise } from "./revisions.js";

/** A member that holds repeated code. */
export interface Copy {
  readonly member: SourceMember;
  /** Its name, or the first repeated code after that. */
  readonly place: Place;
  /** The parts of it that are repeated. */
  readonly stretches: readonly Place[];
  /** The lines of code in those. */
  readonly lines: number;
}

/** The stretches of code that a change takes out. */
export function removals(changes: readonly FileChange[]): Place[] {
  return changes.flatMap((change) => {
    const { file } = change;
    if (change.kind === "create") return [];
    if (change.kind === "delete") return [{ file, start: 0, end: file.text.length }];
    return change.edits
      .filter(
        ({ start, end, text }) => end - start > text.length && file.text.slice(start, end).trim() !== "",
      )
      .map(({ start, end }) => ({ file, start, end }));
  });
}

/** The members that a change takes out, or takes whole lines from. */
export function copiesRemovedBy(model: Model, changes: readonly FileChange[]): Copy[] {
  return [...groupBy(removals(changes), ({ file }) => file)].flatMap(([file, removed]) =>
    model
      .typesIn(file)
      .flatMap(({ members }) => members.filter(({ node }) => node.file === file))
      .flatMap((member) => copyIn(member, removed) ?? []),
  );
}

export function copyIn(member: SourceMember, repeated: readonly Place[]): Copy | undefined {
  const { file, start, end } = member.node;
  const stretches = repeated
    .map((each) => ({ file, start: Math.max(start, each.start), end: Math.min(end, each.end) }))
    .filter((each) => each.start < each.end)
    .filter((each) => each.end - each.start === end - start || /[\r\n]/.test(textAt(each)));
  const lines = stretches.reduce((sum, each) => sum + codeLinesIn(each), 0);
  const [first] = stretches;
  if (!first || lines === 0) return undefined;
  const offset = Math.max(member.nameNode.start, first.end - textAt(first).trimStart().length);
  return { member, place: { file, start: offset, end: offset }, stretches, lines };
}

/** The lines of code that go, less those that come. */
export const linesSavedBy = memoize((changes: readonly FileChange[]): number =>
  revise(changes).reduce((sum, { before, after }) => sum + sizeOf(before) - sizeOf(after), 0),
);

export function sizeOf(file: TextFile | undefined): number {
  return file ? codeLinesOf(file).length : 0;
}

function textAt({ file, start, end }: Place): string {
  return file.text.slice(start, end);
}
