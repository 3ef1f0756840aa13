import type { Objection } from "../check/faults.js";
import type { Option, Refused, NearMiss } from "./codemod.js";
import { subjectOf, nearMiss, refused } from "./outcomes.js";
import { codeLinesIn } from "../syntax/code-lines.js";
import { classChain, subtypesOf } from "../model/hierarchy/hierarchy.js";
import type { Model } from "../model/model.js";
import type { SourceMember, SourceType, TypeSymbol } from "../model/symbols/symbols.js";
import { rowsMoved, type PullUpPlan } from "../moves/pull-up/plan.js";
import { blamedRow, type Row } from "../moves/pull-up/rows.js";
import type { Part, Attempt } from "./propose.js";

export const PULLED_MEMBER_OPTION: Option = {
  name: "member",
  takes: "member",
  repeatable: true,
  description: "move only this member, and what it needs",
};

/** The lines of code that a plan takes out of all classes but one. */
export function repeatedLines({ moves }: PullUpPlan): number {
  const members = moves.flatMap(({ sharers }) => sharers.slice(1).map(({ member }) => member));
  const code = moves.find((move) => move.constructorCode)?.constructorCode ?? [];
  // Each class also loses the assignment of the state that its constructor now passes up.
  const stored = moves.filter(({ route }) => route).flatMap(({ sharers }) => sharers.slice(1)).length;
  const nodes = [
    ...members.map(({ node }) => node),
    ...code.slice(1).flatMap(({ statements }) => statements),
  ];
  return nodes.reduce((sum, node) => sum + codeLinesIn(node), stored);
}

const FEW_SUBCLASSES = 8;
const FAIR_SHARE = 1 / 4;

/** No one would put a method in a base of many classes for the sake of a few. */
export function burdensOthers(model: Model, home: SourceType, copies: readonly SourceMember[]): boolean {
  const all = subtypesOf(model, home);
  const owners = new Set<TypeSymbol>(copies.map(({ owner }) => owner));
  const users = all.filter((type) => classChain(type).some((each) => owners.has(each)));
  return all.length > FEW_SUBCLASSES && users.length < all.length * FAIR_SHARE;
}

/** The members that a pull-up leaves in the classes. One whose helpers differ only looked the same, and is no candidate. */
export function blockedOutcomes(target: SourceType, { blocked }: PullUpPlan): (Refused | NearMiss)[] {
  return blocked.map(({ row, obstacle, differs }) => {
    const subject = { ...subjectOf(target), member: row.name };
    return differs ? nearMiss(subject, obstacle.message) : refused(subject, obstacle);
  });
}

/** Blames a finding on the row that it is about. */
export function blamingRows(
  target: SourceType,
  rows: readonly Row[],
): (finding: Objection) => Part | undefined {
  return ({ members }) => {
    const row = blamedRow(rows, members);
    return row && { key: row.key, subject: { ...subjectOf(target), member: row.name } };
  };
}

export function blamingMoves(target: SourceType, plan: PullUpPlan): Attempt["blame"] {
  return blamingRows(target, rowsMoved(plan));
}
