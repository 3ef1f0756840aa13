import type { SourceMember } from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { keywordOf } from "../../model/symbols/types.js";
import { replace, type Patch } from "../../edit/code.js";

const OPENING =
  /(?<=<summary>[\s/]*)(?:(?:Gets(?: or sets)?|Indicates) )?(?:(?:[Aa] value indicating )?[Ww]hether )?(?=[\p{L}<])(\p{Lu}(?![\p{Lu}\d]))?/u;

/** Rewords a field's summary for its property, which starts by naming its accessors (SA1623). */
export function describeAsProperty({ node, type }: SourceMember, hasSetter: boolean): Patch[] {
  const docs = docCommentOf(node);
  const match = docs && OPENING.exec(docs.file.text.slice(docs.start, docs.end));
  if (!match) return [];
  const start = docs.start + match.index;
  const asks = keywordOf(type) === "bool" || /hether/.test(match[0]) ? "a value indicating whether " : "";
  const opening = `Gets ${hasSetter ? "or sets " : ""}${asks}${match[1]?.toLowerCase() ?? ""}`;
  return [replace({ ...docs, start, end: start + match[0].length }, opening)];
}
