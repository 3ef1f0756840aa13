import type { Outcome, Request } from "../../src/engine/codemod.js";
import {
  blamingMoves,
  blockedOutcomes,
  isChosen,
  listed,
  nearMiss,
  proposeMost,
  subjectOf,
} from "../../src/engine/outcomes.js";
import { overridden } from "../../src/model/dispatch.js";

import type { Model } from "../../src/model/model.js";
import { isAbstract, isOverride, type SourceType } from "../../src/model/symbols.js";
import { asDeclared, instanceType } from "../../src/model/types.js";
import { changeBase } from "../../src/rewrite/base-list.js";
import { check } from "../../src/rewrite/checks/check.js";
import { Draft } from "../../src/rewrite/draft.js";
import { liftEdits } from "../../src/rewrite/lift/edits.js";
import { planLift } from "../../src/rewrite/lift/plan.js";
import { subclassTable, type Row } from "../../src/rewrite/lift/rows.js";
import { typeCode } from "../../src/rewrite/type-code.js";

function overridesAbstract({ entries }: Row): boolean {
  return entries.every(({ member }) => {
    const above = isOverride(member) ? overridden(asDeclared(member)) : undefined;
    return !!above && isAbstract(above.member);
  });
}

export function pullIntoClass(
  model: Model,
  request: Request,
  base: SourceType,
  from: SourceType | undefined,
): Outcome[] {
  const table = subclassTable(model, base, from);
  const isEverywhere = ({ entries }: Row): boolean => entries.length === table.sources.length;
  const isRoot = (row: Row): boolean =>
    !row.entries.some(({ member }) => request.ignores(member.node)) &&
    (from
      ? row.entries.some(({ member }) => member.owner === from)
      : isEverywhere(row) || overridesAbstract(row));
  const quorum = from ? 1 : 2;
  const roots = table.commonRows(quorum, (name) => isChosen(request, name)).filter(isRoot);
  const destination = { kind: "existing", type: base } as const;
  const allowsVirtual = (row: Row): boolean => overridesAbstract(row) || request.members.length > 0;

  return proposeMost(request, subjectOf(base), (excluded) => {
    const plan = planLift(table, {
      destination,
      roots,
      quorum,
      from,
      allowsVirtual,
      isDeclared: () => false,
      excluded,
    });
    const leftBehind = blockedOutcomes(base, plan);
    if (plan.moves.length === 0) {
      const why = from
        ? `${from.name} declares no such member that can move.`
        : `No member is the same in all ${table.sources.length} subclasses of ${base.name}.`;
      return leftBehind.length ? leftBehind : [nearMiss(subjectOf(base), why)];
    }
    const { edits, primaryArguments } = liftEdits(table, plan.moves, destination);
    const calls = [...primaryArguments].flatMap(([type, args]) =>
      changeBase(model, type, typeCode(type.base ?? instanceType(base)), args),
    );
    const members = plan.moves.map(({ row }) => row.name);
    const owners = plan.moves.flatMap(({ sharers }) => sharers.map(({ member }) => member.owner));
    return {
      checked: check(Draft.of(model).apply([...edits, ...calls])),
      summary: `Move ${listed(members)} from ${listed(owners.map(({ name }) => name))} up to ${base.name}`,
      because: "the classes have a base class already",
      covers: { members, types: owners },
      leftBehind,
      blame: blamingMoves(base, plan),
    };
  });
}
