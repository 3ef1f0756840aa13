import { groupBy } from "../../src/base/collections.js";
import { sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { extentOf, firstFrom } from "../../src/syntax/tree/trivia.js";
import { isBlank } from "../../src/edit/lines.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import type { Directive, Place } from "../../src/syntax/tree/types.js";

/** The `#region` and `#endregion` around a field, if no other directive comes between them. */
function regionAround({ node }: SourceMember): readonly [Directive, Directive] | undefined {
  const { directives } = syntaxOf(node.file);
  const next = firstFrom(directives, node.end);
  const [open, close] = [directives[next - 1], directives[next]];
  return open?.keyword === "region" && close?.keyword === "endregion" ? [open, close] : undefined;
}

/** The whole region that some fields fill, and that would be left empty without them. */
export function regionFilledBy(fields: readonly SourceMember[]): Place | undefined {
  const [open, close] = (fields[0] && regionAround(fields[0])) ?? [];
  const file = fields[0]?.node.file;
  if (!open || !close || !file || fields.some(sharesDeclaration)) return undefined;
  const extents = fields.map(({ node }) => extentOf(node)).sort((one, other) => one.start - other.start);
  const gapStarts = [open, ...extents].map(({ end }) => end);
  const isFilled = [...extents, close].every(({ start }, index) =>
    isBlank(file.text, gapStarts[index] ?? 0, start),
  );
  return isFilled ? { file, start: open.start, end: close.end } : undefined;
}

/** Of each region that several of some fields fill, the last field. It is to go once it is alone, with the region. */
export function lastInRegions(fields: readonly SourceMember[]): Set<SourceMember> {
  const regions = [...groupBy(fields, (field) => regionAround(field)?.[0]).values()];
  return new Set(
    regions.flatMap((group) => (group.length > 1 && regionFilledBy(group) ? group.slice(-1) : [])),
  );
}
