import { unique } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { obstacle, type Obstacle } from "../model/obstacle.js";
import { memberLabel, type SourceType } from "../model/symbols/symbols.js";
import { contains } from "../syntax/tree/queries.js";
import type { Place } from "../syntax/tree/types.js";
import { blaming, type Objection } from "../check/faults.js";
import { UNREAD_CODE } from "../check/reasons.js";
import type { Draft } from "../edit/draft.js";
import type { Planned } from "../moves/pull-up/construction/captured-parameters.js";
import { planPullUp, rowsMoved, type PullUpGoal } from "../moves/pull-up/plan.js";
import { blamedRow, type Row, type Table } from "../moves/pull-up/rows.js";
import type { GivenParameters } from "../moves/similar/alignment/type-parameters.js";
import { isMergePlan } from "../moves/similar/edits.js";
import { firstDifference, looksAlike } from "../moves/similar/likeness.js";
import { declarationKey, planMerges, type MergePlan, type Verdict } from "../moves/similar/plan.js";
import { BECOMES_WRITABLE, COPIES_DIFFER, NEEDS_NAME } from "../moves/similar/reasons.js";
import { spanOf } from "../moves/similar/steps/calls.js";
import { nullabilityFindings } from "../moves/similar/steps/nullability.js";
import type { Difference, NearMiss, Option, Refused, Request } from "./codemod.js";
import { listed, refused, subjectOf } from "./outcomes.js";
import type { Part } from "./propose.js";
import { blockedOutcomes } from "./pull-up.js";
import { isChosen } from "./targets.js";

export const SIMILAR_OPTIONS: readonly Option[] = [
  {
    name: "similar",
    takes: "nothing",
    description:
      "also merge members that differ in values, types or a few statements, where that saves lines",
  },
  {
    name: "step",
    takes: "new-name",
    repeatable: true,
    description: "with --similar, a new property or method, in the order of the source",
  },
];

/** The plan of a pull-up. With `--similar`, near-copies move too. */
export function planSharing(
  request: Request,
  table: Table,
  goal: PullUpGoal,
  parameters: GivenParameters,
): Omit<Planned, "draft"> {
  if (!request.has("similar") || goal.from || table.sources.length < 2)
    return { table, plan: planPullUp(table, goal) };
  const similarity = {
    parameters,
    given: request.values("step"),
    usesMethods: false,
    isNamed: (name: string) => request.members.includes(name),
    takes: ({ name, entries }: Row) =>
      table.slotRows.length === 0 &&
      isChosen(request, name) &&
      !entries.some(({ member }) => request.ignores(member.node)),
  };
  const named = planMerges(table, goal, similarity);
  const wantsName = named.plan.moves.length === 0 && [...named.plan.verdicts.values()].includes("nameless");
  return wantsName && request.scan ? planMerges(table, goal, { ...similarity, keepsNameless: true }) : named;
}

/** What to say of a planned pull-up, beside what the check finds. */
export interface SharingReport {
  readonly findings: readonly Objection[];
  readonly leftBehind: (Refused | NearMiss)[];
  /** The end of a summary: ", with the steps A and B". */
  readonly withSteps: string;
  readonly differences: readonly Difference[] | undefined;
  /** `step`, if a step has only a stand-in for a name. */
  readonly asksFor: string | undefined;
  blame(finding: Objection): Part | undefined;
}

export function reportSharing(
  request: Request,
  target: SourceType,
  planned: Planned,
  option = "step",
): SharingReport {
  const { draft, table, plan } = planned;
  const merged = isMergePlan(plan) ? plan : undefined;
  const steps = merged?.steps ?? [];
  const names = [
    ...(merged?.declarations ?? []).map(({ row }) => row.name),
    ...steps.map(({ step }) => step.name),
  ];
  const differences = steps.map(({ step: { name }, uses }) => ({
    name,
    option,
    places: uses
      .flatMap(({ step }) => step.hole.runs)
      .flatMap((run) => spanOf(run) ?? [])
      .map((place) => placeBefore(draft, place)),
  }));
  const blocked = blockedOutcomes(target, plan);
  const alike = request.types.length > 0 ? lookalikes(request, planned) : [];
  return {
    findings: merged
      ? [...mergeFindings(table.model, merged), ...loosenings(merged)].map((found) => ({
          ...found,
          place: placeBefore(draft, found.place as Place),
        }))
      : [],
    leftBehind: [
      ...alike.map(({ row, found }) => refused({ ...subjectOf(target), member: row.name }, found)),
      ...blocked.filter(({ subject }) => !alike.some(({ row }) => row.name === subject.member)),
    ],
    withSteps: names.length > 0 ? `, with the ${names.length > 1 ? "steps" : "step"} ${listed(names)}` : "",
    differences: differences.length > 0 ? differences : undefined,
    asksFor: steps.some(({ isNameless }) => isNameless) ? option : undefined,
    blame: (finding) => blame(target, planned, finding),
  };
}

