import { groupBy, unique, uniqueBy } from "../../../base/collections.js";
import { contains, lastIdentifier, nameOf } from "../../../syntax/tree/queries.js";
import { extentOf, isDocComment } from "../../../syntax/tree/trivia.js";
import type { Node, Place } from "../../../syntax/tree/types.js";
import { insertBefore, remove, textOf, type Code, type Patch } from "../../../edit/code.js";
import type { Draft } from "../../../edit/draft.js";
import { removeLines, withSpaceBefore } from "../../../edit/generate/members.js";
import { typeNow } from "../../scope/counterparts.js";
import {
  blockCode,
  commentBlocksIn,
  commentsAbove,
  destinationsOfBlock,
  holderOf,
  labelFor,
  memberDeclaredBy,
  opensLine,
  subjectOfBlock,
  wordsOffset,
  type CommentBlock,
} from "./blocks.js";
import { mergedDocs, namesAround } from "./merged-docs.js";
import { mergedPart, mergesOf, partsNow, type Copy, type Merge } from "./merges.js";
import { restates, says, wordsIn } from "./words.js";
import { subtypesOf } from "../../../model/hierarchy/hierarchy.js";
import { isSourceMember, type SourceMember } from "../../../model/symbols/symbols.js";
import { isStatement } from "../../../model/flow/control-flow.js";
import { bodiesOf, soleExpression } from "../../../model/symbols/member-syntax.js";

/** A comment to write above a statement or declaration of the draft's model. */
interface Addition {
  readonly above: Node;
  readonly comment: Code;
}

/**
 * Writes back each comment that a draft drops. One that is true of only some copies of merged code goes beside what
 * is left of that code in their classes, or else opens with the names of those classes.
 */
export function keptComments(draft: Draft): Patch[] {
  const disturbed = disturbedBlocks(draft);
  if (disturbed.length === 0) return [];
  const all = mergesOf(draft);
  // A field that joins its own property is no copy of it, and its comments go along as they are.
  const merges = all.filter(
    ({ copies }) =>
      copies.some(({ sharer }) => sharer) || copies.every(({ node }) => node.kind !== "field_declaration"),
  );
  const extents = all.flatMap(({ copies }) => copies.map(({ node }) => extentOf(node)));
  const strays = disturbed.filter((block) => !extents.some((extent) => contains(extent, block)));
  const changes = [
    ...uniqueBy(merges, ({ now }) => now).flatMap((merge) => mergedDocs(draft, merge)),
    ...merges.flatMap((merge) => mergedComments(draft, merge)),
    ...strays.flatMap((block) => rescued(draft, block) ?? []),
  ];
  const additions = groupBy(
    changes.filter((change) => "above" in change),
    ({ above }) => above,
  );
  return [
    ...[...additions].map(([node, own]) =>
      commentsAbove(
        draft.model,
        node,
        uniqueBy(
          own.map(({ comment }) => comment),
          textOf,
        ),
      ),
    ),
    ...changes.filter((change) => "kind" in change),
  ];
}

/** The comments with any words that are no longer where they stood. */
function disturbedBlocks({ fileChanges }: Draft): CommentBlock[] {
  return fileChanges.flatMap((change) => {
    const { file } = change;
    const whole = { file, start: 0, end: file.text.length };
    const spans = change.kind === "edit" ? change.edits : change.kind === "delete" ? [whole] : [];
    if (spans.every(({ start, end }) => start === end)) return [];
    return commentBlocksIn(whole).filter(
      (block) => spans.some(({ start, end }) => start <= block.start && block.end <= end) && hasWords(block),
    );
  });
}

function hasWords({ text }: CommentBlock): boolean {
  return wordsIn(text).length > 0;
}

/** A comment of one copy, and the part of that copy that it is about. */
interface Remark {
  readonly copy: Copy;
  readonly block: CommentBlock;
  readonly subject: Node;
}

function mergedComments(draft: Draft, merge: Merge): (Addition | Patch)[] {
  const remarks = merge.copies.flatMap((copy) =>
    commentBlocksIn(extentOf(copy.node))
      .filter((block) => hasWords(block) && !(block.text.startsWith("///") && block.end <= copy.node.start))
      .map((block) => ({ copy, block, subject: subjectOfBlock(block) ?? copy.node })),
  );
  const sharers = unique(merge.copies.flatMap(({ sharer }) => sharer ?? []));
  return [...groupBy(remarks, ({ block }) => wordsIn(block.text).join(" ")).values()].flatMap((same) => {
    const owners = unique(same.map(({ copy }) => copy.sharer));
    const isCommon = owners.includes(undefined) || sharers.every((each) => owners.includes(each));
    const written = same.flatMap(({ block }) => writtenBlocks(draft, block, merge.now));
    const beside = isCommon ? [] : same.map((remark) => besideRemainder(draft, merge, remark));
    if (beside.length && beside.every((each) => each !== undefined))
      return [...beside.flat(), ...written.map(removeBlock)];
    const names = isCommon || isUndisputed(same, remarks) ? [] : owners.flatMap((each) => each?.name ?? []);
    if (written.length) return written.flatMap((block) => labelled(draft, block, names));
    const [first] = same;
    if (!first || same.some(({ block }) => destinationsOfBlock(draft, block).length)) return [];
    if (commentBlocksIn(extentOf(merge.now)).some(({ text }) => text === first.block.text)) return [];
    return same
      .filter(({ copy }) => copy === first.copy)
      .map(({ copy, block, subject }) => ({
        above: mergedPart(draft, merge, copy.node, subject),
        comment: blockCode(block, labelFor(block, names)),
      }));
  });
}

