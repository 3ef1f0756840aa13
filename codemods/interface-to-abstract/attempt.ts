import type { Outcome } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf, tooSmall } from "../../src/kit/outcomes.js";
import { isTypeAlwaysCompiled } from "../../src/model/binding/variants.js";
import { unique } from "../../src/base/collections.js";
import { holdsState } from "../../src/model/symbols/member-syntax.js";
import {
  isAbstract,
  isStatic,
  type Access,
  type BoundMember,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { check, type Checked } from "../../src/check/check.js";
import type { Objection } from "../../src/check/faults.js";
import { Draft } from "../../src/edit/draft.js";
import {
  declareAbstract,
  deriveFromBase,
  hasOwnDefault,
  isDeclarable,
} from "../../src/moves/pull-up/interface-members.js";
import { addBase, scanFindings } from "../../src/moves/pull-up/new-base.js";
import { blamedRow, isTestCode, type Row } from "../../src/moves/pull-up/rows.js";
import {
  crefFrom,
  nameObstacle,
  neighbourOf,
  newTypeName,
  type Placement,
} from "../../src/edit/generate/new-type.js";
import { listsInterface, type Candidate, type Design, bestDesign, firstDesign } from "./design.js";
import { sharingEdits } from "../../src/moves/similar/edits.js";
import { declarationKey } from "../../src/moves/similar/plan.js";
import { repeatedLines } from "../../src/kit/pull-up.js";
import { reportSharing } from "../../src/kit/similar.js";
import { replaceInterface, replacementFindings } from "./replace.js";
import type { Attempt, Part } from "../../src/kit/propose.js";
import { implementersOf, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import { asDeclared, symbolOf } from "../../src/model/symbols/types.js";
import type { Edit } from "../../src/edit/edits.js";
import { makePublic } from "../../src/moves/interfaces/explicit.js";
import type { Planned } from "../../src/moves/pull-up/construction/captured-parameters.js";
import { planPrepared } from "../../src/moves/pull-up/shared-fields.js";
import { effectiveAccess } from "../../src/model/symbols/access.js";
import { implementedBy, interfaceSlots, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { isChosen } from "../../src/kit/targets.js";
import { locate } from "../../src/kit/placement.js";
import { rivalOf } from "../../src/model/hierarchy/slots.js";
import { skeletonEdits } from "./skeleton.js";
import { rowsMoved } from "../../src/moves/pull-up/plan.js";
import { screenedOut } from "../../src/kit/screening.js";

/** Tries a base class with everything that is not excluded. */
export function attemptBase(wanted: Candidate, excluded: ReadonlySet<string>): Attempt | Outcome[] {
  const { iface, name, model } = wanted;
  const prepared = prepare(wanted, excluded);
  const { draft, candidate, design } = prepared;
  const { plan, classes } = design;
  const { withSteps, ...report } = reportSharing(wanted.request, iface, prepared);
  const { leftBehind } = report;
  if (wanted.isSkeleton && !listsInterface(design))
    return [...leftBehind, nearMiss(subjectOf(iface), whyUndeclarable(design))];
  const isAskedToMove = wanted.request.members.length > 0;
  if (wanted.isSkeleton && isAskedToMove && !plan.moves.some(({ row }) => isChosen(wanted.request, row.name)))
    return leftBehind;
  if (plan.moves.length === 0 && !wanted.isSkeleton) {
    const why = `No member of ${iface.name} is the same in two of its ${classes.length} classes.`;
    return leftBehind.length && !wanted.replaces ? leftBehind : [nearMiss(subjectOf(iface), why)];
  }
  const small = tooSmall(wanted.request, subjectOf(iface), repeatedLines(plan));
  if (small) return [small];
  const taken = nameObstacle(model, placementBeside(candidate, iface, design));
  if (taken) return [refused(subjectOf(iface), taken)];
  const names = listed(classes.map((type) => labelAmong(classes, type)));
  const moved = plan.moves.filter(({ row }) => row.slot).map(({ row }) => row.name);
  const about = { subject: subjectOf(iface), covers: { members: moved }, differences: report.differences };
  const unwanted =
    wanted.request.scan &&
    screenedOut(
      wanted.request,
      writeBase(draft, candidate, design, placementBeside(candidate, iface, design)),
      about,
      excluded,
    );
  if (unwanted) return [unwanted];
  return {
    ...report,
    checked: checkedBase(draft, candidate, design),
    findings: [
      ...report.findings,
      ...(listsInterface(design) ? scanFindings(model, [iface]) : []),
      ...(wanted.replaces ? replacementFindings(wanted, design) : []),
    ],
    summary: moved.length
      ? `Move ${listed(moved)} from ${names} to a new base class ${name}${withSteps}`
      : `Add a base class ${name} for ${names || iface.name}`,
    because: plan.moves.some(({ original }) => holdsState(original.member))
      ? "the shared code needs state"
      : "the classes have no base class yet",
    covers: about.covers,
    blame: (finding) => blame(wanted, design, finding, report.blame(finding)),
  };
}

function whyUndeclarable({ base, table, provided, unwritten }: Design): string {
  const isCovered = (row: Row): boolean =>
    isDeclarable(table, row) || row.entries.some(({ member }) => provided.has(member));
  const covered = [...unwritten, ...table.slotRows.filter(isCovered).flatMap(({ slot }) => slot ?? [])];
  const isOpen = (slot: BoundMember): boolean =>
    !hasOwnDefault(base, slot) && !covered.some((each) => sameShape(each, slot));
  const open = interfaceSlots(base.iface).filter(isOpen);
  const names = listed(open.map(({ member }) => member.name));
  if (open.some(({ member }) => isStatic(member)))
    return `A class cannot declare ${names} static and abstract (CS0112).`;
  return `A base class cannot declare ${names || "every member"} of ${base.iface.symbol.name} so that each class overrides it.`;
}

function labelAmong(classes: readonly SourceType[], type: SourceType): string {
  const hasNamesake = classes.some((other) => other !== type && other.name === type.name);
  return hasNamesake && type.container ? `${type.container.name}.${type.name}` : type.name;
}

/** A class that replaces its interface takes the place of that. */
function placementBeside(
  { model, request, replaces }: Candidate,
  beside: SourceType,
  { destination, plan, classes }: Design,
): Placement {
  const placement = {
    beside,
    name: destination.name,
    arity: destination.typeParameters.length,
    settingsOf: plan.moves[0]?.original.member.owner.nameNode,
  };
  return locate(model, request, placement, replaces ? [] : classes);
}

/**
 * For classes of several projects the base goes beside the interface. It goes beside a class when only their projects
 * can compile the shared code, or when they are all test doubles.
 */
function checkedBase(draft: Draft, candidate: Candidate, design: Design): Checked {
  const { iface, model } = candidate;
  const checkBeside = (type: SourceType): Checked =>
    check(writeBase(draft, candidate, design, placementBeside(candidate, type, design)));
  const host = hostOf(candidate, design);
  const isLocated = !!placementBeside(candidate, iface, design).location;
  if (!host || isLocated || nameObstacle(model, placementBeside(candidate, host, design)))
    return checkBeside(iface);
  const isForTests = design.classes.every(isTestCode) && !isTestCode(iface);
  const first = checkBeside(isForTests ? host : iface);
  const second = first.findings.length > 0 ? checkBeside(isForTests ? iface : host) : first;
  return second.findings.length < first.findings.length ? second : first;
}

/** A class in another project than the interface, beside which all the classes could see their base. */
function hostOf({ iface, replaces }: Candidate, { classes }: Design): SourceType | undefined {
  if (replaces || iface.container?.allTypeParameters.length) return undefined;
  const projects = unique(classes.map(({ project }) => project));
  const depth = ({ qualifiedName }: SourceType): number => qualifiedName.split(".").length;
  const isSeenByAll = (type: SourceType): boolean =>
    classes.every(({ node }) => isTypeAlwaysCompiled(type, node));
  const host = classes
    .toSorted(
      (one, other) => Number(isSeenByAll(other)) - Number(isSeenByAll(one)) || depth(one) - depth(other),
    )
    .find(({ project }) => projects.every((each) => each === project || each.references.has(project)));
  return host?.project === iface.project ? undefined : host;
}

function writeBase(
  draft: Draft,
  { iface, model, replaces, isSkeleton }: Candidate,
  design: Design,
  placement: Placement,
): Draft {
  const { table, base, classes, interfaces, provided } = design;
  const pulledUp = sharingEdits(table, design.plan, design.destination);
  const declarations = design.declared.flatMap((row) => declareAbstract(table, row, !replaces) ?? []);
  const name = newTypeName(placement);
  const skeleton = skeletonEdits(design, placement.settingsOf ?? placement.beside.node);
  const derived = draft.apply([
    ...addBase(model, {
      placement,
      classes,
      typeParameters: base.typeParameters,
      supertypes: interfaces,
      members: [...skeleton.members, ...declarations.map(({ member }) => member), ...pulledUp.members],
      standsFor: replaces ? iface.nameNode : undefined,
      access:
        replaces || (isSkeleton && design.plan.moves.length === 0) ? accessLike(iface, placement) : undefined,
      summary: replaces
        ? "The code that its subclasses share."
        : `The code that implementations of ${crefFrom(placement, iface)} share.`,
    }),
    ...pulledUp.edits,
    ...skeleton.edits,
    ...declarations.flatMap(({ edits }) => edits),
    ...classes.flatMap((type) =>
      deriveFromBase(table, base, type, {
        name,
        interfaces,
        provided,
        arguments: pulledUp.primaryArguments.get(type),
      }),
    ),
  ]);
  return replaces ? replaceInterface(derived, iface, name) : derived;
}

function accessLike(iface: SourceType, placement: Placement): Access {
  if (neighbourOf(placement) === iface) return iface.access;
  return effectiveAccess(iface) === "public" ? "public" : "internal";
}

/** A body is given up before its declaration, and a member before a whole class. */
function blame(
  { iface, replaces }: Candidate,
  design: Design,
  finding: Objection,
  inMerge: Part | undefined,
): Part | undefined {
  const row = blamedRow([...rowsMoved(design.plan), ...design.stored, ...design.declared], finding.members);
  const key = row && (design.declared.includes(row) ? declarationKey(row) : row.key);
  if (row && key)
    return replaces && key !== row.key
      ? undefined
      : { key, subject: { ...subjectOf(iface), member: row.name } };
  if (inMerge) return inMerge;
  const type = design.classes.find(({ key }) => finding.types.some((each) => each.key === key));
  return type && !replaces && design.classes.length > 2
    ? { key: type.key, subject: subjectOf(type) }
    : undefined;
}

/** A candidate in the model of a draft that has made it ready, and the best base for it there. */
interface Prepared extends Planned {
  readonly candidate: Candidate;
  readonly design: Design;
}

export function prepare(wanted: Candidate, excluded: ReadonlySet<string>): Prepared {
  const planIn = (draft: Draft): Prepared => {
    const { model } = draft;
    const find = (type: SourceType): SourceType => model.typeByKey(type.key) ?? type;
    const candidate = {
      ...wanted,
      model,
      iface: find(wanted.iface),
      classes: wanted.classes.map(find),
    };
    const isFirst = model === wanted.model && excluded.size === 0;
    const design = isFirst ? firstDesign(wanted) : bestDesign(candidate, excluded);
    return { draft, candidate, design, table: design.table, plan: design.plan };
  };
  const start = Draft.of(wanted.model);
  return planPrepared(
    wanted.replaces || wanted.isSkeleton ? start.apply(publishExplicitMembers(wanted)) : start,
    planIn,
  );
}

/** An explicit implementation can override nothing, and may have no interface left to name, so it becomes public first. */
function publishExplicitMembers({ model, iface, classes, replaces }: Candidate): Edit[] {
  const isOwed = (member: SourceMember): boolean =>
    replaces
      ? symbolOf(member.explicitInterface) === iface
      : implementedBy(member).some((slot) => isAbstract(slot.member) && isSubtype(iface, slot.member.owner));
  return (replaces ? implementersOf(model, iface) : classes)
    .flatMap(({ members }) => members.filter((member) => member.explicitInterface && isOwed(member)))
    .filter((member) => replaces || !rivalOf(member.owner, asDeclared(member)))
    .flatMap((member) => makePublic(member));
}