function placeBefore(draft: Draft, place: Place): Place {
  return draft.placeBefore(place) ?? place;
}

function mergeFindings(model: Model, { merges, steps: planned }: MergePlan): Objection[] {
  const properties = planned.flatMap(({ step, uses }) =>
    step.isProperty ? uses.map((use) => use.step) : [],
  );
  return merges.flatMap(({ alignment, steps, original: { member } }) => {
    const [doubted] = alignment.differences.flatMap((each) => (each.kind === "doubt" ? each.nodes : []));
    const message =
      "The type of this differs from class to class, and code that was not read may depend on which it is.";
    const found = [
      ...nullabilityFindings(model, steps, (step) => properties.some((each) => each === step)),
      ...(doubted ? [obstacle(UNREAD_CODE, doubted, message)] : []),
    ];
    return found.map((each) => blaming(each, [member]));
  });
}

function loosenings({ moves }: MergePlan): Objection[] {
  return moves
    .filter(({ unpassable }) => unpassable)
    .map(({ original: { member } }) => {
      const message = `${memberLabel(member)} would no longer be read-only.`;
      return blaming(obstacle(BECOMES_WRITABLE, member.nameNode, message), [member]);
    });
}

/** A finding in a step is about the member that the step came from, which only its place or the step's name tells. */
function blame(target: SourceType, { draft, plan }: Planned, finding: Objection): Part | undefined {
  const declared = isMergePlan(plan) ? plan.declarations.map(({ row }) => row) : [];
  const merged = isMergePlan(plan) ? plan.merges.map(({ row }) => row) : [];
  const holds = ({ name, entries }: Row): boolean =>
    entries
      .flatMap(({ member }) => draft.before.typeByKey(member.owner.key)?.membersNamed(name) ?? [])
      .some(({ node }) => contains(node, finding.place));
  const words = new Set(finding.message.split(/[^\p{L}\d_]+/u));
  const declarer = isMergePlan(plan)
    ? plan.steps.find(({ step }) => words.has(step.name))?.uses[0]?.merge
    : undefined;
  const row =
    blamedRow([...rowsMoved(plan), ...declared], finding.members) ?? declarer?.row ?? merged.find(holds);
  const key = row && (declared.includes(row) ? declarationKey(row) : row.key);
  return row && key ? { key, subject: { ...subjectOf(target), member: row.name } } : undefined;
}

/** The members that look alike in every class and stay, each with its first difference and what would move it. */
function lookalikes(request: Request, { draft, table, plan }: Planned): { row: Row; found: Obstacle }[] {
  const verdicts = isMergePlan(plan) ? plan.verdicts : new Map<Row, Verdict>();
  const isSimilar = isMergePlan(plan);
  const declared = table.slotRows.filter(({ name }) => isChosen(request, name));
  return unique([...plan.roots, ...declared]).flatMap((row) => {
    const { entries, name } = row;
    const [first] = entries;
    const stop = plan.blocked.find((each) => each.row === row);
    const verdict = verdicts.get(row);
    const isSame = table.variantsOf(row)[0]?.length === entries.length;
    const stays = entries.length === table.sources.length && !plan.moves.some((move) => move.row === row);
    const isAlike = looksAlike(entries) || (!!verdict && request.members.includes(name));
    if (!first || !stays || !isAlike || (isSame && !verdict && (isSimilar || !stop?.differs))) return [];
    if (verdict && typeof verdict !== "string")
      return { row, found: { ...verdict, place: placeBefore(draft, verdict.place as Place) } };
    const at = placeBefore(draft, firstDifference(table, row) ?? first.member.nameNode);
    const differs = `${memberLabel(first.member)} differs here from its ${entries.length > 2 ? "copies" : "copy"}`;
    const explain = (why: string, hint: string): Obstacle =>
      obstacle(COPIES_DIFFER, at, `${differs}${why}.`, hint);
    if (verdict === "nameless")
      return { row, found: obstacle(NEEDS_NAME, at, `${differs}, and the code offers no name for that.`) };
    if (!isSimilar) return { row, found: explain("", "Run again with --similar.") };
    return verdict
      ? {
          row,
          found: explain(
            ", and too little is shared to pay for its steps",
            `Add --member ${name} to move it all the same.`,
          ),
        }
      : {
          row,
          found: explain(
            ", in a way that no step or type parameter can stand for",
            "Make the copies agree there, then run again.",
          ),
        };
  });
}
