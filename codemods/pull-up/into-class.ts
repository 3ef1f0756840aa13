import type { Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { overridden } from "../../src/model/hierarchy/dispatch.js";
import type { Model } from "../../src/model/model.js";
import { isAbstract, isOverride, type SourceType } from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { check } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import type { Planned } from "../../src/moves/pull-up/construction/captured-parameters.js";
import type { Destination } from "../../src/moves/pull-up/movability.js";
import {
  subclassTable,
  Table,
  type Row,
  isTestCode,
  isTestOnly,
  isTypical,
} from "../../src/moves/pull-up/rows.js";
import { planPrepared } from "../../src/moves/pull-up/shared-fields.js";
import { parametersOfBase } from "../../src/moves/similar/alignment/type-parameters.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import { proposeSiblingBase } from "../../src/kit/sibling-base.js";
import { classesBetween, leavesOthersAlone, type Between } from "./between.js";
import { LINES_OF_A_CLASS } from "../../src/moves/similar/price.js";
import { editsIntoBase, isMergePlan } from "../../src/moves/similar/edits.js";
import { planSharing, reportSharing } from "../../src/kit/similar.js";
import { repeatedLines } from "../../src/kit/pull-up.js";
import { proposeMost } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { outlineOf, screenedOut } from "../../src/kit/screening.js";
import { once } from "../../src/base/memoize.js";
import { unique } from "../../src/base/collections.js";

function overridesAbstract({ entries }: Row): boolean {
  return entries.every(({ member }) => {
    const above = isOverride(member) ? overridden(asDeclared(member)) : undefined;
    return !!above && isAbstract(above.member);
  });
}

interface Pull extends Planned {
  readonly destination: Extract<Destination, { kind: "existing" }>;
}

/** `some` are the only subclasses whose members go up. */
function planPull(
  draft: Draft,
  request: Request,
  keys: { base: string; from?: string; some?: readonly string[] },
  excluded: ReadonlySet<string>,
): Pull {
  const { model } = draft;
  const [base, from] = [keys.base, keys.from].map((key) => (key ? model.typeByKey(key) : undefined));
  if (!base) throw new Error(`${keys.base} is gone from the draft.`);
  const all = subclassTable(model, base, from);
  const table = keys.some
    ? new Table(
        model,
        all.sources.filter(({ type }) => keys.some?.includes(type.key)),
      )
    : all;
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
  const goal = {
    destination,
    roots,
    quorum,
    from,
    allowsVirtual,
    isDeclared: () => false,
    excluded,
  };
  return { draft, destination, ...planSharing(request, table, goal, parametersOfBase(base)) };
}

/** With `--similar`, what only some subclasses have, or what needs a type parameter, goes to a class in between. */
export function pullIntoClass(
  model: Model,
  request: Request,
  base: SourceType,
  from: SourceType | undefined,
): Outcome[] {
  const planFor =
    (some?: readonly SourceType[]) =>
    (excluded: ReadonlySet<string>): Pull => {
      const keys = { base: base.key, from: from?.key, some: some?.map(({ key }) => key) };
      return planPrepared(Draft.of(model), (draft) => planPull(draft, request, keys, excluded));
    };
  const first = once(() => planFor()(new Set()));
  const direct = (): Outcome[] =>
    pullIntoBase(request, base, from, (excluded) => (excluded.size > 0 ? planFor()(excluded) : first()));
  if (from || !request.has("similar")) return direct();
  const { plan, table } = first();
  const saving = isMergePlan(plan) && plan.moves.length > 0 ? plan.saving + LINES_OF_A_CLASS : -Infinity;
  const groups = classesBetween(model, request, base);
  const isForAll = ({ classes }: Between): boolean => classes.length === table.sources.length;
  const whole = groups.find((group) => isForAll(group) && group.plan.saving > saving);
  const outcomes = whole ? [] : direct();
  for (const group of whole ? [whole] : groups.filter((each) => !isForAll(each))) {
    if (outcomes.some(outlineOf)) break;
    const name = request.names.find(
      (each) => !directSubtypes(model, base).some((type) => type.name === each),
    );
    const { classes } = group;
    if (!name && leavesOthersAlone(model, base, group))
      outcomes.push(...pullIntoBase(request, base, undefined, planFor(classes)).map(selectingMembers));
    else if (isForAll(group) || request.types.length > 0)
      outcomes.push(...proposeSiblingBase(model, request, { classes, name, target: base }));
  }
  const isDone = outcomes.some((each) => (each.kind === "proposal" ? !each.asksFor : outlineOf(each)));
  return whole && !isDone ? [...outcomes, ...direct()] : outcomes;
}

/** The base alone does not say which of its subclasses are meant. */
function selectingMembers(outcome: Outcome): Outcome {
  const member = outcome.kind === "proposal" ? outcome.covers?.members : undefined;
  return outcome.kind === "proposal" && member
    ? { ...outcome, selects: { member: unique(member) } }
    : outcome;
}

function pullIntoBase(
  request: Request,
  base: SourceType,
  from: SourceType | undefined,
  planWithout: (excluded: ReadonlySet<string>) => Pull,
): Outcome[] {
  return proposeMost(request, subjectOf(base), (excluded) => {
    const planned = planWithout(excluded);
    const { draft, table, plan, destination } = planned;
    const { withSteps, ...report } = reportSharing(request, base, planned);
    const { leftBehind } = report;
    if (plan.moves.length === 0) {
      const why = from
        ? `${from.name} declares no such member that can move.`
        : `No member is the same in all ${table.sources.length} subclasses of ${base.name}.`;
      return leftBehind.length ? leftBehind : [nearMiss(subjectOf(base), why)];
    }
    const small = tooSmall(request, subjectOf(base), repeatedLines(plan));
    if (small) return [small];
    const written = draft.apply(editsIntoBase(table, plan, destination.type));
    const members = plan.moves.map(({ row }) => row.name);
    const owners = plan.moves.flatMap(({ sharers }) => sharers.map(({ member }) => member.owner));
    const covers = { members, types: owners };
    const about = { subject: subjectOf(base), covers, differences: report.differences };
    const unwanted = screenedOut(request, written, about, excluded);
    if (unwanted) return [unwanted];
    return {
      checked: check(written, { pinsOverloads: request.members.length > 0 }),
      summary: `Move ${listed(members)} from ${listed(owners.map(({ name }) => name))} up to ${base.name}${withSteps}`,
      because: "the classes have a base class already",
      covers,
      ...report,
    };
  });
}