/** Whether the copies that lack a comment say nothing of their own, so that they only were not given it. */
function isUndisputed(same: readonly Remark[], all: readonly Remark[]): boolean {
  const [first] = same;
  if (!first || givesOnlyAConstant(first.copy.node)) return false;
  const speakers = new Set(same.map(({ copy }) => copy));
  // Statements are shared by members that otherwise differ, so what one alone says of them is its own.
  if (isStatement(first.copy.node) && speakers.size < 2) return false;
  const saidByFirst = ({ block }: Remark): boolean =>
    all.some((each) => each.copy === first.copy && says(each.block.text, block.text));
  return all.every((other) => speakers.has(other.copy) || saidByFirst(other));
}

/** A comment on a field, or on a member that only gives a constant, tends to say why its own class has that one. */
function givesOnlyAConstant(node: Node): boolean {
  const isConstant = (body: Node): boolean => {
    const value = soleExpression(body);
    return (
      !!value &&
      (value.kind.endsWith("_literal") || !!lastIdentifier(value) || value.kind === "prefix_unary_expression")
    );
  };
  return !isStatement(node) && bodiesOf(node).every(isConstant);
}

/** What a block has become in the merged code. */
function writtenBlocks(draft: Draft, block: CommentBlock, now: Node): CommentBlock[] {
  const places = destinationsOfBlock(draft, block);
  return commentBlocksIn(extentOf(now)).filter((each) => places.some((place) => contains(each, place)));
}

/** Where a part of the commented code has stayed in its class, as an override or an argument, the comment is about that. */
function besideRemainder(
  draft: Draft,
  { now }: Merge,
  { copy, block, subject }: Remark,
): Addition[] | undefined {
  const type = copy.sharer && typeNow(draft, copy.sharer);
  const isOwn = (place: Place): boolean =>
    !contains(extentOf(now), place) && !!type?.declarations.some((part) => contains(part, place));
  if (destinationsOfBlock(draft, block).some(isOwn)) return [];
  const above = partsNow(draft, subject).find(isOwn);
  return above && [{ above, comment: blockCode(block, "") }];
}

function removeBlock(block: CommentBlock): Patch {
  return opensLine(block) ? removeLines(block) : remove(withSpaceBefore(block, block.end));
}

/** A comment that an earlier merge gave a name keeps just that one. */
function labelled({ model }: Draft, block: CommentBlock, names: readonly string[]): Patch[] {
  const label = labelFor(block, names);
  const opening = /^\W*(\w+)(, \w+)*: /.exec(block.text)?.[1];
  if (!label || (opening && model.typesNamed(opening).length)) return [];
  return [insertBefore({ ...block, start: wordsOffset(block) }, label)];
}

/** A comment of code that merges with nothing goes to what is left of that code, or of the code around it. */
function rescued(draft: Draft, block: CommentBlock): Addition | undefined {
  const subject = subjectOfBlock(block);
  if (!subject || isKept(draft, block) || isFileHeader(block, subject)) return undefined;
  const member = memberDeclaredBy(draft.before, subject);
  const name =
    member?.kind === "constructor" ? member.owner.name : (member?.name ?? nameOf(subject.get("name")));
  if (isDocComment(block) && restates(block.text, member ? namesAround(member) : [name])) return undefined;
  const below = member ? namesakesBelow(draft, member) : [];
  if (below.some(({ node }) => says(textOf(extentOf(node)), block.text))) return undefined;
  if (below[0]) return { above: below[0].node, comment: blockCode(block, "") };
  for (let at: Node | undefined = subject; at; at = holderOf(at.parent)) {
    const above = survivorOf(draft, at);
    const names = at !== subject && name ? [name] : [];
    if (above) return { above, comment: blockCode(block, labelFor(block, names)) };
  }
  return undefined;
}

/** The overrides and implementations that a member leaves behind. */
function namesakesBelow(draft: Draft, { owner, name, kind, parameters }: SourceMember): SourceMember[] {
  return (kind === "constructor" ? [] : subtypesOf(draft.before, owner))
    .flatMap((type) => typeNow(draft, type)?.members ?? [])
    .filter(isSourceMember)
    .filter(
      (each) =>
        each.name === name && each.parameters.length === parameters.length && !each.node.file.generated,
    );
}

function survivorOf(draft: Draft, old: Node): Node | undefined {
  const type = draft.before.typeOf(old);
  return partsNow(draft, old)[0] ?? (type && typeNow(draft, type)?.declarations[0]);
}

/** Whether any line of a comment is left, or the draft has written its words anew. */
function isKept(draft: Draft, block: CommentBlock): boolean {
  if (
    [{ ...block, start: wordsOffset(block) }, ...block.lines].some(
      (line) => draft.destinationsOf(line).length,
    )
  )
    return true;
  return draft.changedFiles
    .flatMap((file) => commentBlocksIn({ file, start: 0, end: file.text.length }))
    .some((each) => draft.segmentAt(each)?.isMoved !== false && says(each.text, block.text));
}

/** The notice that opens a file goes when the file does. */
function isFileHeader(block: CommentBlock, subject: Node): boolean {
  return !subject.parent?.parent && block.end < extentOf(subject).start;
}
