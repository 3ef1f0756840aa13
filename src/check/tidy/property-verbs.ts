import { isPublicApi } from "../../model/symbols/access.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { accessorOf, isSourceMember, type Member, type SourceMember } from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { replace, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { memberBefore } from "../scope/counterparts.js";
import { editedMembers } from "../scope/disturbance.js";
import { keywordOf } from "../../model/symbols/types.js";

const OPENING = /(?<=<summary>[\s/]*)(?:Gets or sets|Gets|Sets)(?= )/;

/** How the summary of a property opens, as StyleCop has it (SA1623, SA1624). */
export function verbOf(property: Member): string {
  const shows = (kind: "get" | "set"): boolean => {
    const access = accessorOf(property, kind)?.access ?? "private";
    const isSeenOutside = access === "protected" || access === "protected internal" || !isPublicApi(property);
    return (
      !!accessorOf(property, kind) && (access === property.access || (access !== "private" && isSeenOutside))
    );
  };
  return !shows("get") ? "Sets" : shows("set") ? "Gets or sets" : "Gets";
}

/** A summary that has moved, or whose property has other accessors now, says what the property does. */
export function propertyVerbs(draft: Draft): Patch[] {
  return editedMembers(draft, "now")
    .filter((member) => member.kind === "property" && !accessorOf(member, "init"))
    .flatMap((property) => reworded(draft, property) ?? []);
}

function reworded(draft: Draft, property: SourceMember): Patch | undefined {
  const docs = docCommentOf(property.node);
  const opening = docs && OPENING.exec(docs.file.text.slice(docs.start, docs.end));
  const verb = opening && verbOf(property);
  if (!docs || !verb || verb === opening[0]) return undefined;
  const start = docs.start + opening.index;
  const place = { file: docs.file, start, end: start + opening[0].length };
  const old = memberBefore(draft, property);
  const isAsItWas = old && isSourceMember(old) && verbOf(old) === verb && !draft.segmentAt(place)?.isMoved;
  const claimsSetter = verb === "Gets" && (accessorOf(property, "set")?.access ?? "private") === "private";
  return !isAsItWas && (claimsSetter || analyzerWarns(draft.model, docs.file, "SA1623"))
    ? replace(place, verb)
    : undefined;
}

const FIELD_OPENING =
  /(?<=<summary>[\s/]*)(?:(?:Gets(?: or sets)?|Indicates) )?(?:(?:[Aa] value indicating )?[Ww]hether )?(?=[\p{L}<])(\p{Lu}(?![\p{Lu}\d]))?/u;

/** Rewords a field's summary for its property, which starts by naming its accessors (SA1623). */
export function describeAsProperty({ node, type }: SourceMember, hasSetter: boolean): Patch[] {
  const docs = docCommentOf(node);
  const match = docs && FIELD_OPENING.exec(docs.file.text.slice(docs.start, docs.end));
  if (!match) return [];
  const start = docs.start + match.index;
  const asks = keywordOf(type) === "bool" || /hether/.test(match[0]) ? "a value indicating whether " : "";
  const opening = `Gets ${hasSetter ? "or sets " : ""}${asks}${match[1]?.toLowerCase() ?? ""}`;
  return [replace({ ...docs, start, end: start + match[0].length }, opening)];
}
