import type { Outcome } from "../../src/engine/codemod.js";
import {
  blockedOutcomes,
  listed,
  nearMiss,
  refused,
  subjectOf,
  type Attempt,
  type Part,
} from "../../src/engine/outcomes.js";
import { isTypeAlwaysCompiled } from "../../src/model/binding/variants.js";
import { unique } from "../../src/model/collections.js";
import { crefOf } from "../../src/model/crefs.js";
import { holdsState } from "../../src/model/member-syntax.js";
import type { SourceType } from "../../src/model/symbols.js";
import { check, type Checked } from "../../src/rewrite/checks/check.js";
import type { Finding } from "../../src/rewrite/checks/findings.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { declareAbstract, deriveFromBase } from "../../src/rewrite/lift/contract-members.js";
import { liftEdits } from "../../src/rewrite/lift/edits.js";
import { addBase, scanFindings } from "../../src/rewrite/lift/new-base.js";
import { blamedRow } from "../../src/rewrite/lift/rows.js";
import { isTestCode } from "../../src/rewrite/lift/typical-bodies.js";
import { nameObstacle, newTypeName, type Placement } from "../../src/rewrite/new-type.js";
import { declarationKey, listsContract, type Candidate, type Design } from "./design.js";
import { prepare } from "./preparation.js";
import { replaceInterface, replacementFindings } from "./replace.js";

/** Tries a base class with everything that is not excluded. */
export function attemptBase(wanted: Candidate, excluded: ReadonlySet<string>): Attempt | Outcome[] {
  const { contract, name, model } = wanted;
  const { draft, candidate, design } = prepare(wanted, excluded);
  const { plan, classes } = design;
  const leftBehind = blockedOutcomes(contract, plan);
  if (plan.moves.length === 0) {
    const why = `No member of ${contract.name} is the same in two of its ${classes.length} classes.`;
    return leftBehind.length && !wanted.replaces ? leftBehind : [nearMiss(subjectOf(contract), why)];
  }
  const taken = nameObstacle(model, placementBeside(contract, design));
  if (taken) return [refused(subjectOf(contract), taken)];
  const moved = plan.moves.filter(({ row }) => row.slot).map(({ row }) => row.name);
  return {
    checked: checkedBase(draft, candidate, design),
    findings: [
      ...(listsContract(design) ? scanFindings(model, [contract]) : []),
      ...(wanted.replaces ? replacementFindings(wanted, design) : []),
    ],
    summary: `Move ${listed(moved)} from ${listed(classes.map((type) => labelAmong(classes, type)))} to a new base class ${name}`,
    because: plan.moves.some(({ original }) => holdsState(original.member))
      ? "the shared code needs state"
      : "the classes have no base class yet",
    covers: { members: moved },
    leftBehind,
    blame: (finding) => blame(wanted, design, finding),
  };
}

function labelAmong(classes: readonly SourceType[], type: SourceType): string {
  const hasNamesake = classes.some((other) => other !== type && other.name === type.name);
  return hasNamesake && type.container ? `${type.container.name}.${type.name}` : type.name;
}

function placementBeside(beside: SourceType, { destination, plan }: Design): Placement {
  return {
    beside,
    name: destination.name,
    arity: destination.typeParameters.length,
    settingsOf: plan.moves[0]?.original.member.owner.nameNode,
  };
}

/**
 * The base goes beside the interface. It goes beside the classes when only their project can compile the shared code,
 * or when they are all test doubles.
 */
function checkedBase(draft: Draft, candidate: Candidate, design: Design): Checked {
  const { contract, model } = candidate;
  const checkBeside = (type: SourceType): Checked =>
    check(writeBase(draft, candidate, design, placementBeside(type, design)));
  const host = hostOf(candidate, design);
  if (!host || nameObstacle(model, placementBeside(host, design))) return checkBeside(contract);
  const isForTests = design.classes.every(isTestCode) && !isTestCode(contract);
  const first = checkBeside(isForTests ? host : contract);
  const second = first.findings.length > 0 ? checkBeside(isForTests ? contract : host) : first;
  return second.findings.length < first.findings.length ? second : first;
}

/** A class in another project than the interface, beside which all the classes could see their base. */
function hostOf({ contract, replaces }: Candidate, { classes }: Design): SourceType | undefined {
  if (replaces || contract.container?.allTypeParameters.length) return undefined;
  const projects = unique(classes.map(({ project }) => project));
  const depth = ({ qualifiedName }: SourceType): number => qualifiedName.split(".").length;
  const isSeenByAll = (type: SourceType): boolean =>
    classes.every(({ node }) => isTypeAlwaysCompiled(type, node));
  const host = classes
    .toSorted(
      (one, other) => Number(isSeenByAll(other)) - Number(isSeenByAll(one)) || depth(one) - depth(other),
    )
    .find(({ project }) => projects.every((each) => each === project || each.references.has(project)));
  return host?.project === contract.project ? undefined : host;
}

function writeBase(
  draft: Draft,
  { contract, model, replaces }: Candidate,
  design: Design,
  placement: Placement,
): Draft {
  const { table, base, classes, interfaces, provided } = design;
  const lifted = liftEdits(table, design.plan.moves, design.destination);
  const declarations = design.declared.flatMap((row) => declareAbstract(table, row, !replaces) ?? []);
  const name = newTypeName(placement);
  const derived = draft.apply([
    ...addBase(model, {
      placement,
      classes,
      typeParameters: base.typeParameters,
      supertypes: interfaces,
      members: [...declarations.map(({ member }) => member), ...lifted.members],
      standsFor: replaces ? contract.nameNode : undefined,
      access: replaces ? contract.access : undefined,
      summary: replaces
        ? "The code that its subclasses share."
        : `The code that implementations of <see cref="${crefOf(contract)}"/> share.`,
    }),
    ...lifted.edits,
    ...declarations.flatMap(({ edits }) => edits),
    ...classes.flatMap((type) =>
      deriveFromBase(table, base, type, {
        name,
        interfaces,
        provided,
        arguments: lifted.primaryArguments.get(type),
      }),
    ),
  ]);
  return replaces ? replaceInterface(derived, contract, name) : derived;
}

/** A body is given up before its declaration, and a member before a whole class. */
function blame({ contract, replaces }: Candidate, design: Design, finding: Finding): Part | undefined {
  const row = blamedRow([...design.plan.moves.map((move) => move.row), ...design.declared], finding.members);
  const key = row && (design.declared.includes(row) ? declarationKey(row) : row.key);
  if (row && key)
    return replaces && key !== row.key
      ? undefined
      : { key, subject: { ...subjectOf(contract), member: row.name } };
  const type = design.classes.find(({ key }) => finding.types.some((each) => each.key === key));
  return type && !replaces && design.classes.length > 2
    ? { key: type.key, subject: subjectOf(type) }
    : undefined;
}
