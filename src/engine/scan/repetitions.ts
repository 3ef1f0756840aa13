import { groupBy, uniqueBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type { Model } from "../../model/model.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { commentsIn } from "../../syntax/tree/trivia.js";
import type { Node } from "../../syntax/tree/types.js";
import { copyIn, type Copy } from "../plan/copies.js";
import { isMigration } from "./migrations.js";

/** Shorter bodies are alike by chance. */
const FEWEST_CHARACTERS = 80;

/** Members of different types whose bodies read the same, in a list for each set of types. No body is parsed. */
export const repetitionsIn = memoize((model: Model): readonly (readonly Copy[])[] => {
  const members = model
    .typesInAll(model.files.filter(({ generated }) => !generated))
    .flatMap((type) => type.members.filter(({ node }) => !node.file.generated));
  const rows = [...groupBy(members, ({ node }) => bodiesOf(node).map(fingerprintOf).join(""))]
    .filter(([text, same]) => same.length > 1 && text.length >= FEWEST_CHARACTERS)
    .map(([, same]) => uniqueBy(same, ({ owner }) => owner).filter(({ owner }) => !isMigration(owner)))
    .filter((same) => same.length > 1);
  const ownersOf = (row: readonly SourceMember[]): string => row.map(({ owner }) => owner.key).join("\n");
  return [...groupBy(rows, ownersOf).values()].map((alike) =>
    alike.flat().flatMap((member) => copyIn(member, [member.node]) ?? []),
  );
});

function fingerprintOf(body: Node): string {
  const { text } = body.file;
  const comments = commentsIn(body);
  const starts = [body.start, ...comments.map(({ end }) => end)];
  return starts
    .map((start, index) => text.slice(start, comments[index]?.start ?? body.end))
    .join("")
    .replace(/\s+/g, "");
}
