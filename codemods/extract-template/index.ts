import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import { PULL_UP_REASONS } from "../../src/moves/pull-up/reasons.js";
import { subclassTable, type Row, type Table } from "../../src/moves/pull-up/rows.js";
import { parametersOfBase } from "../../src/moves/similar/alignment/type-parameters.js";
import { editsIntoBase } from "../../src/moves/similar/edits.js";
import { looksAlike } from "../../src/moves/similar/likeness.js";
import { planMerges, type MergePlan } from "../../src/moves/similar/plan.js";
import { BECOMES_WRITABLE, NO_STEP, STEP_NULLABILITY } from "../../src/moves/similar/reasons.js";
import { staysOverridden } from "../../src/moves/virtuality.js";
import { proposeMost, type Attempt } from "../../src/kit/propose.js";
import { reportSharing } from "../../src/kit/similar.js";
import { possibleBases, isChosen } from "../../src/kit/targets.js";
import { example } from "./example.js";
import { screenedOut } from "../../src/kit/screening.js";

export const extractTemplate: Codemod = {
  name: "extract-template",
  family: "hierarchy",
  scan: { kind: "sharing", rank: 5 },
  summary: "Turn methods that differ in a step or two into one template method",
  description:
    "Compares a method across the subclasses of a base. Their common skeleton moves to the base, and each " +
    "expression or run of statements that differs becomes a protected abstract step, which takes the locals that " +
    "it needs. Where some classes have nothing there, the step is virtual and empty. With no --member it offers " +
    "only a skeleton that saves lines.\n\n" +
    "It is pull-up --similar for one method at a time, and makes a method of every step.",
  finds: "methods of sibling classes that differ only in one or two expressions or runs of statements",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the base class" },
    { name: "member", takes: "member", repeatable: true, description: "the method" },
    { name: "name", takes: "new-name", repeatable: true, description: "a step, in the order of the source" },
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...CHECK_REASONS, BECOMES_WRITABLE, NO_STEP, STEP_NULLABILITY],
  appliesTo: (model, type) => type.kind === "class" && directSubtypes(model, type).length >= 2,

  *run(model, request) {
    for (const base of possibleBases(model, request)) {
      const count = base.kind === "class" ? directSubtypes(model, base).length : 0;
      if (count < 2) continue;
      // Every subclass will owe the steps, so every one must have the method.
      const table = subclassTable(model, base);
      const isCandidate = ({ entries }: Row): boolean =>
        entries.every(
          ({ member }) =>
            member.kind === "method" && member.node.get("body") && !request.ignores(member.node),
        ) &&
        (request.members.length > 0 || looksAlike(entries));
      for (const row of table.commonRows(count, (name) => isChosen(request, name)).filter(isCandidate))
        yield* proposeMost(request, { ...subjectOf(base), member: row.name }, (excluded) =>
          attempt(request, base, table, row, excluded),
        );
    }
  },
};

function attempt(
  request: Request,
  base: SourceType,
  exact: Table,
  row: Row,
  excluded: ReadonlySet<string>,
): Attempt | Outcome[] {
  const { model, sources } = exact;
  const subject = { ...subjectOf(base), member: row.name };
  const isNamed = request.members.length > 0;
  const destination = { kind: "existing", type: base } as const;
  const { table, plan } = planMerges(
    exact,
    {
      destination,
      roots: [row],
      quorum: sources.length,
      allowsVirtual: () => false,
      isDeclared: () => false,
      excluded,
    },
    {
      parameters: parametersOfBase(base),
      given: request.names,
      usesMethods: true,
      keepsNameless: true,
      isNamed: (name) => isNamed && name === row.name,
    },
  );
  if (!plan.moves.some((move) => move.row === row)) {
    const verdict = plan.verdicts.get(row);
    const found = typeof verdict === "object" ? verdict : plan.blocked[0]?.obstacle;
    const why = verdict ? "share too little" : "differ in their headers, or between #if branches";
    return [found ? refused(subject, found) : nearMiss(subject, `The versions of ${row.name} ${why}.`)];
  }
  if (plan.steps.length + plan.declarations.length === 0)
    return [nearMiss(subject, `The versions of ${row.name} need no step.`)];
  const small = tooSmall(request, subject, plan.saving + sources.length);
  if (small) return [small];
  const draft = Draft.of(model);
  const { findings, withSteps, differences, asksFor, blame } = reportSharing(
    request,
    base,
    { draft, table, plan },
    "name",
  );
  const written = draft.apply(editsIntoBase(table, withFinalSkeleton(model, base, row, plan), base));
  const covers = { members: plan.moves.map((move) => move.row.name) };
  const unwanted = screenedOut(request, written, { subject, covers, differences }, excluded);
  if (unwanted) return [unwanted];
  return {
    checked: check(written),
    findings,
    summary: `Move the skeleton of ${row.name} up to ${base.name}${withSteps}`,
    because: "the methods differ only in a step",
    covers,
    differences,
    asksFor: isNamed && !plan.steps.some(({ isNumbered }) => isNumbered) ? undefined : asksFor,
    blame: (finding) => (blame(finding)?.key === row.key ? undefined : blame(finding)),
  };
}

/** A template method is not virtual, unless a class further down still overrides it. */
function withFinalSkeleton(model: Model, base: SourceType, row: Row, plan: MergePlan): MergePlan {
  const versions = row.entries.map(({ member }) => member);
  const isFinal = !staysOverridden(model, base, versions, versions);
  return { ...plan, moves: plan.moves.map((move) => (move.row === row ? { ...move, isFinal } : move)) };
}
