import { isConditional, isCutByDirectives, isBalanced } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { contains } from "../../src/syntax/tree/queries.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { docCommentOf, extentOf } from "../../src/syntax/tree/trivia.js";
import { code, copy, textOf, type Patch } from "../../src/edit/code.js";
import type { NewMember } from "../../src/edit/edits.js";
import { isBlank, indentAt } from "../../src/edit/lines.js";
import { copyMember, removeLines, removeMembers, underCondition } from "../../src/edit/generate/members.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import type { Place } from "../../src/syntax/tree/types.js";
import { conditionAt } from "../../src/model/conditions.js";
import { implies } from "../../src/syntax/preprocessor/logic.js";

export function hasDirectives(member: SourceMember): boolean {
  return isConditional(member.node) || isCutByDirectives(member);
}

/** All the text of a member in every `#if` branch, with each `#if` that holds nothing else; nothing if that is not one piece. */
export function pieceOf(member: SourceMember): Place | undefined {
  const { file } = member.node;
  const nodes = member.declarations.map(({ node }) => node);
  const start = Math.min(
    ...nodes.flatMap((node) => [extentOf(node).start, docCommentOf(node)?.start ?? node.start]),
  );
  let piece = { file, start, end: Math.max(...nodes.map((node) => extentOf(node).end)) };
  const { directives } = syntaxOf(file);
  for (;;) {
    const { start, end } = piece;
    const opener = directives.find(
      (each) => each.keyword === "if" && each.end <= start && isBlank(file.text, each.end, start),
    );
    const closer = directives.find(
      (each) => each.keyword === "endif" && each.start >= end && isBlank(file.text, end, each.start),
    );
    const [from, to] = [opener?.start ?? start, closer?.end ?? end];
    const wider = [
      { file, start: from, end: to },
      { file, start: from, end },
      { file, start, end: to },
    ].find(isBalanced);
    if (!wider || (wider.start === start && wider.end === end)) break;
    piece = wider;
  }
  const holdsOther = member.owner.members.some(
    (other) => other !== member && other.declarations.some(({ name }) => contains(piece, name)),
  );
  return isBalanced(piece) && !holdsOther && nodes.every((node) => node.file === file) ? piece : undefined;
}

/** A member for the new interface, under the condition that it has in the old one. */
export function carry(model: Model, member: SourceMember, patches: readonly Patch[]): NewMember {
  const piece = hasDirectives(member) ? pieceOf(member) : undefined;
  if (!piece) return copyMember(model, member, { patches });
  const { file } = piece;
  const [first, ...rest] = copy(piece, patches, indentAt(file.text, member.nameNode.start));
  // An `#if` that is new text goes to the left edge.
  const opening = first ? [first] : [];
  const text = code`${file.text[piece.start] === "#" ? textOf(opening) : opening}${rest}`;
  const syntax = syntaxOf(file);
  const condition = syntax.conditionAt(piece.start - 1);
  const isShared = implies(conditionAt(member.node.parent ?? member.node), condition);
  return underCondition({ kind: member.kind, code: text }, isShared ? [] : [condition]);
}

export function removeCarried(members: readonly SourceMember[]): Patch[] {
  const pieces = members.filter(hasDirectives).flatMap((member) => pieceOf(member) ?? []);
  return [...pieces.map(removeLines), ...removeMembers(members.filter((member) => !hasDirectives(member)))];
}
