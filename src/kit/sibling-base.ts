import type { Outcome, Request } from "./codemod.js";
import { listed, nearMiss, refused, subjectOf, tooSmall } from "./outcomes.js";
import { isSubtype, likelyBase, supertypeSymbols } from "../model/hierarchy/hierarchy.js";
import type { Model } from "../model/model.js";
import { obstacle } from "../model/obstacle.js";
import { isSourceType, type SourceType, type Type, type TypeParameter } from "../model/symbols/symbols.js";
import { typeLabel, UNKNOWN } from "../model/symbols/types.js";
import { changeBase } from "../edit/generate/base-list.js";
import { check } from "../check/check.js";
import { blaming, type Objection } from "../check/faults.js";
import { UNREAD_CODE } from "../check/reasons.js";
import { Draft } from "../edit/draft.js";
import type { Planned } from "../moves/pull-up/construction/captured-parameters.js";
import type { Destination } from "../moves/pull-up/movability.js";
import { addBase, scanFindings } from "../moves/pull-up/new-base.js";
import type { PullUpPlan } from "../moves/pull-up/plan.js";
import { Table } from "../moves/pull-up/rows.js";
import { genericsOf, neededParameters } from "../moves/pull-up/sibling-generics.js";
import { crefFrom, nameObstacle, newTypeName } from "../edit/generate/new-type.js";
import { nameCode, typeCode } from "../edit/generate/type-code.js";
import { planPrepared } from "../moves/pull-up/shared-fields.js";
import { sharingEdits } from "../moves/similar/edits.js";
import { paysForAClass } from "../moves/similar/price.js";
import { mergedArgument, withMergedParameters } from "../moves/similar/generics.js";
import { planSharing, reportSharing } from "./similar.js";
import { repeatedLines } from "./pull-up.js";
import { proposeMost } from "./propose.js";
import { isChosen } from "./targets.js";
import { locate } from "./placement.js";
import { freeBaseName } from "../moves/pull-up/base-name.js";
import type { Node } from "../syntax/tree/types.js";
import { screenedOut } from "./screening.js";

/** A new abstract class between some classes and the base that they have, if any. */
export interface SiblingBase {
  readonly classes: readonly [SourceType, ...SourceType[]];
  /** If not given, it is named for the classes. */
  readonly name: string | undefined;
  /** What the outcomes are about. */
  readonly target: SourceType;
  /** For classes that no one named: whether the declarations that can move make a base worth having. */
  isWorthIt?(classes: readonly SourceType[], shared: readonly Node[]): boolean;
}

interface Design extends Planned {
  readonly classes: readonly SourceType[];
  readonly generics: ReturnType<typeof genericsOf>;
  readonly destination: Extract<Destination, { kind: "new" }>;
}

function designIn(
  draft: Draft,
  request: Request,
  wanted: SiblingBase & { readonly name: string },
  excluded: ReadonlySet<string>,
): Design {
  const { name } = wanted;
  const { model } = draft;
  const classes = wanted.classes.map((type) => model.typeByKey(type.key) ?? type);
  const generics = genericsOf(classes);
  const table = new Table(model, generics.sources);
  const roots = table.commonRows(classes.length, (member) => isChosen(request, member));
  const base = generics.base?.kind === "named" ? generics.base : undefined;
  // The base goes where every class can see it: beside one of them, or else beside what they all derive from.
  const isSeenByAll = ({ project }: SourceType): boolean =>
    classes.every((each) => each.project === project || each.project.references.has(project));
  const common = supertypeSymbols(classes[0])
    .filter(isSourceType)
    .filter((above) => classes.every((each) => isSubtype(each, above)));
  const beside = [...classes, ...common].reduce((best, each) =>
    !isSeenByAll(best) && isSeenByAll(each) ? each : best,
  );
  const destination = { kind: "new", name, beside, typeParameters: generics.parameters, base } as const;
  const goal = {
    destination,
    roots,
    quorum: classes.length,
    allowsVirtual: () => false,
    isDeclared: () => false,
    excluded,
  };
  const shared = planSharing(request, table, goal, { ...generics, canGrow: true });
  return { draft, ...shared, classes, generics, destination };
}

