import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { isCalledOnlyByInitializers } from "../../src/model/flow/construction.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import { isStatic, type SourceType } from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { obstacleToMoving } from "../../src/moves/pull-up/movability.js";
import { PULL_UP_REASONS } from "../../src/moves/pull-up/reasons.js";
import { subclassTable, type Row, type Table } from "../../src/moves/pull-up/rows.js";
import { alignMethods, mayOutweighSteps, outweighsSteps } from "./alignment.js";
import { templateEdits } from "./edits.js";
import { example } from "./example.js";
import { NO_STEP, STEP_NULLABILITY } from "./reasons.js";
import { nameSteps } from "./step-names.js";
import { stepOf, type Step } from "./steps.js";
import { proposeMost } from "../../src/kit/propose.js";
import { possibleBases, isChosen } from "../../src/kit/targets.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { isInside, nodesOfRun } from "../../src/model/flow/control-flow.js";
import { enclosing, nameOf } from "../../src/syntax/tree/queries.js";
import { needsNotNull, rulesOutNull } from "../../src/model/flow/null-values.js";
import { sitesNamed } from "../../src/model/uses/uses.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import type { Node } from "../../src/syntax/tree/types.js";

export const extractTemplate: Codemod = {
  name: "extract-template",
  family: "hierarchy",
  scan: { kind: "sharing", rank: 5 },
  summary: "Turn methods that differ in a step or two into one template method",
  description:
    "Compares a method across the subclasses of a base. Their common skeleton moves to the base, and each " +
    "expression or run of statements that differs becomes a protected abstract step, which takes the locals that " +
    "it needs. With no --member it offers only a skeleton that clearly outweighs its steps.\n\n" +
    "It reaches the near-copies that pull-up passes over.",
  finds: "methods of sibling classes that differ only in one or two expressions or runs of statements",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the base class" },
    { name: "member", takes: "member", repeatable: true, description: "the method" },
    { name: "name", takes: "new-name", repeatable: true, description: "a step, in the order of the source" },
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...CHECK_REASONS, NO_STEP, STEP_NULLABILITY],
  appliesTo: (model, type) => type.kind === "class" && directSubtypes(model, type).length >= 2,

  *run(model, request) {
    for (const base of possibleBases(model, request)) {
      const count = base.kind === "class" ? directSubtypes(model, base).length : 0;
      if (count < 2) continue;
      // Every subclass will owe the steps, so every one must have the method.
      const table = subclassTable(model, base);
      const rows = table.commonRows(count, (name) => isChosen(request, name));
      const isMethod = ({ entries }: Row): boolean =>
        entries.every(
          ({ member }) =>
            member.kind === "method" && member.node.get("body") && !request.ignores(member.node),
        );
      for (const row of rows.filter(isMethod)) yield* extract(model, request, base, table, row);
    }
  },
};

function extract(model: Model, request: Request, base: SourceType, table: Table, row: Row): Outcome[] {
  const subject = { ...subjectOf(base), member: row.name };
  const isNamed = request.members.length > 0;
  const [original] = row.entries;
  if (!original || (!isNamed && (isStatic(original.member) || !mayOutweighSteps(row.entries)))) return [];
  const aligned = alignMethods(model, row.entries, Math.max(2, request.names.length), request.names.length);
  if (typeof aligned === "string" || (!isNamed && !outweighsSteps(aligned))) {
    return [
      nearMiss(
        subject,
        typeof aligned === "string" ? aligned : `The versions of ${row.name} share too little.`,
      ),
    ];
  }
  const staying = aligned.holes.flatMap(({ runs }) => runs.flat());
  const move = { row, original, sharers: row.entries, overriders: [], staying };
  const destination = { kind: "existing", type: base } as const;
  const steps = aligned.holes.map((hole) => stepOf(model, aligned, hole));
  const found =
    (isStatic(original.member)
      ? obstacle(NO_STEP, original.member.nameNode, "A static method has no instance to choose a step.")
      : undefined) ??
    (isCalledOnlyByInitializers(model, base)
      ? undefined
      : obstacle(
          WOULD_NOT_COMPILE,
          base.nameNode,
          `${base.name} would have to be abstract, and may be created (CS0144).`,
        )) ??
    steps.find((step) => "reason" in step) ??
    obstacleToMoving(table, move, destination);
  if (found) return [refused(subject, found)];

  const named = nameSteps(
    model,
    base,
    original.member,
    steps.filter((step) => "hole" in step),
    request.names,
  );
  return proposeMost(request, subject, () => ({
    checked: check(Draft.of(model).apply(templateEdits(table, move, base, named))),
    findings: nullabilityFindings(model, named),
    summary: `Move the skeleton of ${row.name} up to ${base.name}, with the ${named.length > 1 ? "steps" : "step"} ${listed(named.map(({ name }) => name))}`,
    because: "the methods differ only in a step",
  }));
}

/** A value that may be null, and that both a step and the code around it use, may have been checked in only one. */
function nullabilityFindings(model: Model, steps: readonly Step[]): Objection[] {
  const [site] = steps.flatMap((step) => step.hole.runs.flatMap((run) => doubtsIn(model, step, run)));
  const message = `${site?.text} may be null, and is used on both sides of a step.`;
  return site ? [blaming(obstacle(STEP_NULLABILITY, site, message))] : [];
}

function doubtsIn(model: Model, { inputs, answer }: Step, run: readonly Node[]): Node[] {
  const [first] = run;
  const method = first && enclosing(first, "method_declaration");
  if (!first || !method || !nullableContextAt(first.file, first.start).warnings) return [];
  const passed = [...inputs, ...(answer.kind === "local" ? [answer] : [])];
  const mayBeNull = (site: Node): boolean =>
    !!(
      passed.find(({ names }) => names.some((each) => nameOf(each) === nameOf(site)))?.type ??
      typeOf(model, site)
    ).annotated;
  return nodesOfRun(run)
    .filter((site) => site.kind === "identifier" && mayBeNull(site))
    .filter((site) =>
      sitesNamed(nameOf(site), [site.file], [method])
        .filter((other) => !isInside(run, other))
        .some((other) => {
          const [earlier, later] = other.start < site.start ? [other, site] : [site, other];
          return rulesOutNull(model, earlier) && needsNotNull(model, later);
        }),
    );
}
