import { groupBy, unique, uniqueBy } from "../../base/collections.js";
import { hasWord } from "../../model/index/word-table.js";
import type { Model } from "../../model/model.js";
import { fingerprintOf, groupSame, sketchOf, type PlacedMember } from "../../model/sameness.js";
import { isWrittenTwice } from "../../model/symbols/member-syntax.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { isInterface } from "../../model/symbols/types.js";
import { foreignMentions, usesOf } from "../../model/uses/uses.js";
import { isInNameof } from "../../syntax/tree/queries.js";
import { commentsIn, isDocComment } from "../../syntax/tree/trivia.js";
import { replace, standingFor, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { camelCase } from "../../edit/generate/names.js";
import { keepSpelling } from "../../edit/generate/spelling.js";
import type { Planned } from "./construction/captured-parameters.js";
import { placedShape, type Row, type Table } from "./rows.js";
import { markOn } from "../../model/symbols/attributes.js";

/** Private members, one to a class, that play the same part under different names. */
type Counterparts = readonly PlacedMember[];

interface Renaming {
  readonly name: string;
  readonly members: readonly SourceMember[];
}

/** Plans a pull-up again with one name for the private members that differ in no more, where those then move. */
export function withOneNameEach<P extends Planned>(plain: P, planIn: (draft: Draft) => P): P {
  const { draft, table, plan } = plain;
  const planWith = (renamings: readonly Renaming[]): P =>
    renamings.length ? planIn(draft.apply(renamings.flatMap((each) => rename(table.model, each)))) : plain;
  const all = renamingsOf(table.model, counterpartsIn(table, plan.roots));
  const hoped = planWith(all);
  const useful = all.filter(({ name }) => hoped.plan.moves.some(({ row }) => row.name === name));
  const renamed = useful.length === all.length ? hoped : planWith(useful);
  return renamed.plan.moves.length > plan.moves.length ? renamed : plain;
}

function counterpartsIn(table: Table, roots: readonly Row[]): Counterparts[] {
  const { model, sources } = table;
  const privates = sources.flatMap(({ type, substitution }) =>
    type.members.filter(isRenamable).map((member) => ({ member, substitution })),
  );
  const byName = groupBy(privates, ({ member }) => member.name);
  const odd = privates.filter(({ member }) => byName.get(member.name)?.length !== sources.length);
  if (unique(odd.map(({ member }) => member.owner)).length < 2) return [];
  const printOf = (placed: PlacedMember): ReturnType<typeof fingerprintOf> =>
    fingerprintOf(model, placed, { ignoresPrivateNames: true, ignoresParameterNames: true });
  const alike = (members: readonly PlacedMember[]): Counterparts[] =>
    groupSame(members, (placed) => printOf(placed).key).filter(({ length }) => length > 1);
  const isInEach = (group: Counterparts): boolean =>
    group.length === sources.length && uniqueBy(group, ({ member }) => member.owner).length === group.length;
  const helpers = [...groupBy(odd, ({ member }) => sketchOf(member))]
    .flatMap(([sketch, same]) => (sketch && same.length >= sources.length ? alike(same) : []))
    .filter(isInEach);
  const found = [...helpers];
  // Members that are the same but for private names use their counterparts in the same order.
  const users = [...roots.flatMap(({ entries }) => alike(entries)), ...helpers];
  const seen = new Set<SourceMember>();
  for (const group of users) {
    const needs = group.map((placed) => printOf(placed).needs.map((member) => ({ ...placed, member })));
    for (const [index, { member }] of needs[0]?.entries() ?? []) {
      if (seen.has(member)) continue;
      seen.add(member);
      const column = needs.flatMap((each) => each[index] ?? []);
      found.push(column);
      users.push(...alike(column));
    }
  }
  return [...found, ...fieldsOfOneKind(odd).filter(isInEach)];
}

/** Fields that show what they are for without any use: by an interface as their type, or by all but a prefix. */
function fieldsOfOneKind(members: readonly PlacedMember[]): Counterparts[] {
  const fields = members.filter(({ member }) => member.kind === "field");
  const kindOf = (placed: PlacedMember): string =>
    `${placedShape(placed)} ${isInterface(placed.member.type) ? "" : camelCase(placed.member.name)}`;
  return [...groupBy(fields, kindOf).values()];
}

function isRenamable(member: SourceMember): boolean {
  const { access, kind, explicitInterface } = member;
  return access === "private" && !explicitInterface && ["field", "property", "method"].includes(kind);
}

/** Each group takes its commonest name, or else its first, of those that every class can take. */
function renamingsOf(model: Model, groups: readonly Counterparts[]): Renaming[] {
  const settled = new Set<SourceMember>();
  const given = new Set<string>();
  return groups.flatMap((group) => {
    const members = group.map(({ member }) => member);
    const byName = [...groupBy(members, ({ name }) => name)].sort(
      ([, one], [, other]) => other.length - one.length,
    );
    if (byName.length < 2 || members.some((each) => settled.has(each) || !isRenamable(each))) return [];
    const [name] =
      byName.find(
        ([wanted]) =>
          !given.has(wanted) && members.every((each) => each.name === wanted || canTake(model, each, wanted)),
      ) ?? [];
    if (!name) return [];
    given.add(name);
    for (const member of members) settled.add(member);
    return { name, members: members.filter((each) => each.name !== name) };
  });
}

/** A name that is part of a result, or that something finds the member by, must stay. */
function canTake(model: Model, member: SourceMember, name: string): boolean {
  const { owner } = member;
  if (owner.declarations.some(({ text }) => hasWord(text, name) || text.includes(`"${member.name}"`)))
    return false;
  if (member.attributes.length || isWrittenTwice(member) || markOn(owner, "Serializable")) return false;
  const { certain, possible } = usesOf(model, member);
  return (
    certain.length > 0 &&
    possible.length === 0 &&
    !certain.some(isInNameof) &&
    !(owner.modifiers.has("partial") && foreignMentions(model, member.name).length)
  );
}

function rename(model: Model, { name, members }: Renaming): Patch[] {
  return members.flatMap((member) => [
    replace(member.nameNode, standingFor(member.nameNode, name)),
    ...usesOf(model, member).certain.flatMap((site) => [
      ...keepSpelling(model, site),
      replace(site, standingFor(site, name)),
    ]),
    ...renameInComments(member, name),
  ]);
}

/** A name that is also a plain word may be just that in a comment. The check sees to doc comments. */
function renameInComments({ owner, name: old }: SourceMember, name: string): Patch[] {
  if (!/_|.\p{Lu}/u.test(old)) return [];
  const comments = owner.declarations.flatMap(commentsIn).filter((comment) => !isDocComment(comment));
  return comments.flatMap(({ file, start, end }) =>
    [...file.text.slice(start, end).matchAll(new RegExp(String.raw`\b${old}\b`, "g"))].map(({ index }) => {
      const word = { file, start: start + index, end: start + index + old.length };
      return replace(word, standingFor(word, name));
    }),
  );
}
