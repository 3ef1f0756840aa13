import { implementedBy, overridden } from "../../model/hierarchy/dispatch.js";
import { unreadSupertype } from "../../model/hierarchy/hierarchy.js";
import { isOverride, isSourceMember, type Member, type SourceMember } from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { asDeclared } from "../../model/symbols/types.js";
import { copy, replace, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { removeLines } from "../../edit/generate/members.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { memberComment, needsComment } from "./doc-comments.js";
import type { Place } from "../../syntax/tree/types.js";

const ONLY_INHERITS = /^\/\/\/\s*<inheritdoc\s*\/>$/;

/** An `<inheritdoc/>` that is left with nothing to inherit gives way to the comment that it stood for. */
export function strandedInheritdocs(draft: Draft): Patch[] {
  return disturbanceOf(draft)
    .edited.flatMap(({ now }) => (now && !unreadSupertype(now) ? now.members : []))
    .flatMap((member) => {
      const docs = docCommentOf(member.node);
      const old = docs && onlyInherits(docs) && !inherits(member) ? memberBefore(draft, member) : undefined;
      if (!docs || !old || (!inherits(old) && !draft.segmentAt(docs)?.isMoved && draft.originOf(docs)))
        return [];
      const inherited = docsFor(member, old);
      if (inherited) return replace(docs, copy(inherited));
      return needsComment(member) ? replace(docs, memberComment(draft.model, member)) : removeLines(docs);
    });
}

function onlyInherits({ file, start, end }: Place): boolean {
  return ONLY_INHERITS.test(file.text.slice(start, end).trim());
}

function inherits(member: Member): boolean {
  return isOverride(member) || !!member.explicitInterface || implementedBy(member).length > 0;
}

/** The nearest comment in words of its own. It must name the same parameters (CS1572). */
function docsFor(member: SourceMember, old: Member): Place | undefined {
  const namesOf = ({ parameters, typeParameters }: Member): string =>
    [...parameters, ...typeParameters].map(({ name }) => name).join();
  const chain = new Set([old]);
  for (const each of chain) {
    const docs =
      isSourceMember(each) && namesOf(each) === namesOf(member) ? docCommentOf(each.node) : undefined;
    if (docs && !docs.file.text.slice(docs.start, docs.end).includes("<inheritdoc")) return docs;
    const above = isOverride(each) ? overridden(asDeclared(each)) : undefined;
    for (const next of above ? [above] : implementedBy(each)) chain.add(next.member);
  }
  return undefined;
}
