import { withContainers } from "../../model/symbols/access.js";
import { crefScope } from "../../model/uses/crefs.js";
import { nameOf, typeParameterNames } from "../../syntax/tree/queries.js";
import { parameterNodes } from "../../model/symbols/source-member.js";
import { commentsIn, isDocComment } from "../../syntax/tree/trivia.js";
import type { Node } from "../../syntax/tree/types.js";
import { replace, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { docMatches } from "../../edit/generate/parameters.js";
import { editedMembers } from "../scope/disturbance.js";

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
