import type { SourceType } from "../../model/symbols/symbols.js";
import { code, insertBefore, replace, type Patch } from "../../edit/code.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { changeBase } from "../../edit/generate/base-list.js";
import { instanceType } from "../../model/symbols/types.js";
import { removeInitializer } from "../../edit/generate/members.js";
import { typeCode } from "../../edit/generate/type-code.js";
import { pullUpEdits, type PulledUp } from "../pull-up/edits.js";
import type { Destination } from "../pull-up/movability.js";
import type { PullUpPlan } from "../pull-up/plan.js";
import type { Table } from "../pull-up/rows.js";
import { makeTypeAbstract } from "../virtuality.js";
import type { Difference } from "./alignment/differences.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { localConstantOf } from "./alignment/whole-expressions.js";
import { primaryConstructorOf } from "../push-down/primary-constructors.js";
import { passingOnly } from "./initializers.js";
import { declarationEdits } from "./declarations.js";
import type { Merge } from "./merges.js";
import type { MergePlan } from "./plan.js";
import { callPatch } from "./steps/calls.js";
import { stepEdits } from "./steps/step-members.js";

export function isMergePlan(plan: PullUpPlan): plan is MergePlan {
  return "merges" in plan;
}

/** Carries out a plan. With merges, the base also declares the steps and abstract members, and each class overrides them. */
export function sharingEdits(table: Table, plan: PullUpPlan, destination: Destination): PulledUp {
  if (!isMergePlan(plan)) return pullUpEdits(table, plan.moves, destination);
  const moves = plan.moves.map((move) => {
    const merge = plan.merges.find(({ row }) => row === move.row);
    if (!merge) return move;
    const patches = mergePatches(plan, merge);
    const removal = merge.passed.length > 0 ? removeInitializer(merge.original.member) : [];
    const patched = { ...move, patches: [...(move.patches ?? []), ...patches, ...removal] };
    const hasBody = destination.kind === "new" || !primaryConstructorOf(destination.type);
    return merge.constant && hasBody
      ? passingOnly(table.model, patched, merge.constant, plan.moves, patches)
      : patched;
  });
  const pulledUp = pullUpEdits(table, moves, destination);
  const homes: SourceType[] =
    destination.kind === "existing" ? [destination.type] : table.sources.map(({ type }) => type);
  const declared = [
    ...plan.declarations.map((declaration) => declarationEdits(declaration, homes)),
    ...plan.steps.flatMap(({ step, uses: [use] }) =>
      use ? stepEdits(table.model, step, use.merge.alignment, homes) : [],
    ),
  ];
  const members = declared.map(({ member }) => member);
  const edits: Edit[] = [...pulledUp.edits, ...declared.flatMap((each) => each.edits)];
  if (destination.kind === "new") return { ...pulledUp, members: [...pulledUp.members, ...members], edits };
  const { type } = destination;
  const needsAbstract =
    plan.declarations.length > 0 ||
    plan.steps.some(({ step }) => step.hole.runs.every(({ length }) => length > 0));
  return {
    ...pulledUp,
    edits: [
      ...edits,
      ...members.map((member) => addMember(type.node, member)),
      ...(needsAbstract ? makeTypeAbstract(type) : []),
    ],
  };
}

/** All the edits of a pull-up into a base that exists. */
export function editsIntoBase(table: Table, plan: PullUpPlan, base: SourceType): Edit[] {
  const { edits, primaryArguments } = sharingEdits(table, plan, { kind: "existing", type: base });
  const calls = [...primaryArguments].flatMap(([type, args]) =>
    changeBase(table.model, type, typeCode(type.base ?? instanceType(base)), args),
  );
  return [...edits, ...calls];
}

/** What makes one copy's text the shared member. */
function mergePatches({ steps }: MergePlan, merge: Merge): Patch[] {
  const { row, original, alignment } = merge;
  const index = row.entries.indexOf(original);
  const calls = steps.flatMap(({ step: { name, isProperty }, uses }) =>
    uses
      .filter((use) => use.merge === merge)
      .map(({ step }) => callPatch(original.member, index, { ...step, name, isProperty })),
  );
  return [
    ...calls,
    ...merge.steps
      .flatMap(({ hole }) => (hole.kind === "expression" && hole.runs[index]) || [])
      .flatMap((value) => localConstantOf(value) ?? [])
      .flatMap((statement) => changeModifiers(statement, { drop: ["const"] })),
    ...alignment.differences.flatMap((difference) => typePatch(difference, index) ?? []),
  ];
}

function typePatch(difference: Difference, index: number): Patch | undefined {
  const node = "nodes" in difference ? difference.nodes[index] : undefined;
  if (!node || !("type" in difference)) return undefined;
  const type = typeCode(difference.type);
  if (difference.kind === "this") return insertBefore(node, code`(${type})`);
  const isUnwritten = node.kind === "implicit_type" || node.kind === "implicit_object_creation_expression";
  if (difference.kind === "type") return isUnwritten ? undefined : replace(node, type);
  const end = (node.first("argument_list") ?? node.get("type") ?? node).end;
  return replace(
    { file: node.file, start: node.start, end },
    code`new ${type}${node.first("argument_list") ? "()" : ""}`,
  );
}
