import { unique } from "../../src/base/collections.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { propose } from "../../src/kit/propose.js";
import { isChosen, possibleBases } from "../../src/kit/targets.js";
import { classChain, directSubtypes, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import {
  isSourceType,
  memberLabel,
  type SourceType,
  type TypeSymbol,
} from "../../src/model/symbols/symbols.js";
import { isTestCode } from "../../src/moves/pull-up/rows.js";
import { STEP_NULLABILITY } from "../../src/moves/similar/reasons.js";
import { nullabilityFindings } from "../../src/moves/similar/steps/nullability.js";
import { alignmentOf, designHelper, type Helper } from "./design.js";
import { helperEdits } from "./edits.js";
import { example } from "./example.js";
import { helperNames, isFreeName, parameterNames } from "./names.js";
import { linesOf, repeatsIn, savingOf, type Repeat } from "./runs.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { after, declaratorsOf } from "../../src/syntax/tree/queries.js";
import { obstacle, risk } from "../../src/model/obstacle.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { lastingUsings } from "../../src/moves/similar/steps/steps.js";
import { nodesOfRun } from "../../src/model/flow/control-flow.js";
import { burdensOthers } from "../../src/kit/pull-up.js";
import { looksLikeTest } from "../../src/model/symbols/test-methods.js";

const DISPOSED_SOONER = risk(
  "disposed-sooner",
  "A using declaration among the statements would dispose of its object when the helper returns, and not at the end of its block.",
  "Run again with --unsafe if the code after the call can do without it.",
);

export const extractHelper: Codemod = {
  name: "extract-helper",
  family: "hierarchy",
  scan: { kind: "sharing", rank: 5 },
  summary: "Turn statements that subclasses repeat into a method of their base",
  description:
    "Finds a run of statements that is the same in two or more classes, inside members that otherwise differ, and " +
    "makes it one protected method of their nearest common base, static where it can be. The locals that it reads " +
    "become parameters, and so do constants and read-only state that differ. A local that it declares comes back as " +
    "the result, and several come back by out.\n\n" +
    "The method is named for what it gives back, checks or calls. Where the code offers no name, the change waits " +
    "for --name.",
  finds: "a run of statements that classes with a common base repeat, long enough to pay",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the base class that takes the method" },
    { name: "member", takes: "member", repeatable: true, description: "look only in members of this name" },
    { name: "name", takes: "new-name", description: "the method; only the longest run is taken" },
  ],
  example,
  reasons: [...CHECK_REASONS, DISPOSED_SOONER, STEP_NULLABILITY],
  appliesTo: (model, type) => type.kind === "class" && directSubtypes(model, type).length >= 2,

  *run(model, request) {
    const bases = possibleBases(model, request).filter(({ kind }) => kind === "class");
    const all = new Set<TypeSymbol>(bases);
    const isBelowAnother = (base: SourceType): boolean =>
      !request.types.length && classChain(base).some((each) => each !== base && all.has(each));
    for (const base of bases) if (!isBelowAnother(base)) yield* extractBelow(model, request, base);
  },
};

/** One line more or less is not worth a call to follow. */
const LEAST_SAVING = 2;

/** Each helper changes its class, so a class takes one in a round. `scan` wants each as it would be by itself. */
function* extractBelow(model: Model, request: Request, base: SourceType): Iterable<Outcome> {
  const members = subtypesOf(model, base)
    .filter((type) => !request.ignores(type.node))
    .flatMap((type) => type.members)
    .filter(({ name, node }) => isChosen(request, name) && bodiesOf(node).length > 0)
    .filter(({ node }) => !node.file.generated && !request.ignores(node))
    .filter(({ node }) => !request.scan || !looksLikeTest(node));
  const served = new Set<SourceType>();
  const spent = new Set<Node>();
  for (const repeat of repeatsIn(members)) {
    const home = request.types.length ? base : nearestBaseOf(repeat);
    if (!home || served.has(home) || isWholeMember(repeat)) continue;
    if (!isTestCode(home) && repeat.every(({ member }) => isTestCode(member.owner))) continue;
    if (repeat.some(({ statements }) => statements.some((each) => spent.has(each)))) continue;
    if (
      request.scan &&
      burdensOthers(
        model,
        home,
        repeat.map(({ member }) => member),
      )
    )
      continue;
    const helper = bestHelper(model, home, repeat, () => true);
    const keepsLifetimes = (part: Repeat): boolean => disposalFindings(part).length === 0;
    const safe =
      helper && !request.unsafe && !keepsLifetimes(helper.repeat)
        ? bestHelper(model, home, repeat, keepsLifetimes)
        : undefined;
    const outcomes = [safe, helper].flatMap((each) => (each ? proposeHelper(model, request, each) : []));
    for (const { statements } of outcomes.length ? (helper?.repeat ?? []) : [])
      for (const each of nodesOfRun(statements)) spent.add(each);
    const isMade = (each: Outcome): boolean =>
      each.kind === "proposal" && !each.asksFor && (request.unsafe || !each.risks.length);
    if (outcomes.some(isMade) && !request.scan) served.add(home);
    yield* outcomes;
  }
}

