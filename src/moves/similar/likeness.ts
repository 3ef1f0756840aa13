import { bind } from "../../model/binding/bind.js";
import { declaresLocal } from "../../model/binding/names/locals.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { PlacedMember } from "../../model/sameness.js";
import { tokensOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Row, Table } from "../pull-up/rows.js";
import { likeness } from "./alignment/statement-pairs.js";
import { memoize } from "../../base/memoize.js";

/** Below this share of common words, aligning two members is not worth the time. */
const WORTH_ALIGNING = 0.45;

/** From this share on, a reader would take two members for copies. */
const LOOKS_ALIKE = 0.7;

function areAlike([first, ...others]: readonly PlacedMember[], least: number): boolean {
  return !!first && others.every(({ member }) => likeness(first.member.node, member.node) >= least);
}

/** A test that binds nothing. State is always worth a try, since code that is alike may need it. */
export function mayBeAlike({ entries }: Row): boolean {
  return (
    entries.some(({ member }) => bodiesOf(member.node).length === 0) || areAlike(entries, WORTH_ALIGNING)
  );
}

/** Whether the copies have code, more than one value each, and most of its words in common. */
export function looksAlike(entries: readonly PlacedMember[]): boolean {
  const hasCode = entries.every(({ member }) => sizeOfCode(member.node) > 8);
  return entries.length > 1 && hasCode && areAlike(entries, LOOKS_ALIKE);
}

/** The largest group among some members that look alike. */
export function likeliestGroup(entries: readonly PlacedMember[]): PlacedMember[] {
  const groups = entries
    .slice(0, 20)
    .map((one) => entries.filter((other) => one === other || looksAlike([one, other])));
  return groups.reduce((most, group) => (group.length > most.length ? group : most), []);
}

const sizeOfCode = memoize((declaration: Node): number => bodiesOf(declaration).flatMap(tokensOf).length);

/** Where the first copy first reads otherwise than another, or else first uses a member of its own that differs. */
export function firstDifference(table: Table, { entries }: Row): Node | undefined {
  const { model } = table;
  const isLocal = (token: Node): boolean =>
    declaresLocal(token) || (token.kind === "identifier" && bind(model, token).kind === "local");
  const [tokens = [], ...others] = entries.map(({ member }) =>
    tokensOf(member.node).filter(({ kind }) => !/^([{}();.]|modifier|this)$/.test(kind)),
  );
  const reads = (token: Node, index: number): boolean =>
    others.some(
      (own) => own[index]?.text !== token.text && !(own[index] && isLocal(token) && isLocal(own[index])),
    );
  const usesOther = (token: Node): boolean =>
    (entries[0]?.member.owner.membersNamed(token.text) ?? []).some((member) => {
      const row =
        member !== entries[0]?.member && bind(model, token).kind === "member" && table.rowOf(member);
      return row && table.variantsOf(row)[0]?.length !== entries.length;
    });
  return tokens.find(reads) ?? tokens.find(usesOther);
}
