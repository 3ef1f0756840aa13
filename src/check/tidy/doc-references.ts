import { withContainers } from "../../model/symbols/access.js";
import { crefScope } from "../../model/uses/crefs.js";
import { nameOf, typeParameterNames } from "../../syntax/tree/queries.js";
import { parameterNodes } from "../../model/symbols/source-member.js";
import { commentsIn, isDocComment, docCommentOf } from "../../syntax/tree/trivia.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import { replace, type Patch, copy } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { docMatches } from "../../edit/generate/parameters.js";
import { editedMembers, disturbanceOf } from "../scope/disturbance.js";
import { implementedBy, overridden } from "../../model/hierarchy/dispatch.js";
import { unreadSupertype } from "../../model/hierarchy/hierarchy.js";
import { isOverride, isSourceMember, type Member, type SourceMember } from "../../model/symbols/symbols.js";
import { asDeclared } from "../../model/symbols/types.js";
import { removeLines } from "../../edit/generate/members.js";
import { memberBefore } from "../scope/counterparts.js";
import { memberComment, needsComment } from "./doc-comments.js";

const TYPE_PARAMETER = /<typeparamref\s+name\s*=\s*["'](\w+)["']\s*\/>/g;

/** A moved doc comment may name a type parameter that its new place lacks (CS1735). That becomes plain code text. */
export function typeParameterReferences(draft: Draft): Patch[] {
  return draft.changedFiles
    .filter(({ text }) => text.includes("<typeparamref"))
    .flatMap((file) => commentsIn({ file, start: 0, end: file.text.length }))
    .filter(isDocComment)
    .flatMap(({ file, start, end }) =>
      [...file.text.slice(start, end).matchAll(TYPE_PARAMETER)].flatMap(({ 0: tag, 1: name = "", index }) => {
        const place = { file, start: start + index, end: start + index + tag.length };
        if (!draft.segmentAt(place)?.isMoved) return [];
        const declaration = crefScope(place);
        const inScope = [
          ...typeParameterNames(declaration),
          ...withContainers(draft.model.typeAround(declaration)).flatMap(({ typeParameters }) =>
            typeParameters.map((each) => each.name),
          ),
        ];
        return inScope.includes(name) ? [] : replace(place, `<c>${name}</c>`);
      }),
    );
}

const PARAMETER = /(?<=<param(?:ref)?\s+name\s*=\s*["'])\w+/g;

/** A doc comment may come to stand above other names for the same parameters (CS1572). It takes those. */
export function parameterReferences(draft: Draft): Patch[] {
  const namesOf = (declaration: Node): string[] =>
    parameterNodes(declaration).map((each) => nameOf(each.get("name")));
  return editedMembers(draft, "now")
    .filter(({ kind, parameters }) => kind !== "constructor" && parameters.length > 0)
    .flatMap(({ node }) => {
      const names = namesOf(node);
      return docMatches(node, PARAMETER).flatMap((tag) => {
        const written = tag.file.text.slice(tag.start, tag.end);
        const origin = names.includes(written) ? undefined : draft.originOf(tag);
        const olds = origin ? namesOf(crefScope({ ...origin, end: origin.start })) : [];
        const name = olds.length === names.length ? names[olds.indexOf(written)] : undefined;
        return name ? replace(tag, name) : [];
      });
    });
}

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
