import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { listedBase, supertypeSymbols } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isRecord, isSourceType, type SourceType } from "../../src/model/symbols/symbols.js";
import { symbolOf, typeKey, typeLabel } from "../../src/model/symbols/types.js";
import { changeBase } from "../../src/edit/generate/base-list.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { UNREAD_CODE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import type { Planned } from "../../src/moves/pull-up/captured-parameters.js";
import { pullUpEdits } from "../../src/moves/pull-up/edits.js";
import type { Destination } from "../../src/moves/pull-up/movability.js";
import { addBase, scanFindings, whyNoBase } from "../../src/moves/pull-up/new-base.js";
import { planPullUp } from "../../src/moves/pull-up/plan.js";
import { PULL_UP_REASONS, MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { Table } from "../../src/moves/pull-up/rows.js";
import { genericsOf, neededParameters } from "../../src/moves/pull-up/sibling-generics.js";
import { crefFrom, NAME_TAKEN, nameObstacle, newTypeName } from "../../src/edit/generate/new-type.js";
import { nameCode, typeCode } from "../../src/edit/generate/type-code.js";
import { UserError } from "../../src/base/user-error.js";
import { example } from "./example.js";
import { PULLED_MEMBER_OPTION, blockedOutcomes, blamingMoves } from "../../src/kit/pull-up.js";
import { planPrepared } from "../../src/moves/pull-up/shared-fields.js";
import { proposeMost } from "../../src/kit/propose.js";
import { isChosen } from "../../src/kit/targets.js";
import { locate, PLACEMENT_OPTIONS } from "../../src/kit/placement.js";

const NO_COMMON_BASE = refusal(
  "no-common-base",
  "A class has one base, so a new one can go only above classes that have the same base now, or none.",
  "Share the code through an interface: see extract-interface and interface-to-default.",
);

export const extractBase: Codemod = {
  name: "extract-base",
  family: "hierarchy",
  summary: "Give some classes a new base class for what they share",
  description:
    "Adds an abstract class between the named classes and their present base, if they have one, and moves up the " +
    "members that are the same in all of them. It takes the type parameters and constraints that those need, and " +
    "passes on the old base's constructors. For one class, name the members to move.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "a class to derive from the new base",
    },
    PULLED_MEMBER_OPTION,
    { name: "name", takes: "new-name", required: true, description: "the base class" },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...PULL_UP_REASONS, ...CHECK_REASONS, MEETS_ABSTRACT_CLASS, NAME_TAKEN, NO_COMMON_BASE],
  appliesTo: (_, type) => type.kind === "class" && !type.modifiers.has("static"),

  run(model, request) {
    const [first, ...others] = request.types;
    const [name] = request.names;
    if (!first || !name) return [];
    if (others.length === 0 && request.members.length === 0) {
      throw new UserError(
        "One class shares nothing.",
        "Name a second with --type, or the members to move with --member.",
      );
    }
    const found = request.types.map((type) => obstacleToDeriving(model, type, first)).find(Boolean);
    return found
      ? request.types.map((type) => refused(subjectOf(type), found))
      : extract(model, request, first, name);
  },
};

function obstacleToDeriving(model: Model, type: SourceType, first: SourceType): Obstacle | undefined {
  const [base, wanted] = [listedBase(type), listedBase(first)];
  const refuse = (message: string): Obstacle => obstacle(NO_COMMON_BASE, type.nameNode, `${message}.`);
  const why = type.modifiers.has("static")
    ? `${type.name} is static`
    : base
      ? undefined
      : whyNoBase(model, type);
  if (why) return refuse(why);
  if (isRecord(type) !== isRecord(first))
    return refuse(`Only one of ${first.name} and ${type.name} is a record`);
  const isSame =
    symbolOf(base) === symbolOf(wanted) &&
    (base?.kind === "named" || (base && typeKey(base)) === (wanted && typeKey(wanted)));
  return isSame
    ? undefined
    : refuse(
        `${first.name} derives from ${wanted ? typeLabel(wanted) : "object"}, and ${type.name} from ${base ? typeLabel(base) : "object"}`,
      );
}

interface Design extends Planned {
  readonly classes: readonly SourceType[];
  readonly generics: ReturnType<typeof genericsOf>;
  readonly destination: Extract<Destination, { kind: "new" }>;
}

function designIn(draft: Draft, request: Request, name: string, excluded: ReadonlySet<string>): Design {
  const { model } = draft;
  const classes = request.types.map((type) => model.typeByKey(type.key) ?? type);
  const generics = genericsOf(classes);
  const table = new Table(model, generics.sources);
  const roots = table.commonRows(classes.length, (member) => isChosen(request, member));
  const base = generics.base?.kind === "named" ? generics.base : undefined;
  // The base goes where every class can see it.
  const isSeenByAll = ({ project }: SourceType): boolean =>
    classes.every((each) => each.project === project || each.project.references.has(project));
  const beside = classes.reduce((best, each) => (!isSeenByAll(best) && isSeenByAll(each) ? each : best));
  const destination = { kind: "new", name, beside, typeParameters: generics.parameters, base } as const;
  const plan = planPullUp(table, {
    destination,
    roots,
    quorum: classes.length,
    allowsVirtual: () => false,
    isDeclared: () => false,
    excluded,
  });
  return { draft, table, plan, classes, generics, destination };
}

function extract(original: Model, request: Request, first: SourceType, name: string): Outcome[] {
  const subject = subjectOf(first);
  return proposeMost(request, subject, (excluded) => {
    const { draft, table, plan, classes, generics, destination } = planPrepared(Draft.of(original), (each) =>
      designIn(each, request, name, excluded),
    );
    const { model } = draft;
    const { beside, base } = destination;
    const leftBehind = blockedOutcomes(first, plan);
    const names = listed(classes.map((type) => type.name));
    if (plan.moves.length === 0)
      return leftBehind.length ? leftBehind : [nearMiss(subject, `${names} share no member that can move.`)];
    const typeParameters = neededParameters(model, generics, plan.moves);
    const atTopLevel = classes.some(({ container }) => container !== beside.container);
    const wanted = { beside, name, arity: typeParameters.length, comesFirst: true, atTopLevel };
    const placement = locate(model, request, wanted, classes);
    const taken = nameObstacle(model, placement);
    if (taken) return [refused(subject, taken)];
    const pulledUp = pullUpEdits(table, plan.moves, destination);
    const summary = `The base of ${crefFrom(placement, beside)} and the classes like it.`;
    const derivations = classes.flatMap((type) => {
      const args = typeParameters.map((parameter) => typeCode(generics.argumentFor(type, parameter)));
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
    return {
      checked: check(draft.apply([...declaration, ...pulledUp.edits, ...derivations])),
      findings: [...scanFindings(model, above), ...unreadBaseFindings(classes)],
      summary: `Move ${listed(members)} from ${names} to a new base class ${name}`,
      covers: { members, types: classes },
      leftBehind,
      blame: blamingMoves(first, plan),
    };
  });
}

/** The constructors and abstract members of an unread base cannot be passed on, and it may be an interface. */
function unreadBaseFindings(classes: readonly SourceType[]): Objection[] {
  const type = classes.find(({ base }) => base?.kind === "unread");
  if (!type?.base) return [];
  const message = `${typeLabel(type.base)} was not read, so what it asks of a subclass is not known.`;
  return [blaming(obstacle(UNREAD_CODE, type.nameNode, message))];
}