/** What a new base for some classes would hold, if the check finds no fault. */
export function planSiblingBase(model: Model, request: Request, classes: SiblingBase["classes"]): PullUpPlan {
  const [target] = classes;
  const wanted = { classes, target, name: `${target.name}Base` };
  return planPrepared(Draft.of(model), (draft) => designIn(draft, request, wanted, new Set())).plan;
}

/** Moves what all the classes share to their new base. */
export function proposeSiblingBase(original: Model, request: Request, wanted: SiblingBase): Outcome[] {
  const { target } = wanted;
  const found = wanted.name ?? freeBaseName(original, wanted.classes);
  const name = found ?? standInFor(wanted.classes[0]);
  const subject = subjectOf(target);
  return proposeMost(request, subject, (excluded) => {
    const design = planPrepared(Draft.of(original), (each) =>
      designIn(each, request, { ...wanted, name }, excluded),
    );
    const { draft, table, plan, classes, generics, destination } = design;
    const { model } = draft;
    const { beside, base } = destination;
    const { withSteps, ...report } = reportSharing(request, target, design);
    const { leftBehind } = report;
    const names = listed(classes.map((type) => type.name));
    if (plan.moves.length === 0)
      return leftBehind.length ? leftBehind : [nearMiss(subject, `${names} share no member that can move.`)];
    const shared = plan.moves.map(({ original }) => original.member.node);
    if (wanted.isWorthIt && !(wanted.isWorthIt(classes, shared) && paysForAClass(plan)))
      return [nearMiss(subject, `${names} share too little for a base.`)];
    const small = tooSmall(request, subject, repeatedLines(plan));
    if (small) return [small];
    const typeParameters = withMergedParameters(plan, neededParameters(model, generics, plan.moves), name);
    const atTopLevel = classes.some(({ container }) => container !== beside.container);
    const settingsOf = plan.moves[0]?.original.member.owner.nameNode;
    const usual = { beside, name, arity: typeParameters.length, comesFirst: true, atTopLevel, settingsOf };
    const placement = locate(model, request, usual, classes);
    const taken = nameObstacle(model, placement);
    if (taken) return [refused(subject, taken)];
    const pulledUp = sharingEdits(table, plan, destination);
    const summary = `The base of ${crefFrom(placement, beside)} and the classes like it.`;
    const derivations = classes.flatMap((type) => {
      const args = typeParameters.map((parameter) => typeCode(argumentFor(design, type, parameter)));
      return changeBase(
        model,
        type,
        nameCode(newTypeName(placement), args),
        pulledUp.primaryArguments.get(type),
      );
    });
    const supertypes = generics.base ? [generics.base] : [];
    const declaration = addBase(model, {
      placement,
      classes,
      typeParameters,
      supertypes,
      members: pulledUp.members,
      summary,
    });
    const members = plan.moves.map(({ row }) => row.name);
    const above = base ? [base.symbol, ...supertypeSymbols(base.symbol)].filter(isSourceType) : [];
    const written = draft.apply([...declaration, ...pulledUp.edits, ...derivations]);
    const covers = { members, types: classes };
    const asksFor = found ? report.asksFor : "name";
    const about = { subject, covers, asksFor, differences: report.differences };
    const unwanted = screenedOut(request, written, about, excluded);
    if (unwanted) return [unwanted];
    return {
      ...report,
      checked: check(written),
      findings: [...report.findings, ...scanFindings(model, above), ...unreadBaseFindings(classes)],
      summary: `Move ${listed(members)} from ${names} to a new base class ${name}${withSteps}`,
      covers,
      asksFor,
    };
  });
}

function standInFor({ name }: SourceType): string {
  return name.endsWith("Base") ? `Common${name}` : `${name}Base`;
}

function argumentFor({ plan, generics }: Design, type: SourceType, parameter: TypeParameter): Type {
  const own = generics.parameters.find(({ name }) => name === parameter.name);
  return (own ? generics.argumentFor(type, own) : mergedArgument(plan, type, parameter)) ?? UNKNOWN;
}

/** An unread base may have abstract members, constraints and constructors that its subclasses do not show. */
function unreadBaseFindings(classes: readonly SourceType[]): Objection[] {
  const type = classes.find((each) => likelyBase(each)?.kind === "unread");
  if (!type?.base) return [];
  const message = `${typeLabel(type.base)} was not read, so what it asks of a subclass is not known.`;
  return [blaming(obstacle(UNREAD_CODE, type.nameNode, message))];
}
