import { groupBy, unique } from "../../../base/collections.js";
import { isStatement } from "../../../model/flow/control-flow.js";
import { implementedBy, overridden } from "../../../model/hierarchy/dispatch.js";
import { syntaxOf } from "../../../syntax/parse.js";
import {
  isOverride,
  isSourceMember,
  type SourceMember,
  type SourceType,
} from "../../../model/symbols/symbols.js";
import { asDeclared } from "../../../model/symbols/types.js";
import { contains } from "../../../syntax/tree/queries.js";
import { descendants, tokensOf } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore, membersNow, typeNow } from "../../scope/counterparts.js";
import { editedMembers } from "../../scope/disturbance.js";
import { dispatchOn } from "../../scope/equivalence.js";
import { holderOf, memberDeclaredBy, takesComments } from "./blocks.js";
import { memoize } from "../../../base/memoize.js";

/** Members or statements from before a change, and the one that does their work after it. */
export interface Merge {
  readonly copies: readonly Copy[];
  readonly now: Node;
}

export interface Copy {
  readonly node: Node;
  /** Its class, where that is one of those that now share the code, and not the one that holds it. */
  readonly sharer: SourceType | undefined;
}

export const mergesOf = memoize((draft: Draft): readonly Merge[] => {
  return [...mergedMembers(draft), ...mergedStatements(draft)].map(({ nodes, now }) => {
    const home = draft.model.typeAround(now);
    const copies = nodes.map((node) => {
      const type = draft.before.typeAround(node);
      const current = type && typeNow(draft, type);
      return { node, sharer: current && current !== home ? type : undefined };
    });
    return { copies, now };
  });
});

interface Merged {
  readonly nodes: readonly Node[];
  readonly now: Node;
}

function mergedMembers(draft: Draft): Merged[] {
  const gone = editedMembers(draft, "old").filter(({ nameNode }) => !draft.destinationsOf(nameNode).length);
  return [...groupBy(gone, (old) => successorOf(draft, old))].flatMap(([now, olds]) => {
    const original = memberBefore(draft, now);
    const all = original && isSourceMember(original) ? [original, ...olds] : olds;
    return now ? { nodes: unique(all.map(({ node }) => node)), now: now.node } : [];
  });
}

/** The member that one which is gone was united with, or else the one that now runs in its place. */
function successorOf(draft: Draft, old: SourceMember): SourceMember | undefined {
  const type = typeNow(draft, old.owner);
  const above = [(isOverride(old) && overridden(asDeclared(old))) || [], implementedBy(old)].flat();
  const running = above
    .flatMap(({ member }) => membersNow(draft, member))
    .flatMap((slot) => (type ? dispatchOn(type, slot) : []))
    .flatMap((found) => (found.kind === "member" ? found.member : []));
  return [...membersNow(draft, old), ...running]
    .filter(isSourceMember)
    .find(({ node }) => !node.file.generated && !node.kind.startsWith("parameter"));
}

function mergedStatements(draft: Draft): Merged[] {
  return draft.unions.flatMap((origins) => {
    const nodes = origins.flatMap((origin) => {
      const holder = holderOf(syntaxOf(origin.file).nodesAt(origin.start)[0]);
      return holder?.start === origin.start && isStatement(holder) ? holder : [];
    });
    const [now] = nodes.flatMap((node) => partsNow(draft, node)).filter(isStatement);
    return now && nodes.length > 1 ? { nodes, now } : [];
  });
}

/** The statements and declarations that hold any of the tokens of one from before, less those of its inner ones. */
export function partsNow(draft: Draft, old: Node): Node[] {
  const name = memberDeclaredBy(draft.before, old)?.nameNode ?? old.get("name");
  const own = name ? [name] : tokensOf(old).filter((token) => holderOf(token) === old);
  return unique(own.flatMap((token) => draft.tokensNow(token).flatMap((now) => holderOf(now) ?? [])));
}

function partsOf(node: Node): Node[] {
  return [node, ...descendants(node).filter(takesComments)];
}

/** The part of the merged code that stands for a part of one copy. */
export function mergedPart(draft: Draft, { copies, now }: Merge, copy: Node, part: Node): Node {
  const parts = partsOf(copy);
  const index = parts.indexOf(part);
  if (index <= 0) return now;
  const spelling = (node: Node): string => node.text.replaceAll(/\s/g, "");
  const inSamePlace = copies.flatMap(({ node }) => {
    const theirs = partsOf(node);
    const isAlike = theirs.length === parts.length && theirs[index]?.kind === part.kind;
    return isAlike ? (theirs[index] ?? []) : [];
  });
  const moved = [part, ...inSamePlace].flatMap((each) => partsNow(draft, each));
  return (
    moved.find((each) => contains(now, each)) ??
    partsOf(now).find((each) => spelling(each) === spelling(part)) ??
    now
  );
}
