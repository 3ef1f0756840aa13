import type { Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { overridden } from "../../src/model/hierarchy/dispatch.js";
import type { Model } from "../../src/model/model.js";
import { isAbstract, isOverride, type SourceType } from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType } from "../../src/model/symbols/types.js";
import { changeBase } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import { pullUpEdits } from "../../src/moves/pull-up/edits.js";
import type { Planned } from "../../src/moves/pull-up/captured-parameters.js";
import type { Destination } from "../../src/moves/pull-up/movability.js";
import { planPullUp } from "../../src/moves/pull-up/plan.js";
import { subclassTable, type Row, isTestCode, isTestOnly, isTypical } from "../../src/moves/pull-up/rows.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { blockedOutcomes, blamingMoves } from "../../src/kit/pull-up.js";
import { planPrepared } from "../../src/moves/pull-up/shared-fields.js";
import { proposeMost } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";

function overridesAbstract({ entries }: Row): boolean {
  return entries.every(({ member }) => {
    const above = isOverride(member) ? overridden(asDeclared(member)) : undefined;
    return !!above && isAbstract(above.member);
  });
}

interface Pull extends Planned {
  readonly destination: Extract<Destination, { kind: "existing" }>;
}

function planPull(
  draft: Draft,
  request: Request,
  keys: { base: string; from?: string },
  excluded: ReadonlySet<string>,
): Pull {
  const { model } = draft;
  const [base, from] = [keys.base, keys.from].map((key) => (key ? model.typeByKey(key) : undefined));
  if (!base) throw new Error(`${keys.base} is gone from the draft.`);
  const table = subclassTable(model, base, from);
  const isNamed = request.members.length > 0;
  const isRoot = (row: Row): boolean =>
    !row.entries.some(({ member }) => request.ignores(member.node)) &&
    (from
      ? row.entries.some(({ member }) => member.owner === from)
      : row.entries.length === table.sources.length || overridesAbstract(row));
  const quorum = from ? 1 : 2;
  const roots = table
    .commonRows(quorum, (name) => isChosen(request, name))
    .filter(isRoot)
    .filter((row) => isNamed || isTestCode(base) || !isTestOnly(table, row));
  const destination = { kind: "existing", type: base } as const;
  const allowsVirtual = (row: Row): boolean => isNamed || (overridesAbstract(row) && isTypical(table, row));
  const plan = planPullUp(table, {
    destination,
    roots,
    quorum,
    from,
    allowsVirtual,
    isDeclared: () => false,
    excluded,
  });
  return { draft, table, plan, destination };
}

export function pullIntoClass(
  original: Model,
  request: Request,
  base: SourceType,
  from: SourceType | undefined,
): Outcome[] {
  return proposeMost(request, subjectOf(base), (excluded) => {
    const planIn = (draft: Draft): Pull =>
      planPull(draft, request, { base: base.key, from: from?.key }, excluded);
    const { draft, table, plan, destination } = planPrepared(Draft.of(original), planIn);
    const { model } = draft;
    const leftBehind = blockedOutcomes(base, plan);
    if (plan.moves.length === 0) {
      const why = from
        ? `${from.name} declares no such member that can move.`
        : `No member is the same in all ${table.sources.length} subclasses of ${base.name}.`;
      return leftBehind.length ? leftBehind : [nearMiss(subjectOf(base), why)];
    }
    const { edits, primaryArguments } = pullUpEdits(table, plan.moves, destination);
    const calls = [...primaryArguments].flatMap(([type, args]) =>
      changeBase(model, type, typeCode(type.base ?? instanceType(base)), args),
    );
    const members = plan.moves.map(({ row }) => row.name);
    const owners = plan.moves.flatMap(({ sharers }) => sharers.map(({ member }) => member.owner));
    return {
      checked: check(draft.apply([...edits, ...calls]), { pinsOverloads: request.members.length > 0 }),
      summary: `Move ${listed(members)} from ${listed(owners.map(({ name }) => name))} up to ${base.name}`,
      because: "the classes have a base class already",
      covers: { members, types: owners },
      leftBehind,
      blame: blamingMoves(base, plan),
    };
  });
}