function nearestBaseOf(repeat: Repeat): SourceType | undefined {
  const [chain = [], ...others] = repeat.map(({ member }) => classChain(member.owner));
  const common = chain.find((each) => others.every((own) => own.includes(each)));
  return common && isSourceType(common) && !common.node.file.generated ? common : undefined;
}

/** Copies of a whole member go up as that member, which is the work of `pull-up`. */
function isWholeMember(repeat: Repeat): boolean {
  return repeat.every(
    ({ member, statements }) =>
      member.kind !== "constructor" &&
      member.name === repeat[0]?.member.name &&
      member.node.get("body") === statements[0]?.parent &&
      statements[0]?.parent?.namedChildren.length === statements.length,
  );
}

/** The parts of a repeat beyond this many save too little to look for. */
const MOST_PARTS = 40;

/** The helper for as much of a repeat as can have one. No part has a statement whose copies do not align. */
function bestHelper(
  model: Model,
  home: SourceType,
  repeat: Repeat,
  isAllowed: (part: Repeat) => boolean,
): Helper | undefined {
  const part = (start: number, end: number): Repeat =>
    repeat.map((run) => ({ ...run, statements: run.statements.slice(start, end) }));
  const aligns = (repeat[0]?.statements ?? []).map(
    (_, index) => !!alignmentOf(model, home, part(index, index + 1)),
  );
  const parts = aligns.flatMap((_, start) => {
    const stop = aligns.indexOf(false, start);
    return aligns
      .slice(start, stop < 0 ? undefined : stop)
      .map((__, index) => part(start, start + index + 1));
  });
  const paying = parts
    .filter((each) => !endsInDeclaration(each) && isAllowed(each))
    .map((each) => ({ each, saving: savingOf(each) }))
    .filter(({ saving }) => saving >= LEAST_SAVING)
    .sort((one, other) => other.saving - one.saving);
  for (const { each, saving } of paying.slice(0, MOST_PARTS)) {
    const helper = isWholeMember(each) ? undefined : designHelper(model, home, each);
    if (helper && isWorthACall(helper, saving) && parameterNames(model, helper)) return helper;
  }
  return undefined;
}

/** A local that only gets its starting value there belongs with the code after the run. */
function endsInDeclaration([first]: Repeat): boolean {
  const last = first?.statements.at(-1);
  const values = last ? declaratorsOf(last).map((declarator) => after(declarator, "=")) : [];
  return values.length > 0 && values.every((value) => !value || value.kind.endsWith("_literal"));
}

/** A call with as many arguments as the run has lines is no easier to read. */
function isWorthACall({ repeat: [first], inputs, values }: Helper, saving: number): boolean {
  return !!first && values.length <= saving && inputs.length + values.length < linesOf(first);
}

function disposalFindings(repeat: Repeat): Objection[] {
  return repeat
    .flatMap(({ statements }) => lastingUsings(statements))
    .map((statement) => blaming(obstacle(DISPOSED_SOONER, statement)));
}

function proposeHelper(model: Model, request: Request, helper: Helper): Outcome[] {
  const { home, repeat, steps } = helper;
  const members = unique(repeat.map(({ member }) => member.name));
  const classes = unique(repeat.map(({ member }) => member.owner));
  const subject = { ...subjectOf(home), member: members[0] };
  const small = tooSmall(request, subject, savingOf(repeat));
  if (small) return [small];
  const [given] = request.names;
  if (given && !isFreeName(model, home, given)) return [nearMiss(subject, `The name ${given} is taken.`)];
  const found = given ?? helperNames(model, helper).find((each) => isFreeName(model, home, each));
  // Statements that have no name and differ in their values too only happen to look alike.
  if (request.scan && !found && helper.values.length > 0) return [];
  const name = found ?? "RunSharedSteps";
  const edits = helperEdits(model, { ...helper, name, parameters: parameterNames(model, helper) ?? [] });
  const labels = repeat.map(({ member }) => memberLabel(member));
  return propose(request, subject, {
    checked: check(Draft.of(model).apply(edits)),
    findings: [...nullabilityFindings(model, steps), ...disposalFindings(repeat)],
    summary: `Move the statements that ${listed(labels)} repeat to a new method ${home.name}.${name}`,
    because: "the members differ in all but these statements",
    covers: { members, types: classes },
    selects: { type: [home], member: members.includes(".ctor") ? undefined : members },
    asksFor: found ? undefined : "name",
  });
}
