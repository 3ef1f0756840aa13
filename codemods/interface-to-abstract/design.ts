import type { Request } from "../../src/kit/codemod.js";
import { analyzerWarns } from "../../src/model/analyzers.js";
import { groupBy } from "../../src/base/collections.js";
import { interfaceSlots } from "../../src/model/hierarchy/dispatch.js";
import type { Model } from "../../src/model/model.js";
import type { PlacedMember } from "../../src/model/sameness.js";
import {
  isStatic,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../src/model/symbols/symbols.js";
import { isNamed, UNKNOWN, type Substitution } from "../../src/model/symbols/types.js";
import { interfaceBase, interfaceTable, type InterfaceBase } from "../../src/moves/pull-up/interface-base.js";
import { isDeclarable, listedInterfaces, unwrittenSlots } from "../../src/moves/pull-up/interface-members.js";
import type { Destination } from "../../src/moves/pull-up/movability.js";
import { type PullUpGoal, type PullUpPlan } from "../../src/moves/pull-up/plan.js";
import { type Row, type Table, isTypical, MANY_CLASSES } from "../../src/moves/pull-up/rows.js";
import { isMergePlan } from "../../src/moves/similar/edits.js";
import { mergedArgument, withMergedParameters } from "../../src/moves/similar/generics.js";
import { likeliestGroup } from "../../src/moves/similar/likeness.js";
import { declarationKey } from "../../src/moves/similar/plan.js";
import { planSharing } from "../../src/kit/similar.js";
import { isChosen } from "../../src/kit/targets.js";
import { isBareStorage, isExplicit, isStorage, movesTypedCode } from "./skeleton.js";
import { memoize } from "../../src/base/memoize.js";

export interface Candidate {
  readonly model: Model;
  readonly request: Request;
  readonly iface: SourceType;
  /** The implementers that can take a base class. */
  readonly classes: readonly SourceType[];
  readonly name: string;
  readonly replaces: boolean;
  /** Whether the classes repeat nothing, and the base is wanted for its declarations. */
  readonly isSkeleton: boolean;
}

/** What a base class for some of a candidate's classes would hold. */
export interface Design {
  readonly classes: readonly SourceType[];
  readonly base: InterfaceBase;
  readonly table: Table;
  readonly destination: Extract<Destination, { kind: "new" }>;
  readonly plan: PullUpPlan;
  /** The rows that become abstract. */
  readonly declared: readonly Row[];
  /** The rows of a skeleton that become auto-properties, though their types differ from class to class. */
  readonly stored: readonly Row[];
  /** The slots that no class has written. */
  readonly unwritten: readonly BoundMember[];
  /** The members that go up or become overrides. */
  readonly provided: ReadonlySet<SourceMember>;
  readonly interfaces: readonly NamedType[];
}

/** About how many lines a design saves. Where that ties, the interface with more members is the better base. */
export function worthOf({ plan, base }: Design): number {
  const lines = plan.moves.map(
    ({ original, sharers }) => original.member.node.text.split("\n").length * (sharers.length - 1),
  );
  return lines.length
    ? (isMergePlan(plan) ? plan.saving : lines.reduce((sum, each) => sum + each)) +
        interfaceSlots(base.iface).length / 1000
    : 0;
}

export function listsInterface({ interfaces, base }: Design): boolean {
  return interfaces.includes(base.iface);
}

/** How many smaller sets of classes are tried where the first gains nothing. */
const MOST_GROUPS = 3;

/** A base for all the classes, unless leaving some out lets it implement the interface, or hold much more. */
export function bestDesign(candidate: Candidate, excluded: ReadonlySet<string>): Design {
  const whole = design(
    candidate,
    candidate.classes.filter(({ key }) => !excluded.has(key)),
    excluded,
  );
  if (candidate.replaces) return whole;
  const without = (from: Design, misfits: (type: SourceType) => boolean): Design => {
    const rest = from.classes.filter((type) => !misfits(type));
    return rest.length < (candidate.isSkeleton ? 1 : 2) || rest.length === from.classes.length
      ? from
      : design(candidate, rest, excluded);
  };
  if (candidate.isSkeleton) {
    const misfits = listsInterface(whole) ? new Set() : misfitsOf(whole);
    return without(whole, (type) => misfits.has(type));
  }
  let few = whole;
  for (const kin of kinGroups(whole).slice(0, MOST_GROUPS)) {
    few = without(whole, (type) => !kin.has(type));
    if (worthOf(few) > 0) break;
  }
  const isThinlyShared =
    whole.classes.length >= MANY_CLASSES && sharersOf(whole).size * 2 < whole.classes.length;
  const chosen = worthOf(few) > worthOf(whole) * 2 || (isThinlyShared && worthOf(few) > 0) ? few : whole;
  const misfits = listsInterface(chosen) ? new Set() : misfitsOf(chosen);
  const fitting = without(chosen, (type) => misfits.has(type));
  return listsInterface(fitting) && worthOf(fitting) * 2 > worthOf(chosen) ? fitting : chosen;
}

/** The design before any check has excluded a part. */
export const firstDesign = memoize((candidate: Candidate): Design => bestDesign(candidate, new Set()));

function sharersOf({ plan }: Design): Set<SourceType> {
  return new Set(plan.moves.flatMap(({ sharers }) => sharers.map(({ member }) => member.owner)));
}

/** The classes that share each member, most repeated text first, whether or not it can move with the others there. */
function kinGroups({ table, plan }: Design): Set<SourceType>[] {
  const groups = table.slotRows.flatMap((row) => [
    table.variantsOf(row)[0] ?? [],
    ...(isMergePlan(plan) ? [likeliestGroup(row.entries)] : []),
  ]);
  const weight = (group: readonly PlacedMember[]): number =>
    (group.length - 1) * (group[0]?.member.node.text.length ?? 0);
  return groups
    .filter((group) => group.length > 1)
    .sort((one, other) => weight(other) - weight(one))
    .map((group) => new Set(group.map(({ member }) => member.owner)));
}

/** The classes whose form of some member, unlike that of most, could not override a declaration. */
function misfitsOf({ table, classes, provided }: Design): Set<SourceType> {
  const formOf = (member: SourceMember): string =>
    member.accessors.map(({ kind, access }) => kind + access).join();
  const open = table.slotRows.filter(
    (row) =>
      !isDeclarable(table, row) &&
      row.entries.some(({ member }) => !provided.has(member) && !member.explicitInterface),
  );
  return new Set(
    open.flatMap((row) => {
      const forms = [...groupBy(row.entries, ({ member }) => formOf(member)).values()];
      // Of forms that are as common, the one with the fewest accessors asks least of a new class.
      const weight = (form: readonly PlacedMember[]): number =>
        form.length - (form[0]?.member.accessors.length ?? 0) / 10;
      const usual = forms
        .reduce((most, each) => (weight(each) > weight(most) ? each : most))
        .map(({ member }) => member.owner);
      return classes.filter((type) => !usual.includes(type));
    }),
  );
}

function design(
  { model, request, iface, name, replaces, isSkeleton }: Candidate,
  classes: readonly SourceType[],
  excluded: ReadonlySet<string>,
): Design {
  // A member's code may need the type arguments that its class gives. Declarations serve any.
  const isOpen = isSkeleton && request.members.length === 0 && !movesTypedCode(model, iface, classes);
  const base = interfaceBase(model, iface, classes, replaces || isOpen);
  const table = interfaceTable(model, base);
  const destination = { kind: "new", name, beside: iface, typeParameters: base.typeParameters } as const;
  // A base that implements IDisposable would owe the whole dispose pattern, so there the classes go on doing it.
  const staysBelow = ({ slot }: Row): boolean =>
    isNamed(slot?.owner, "System.IDisposable") && analyzerWarns(model, iface.node.file, "CA1063");
  const canDeclare = (row: Row): boolean =>
    isDeclarable(table, row) && !staysBelow(row) && !excluded.has(declarationKey(row));
  const quorum = isSkeleton ? Math.max(1, classes.length) : 2;

  const isAsked = (row: Row): boolean =>
    isSkeleton
      ? request.members.includes(row.name) || isStorage(table, row) || isExplicit(row)
      : isChosen(request, row.name);
  const isWanted = (row: Row): boolean =>
    isAsked(row) &&
    row.entries.length >= quorum &&
    !row.entries.some(({ member }) => isStatic(member) || request.ignores(member.node));
  const goal: PullUpGoal = {
    destination,
    roots: table.slotRows.filter((row) => isWanted(row) && !staysBelow(row)),
    quorum,
    allowsVirtual: (row) => request.members.length > 0 || isTypical(table, row),
    isDeclared: canDeclare,
    excluded,
  };
  const argumentFor = (type: SourceType, parameter: TypeParameter): Type =>
    base.argumentsOf(type).get(parameter) ?? UNKNOWN;
  const parameters = iface.allTypeParameters.filter(({ name }) =>
    base.typeParameters.some((own) => own.name === name),
  );
  const shared = planSharing(request, table, goal, { parameters, argumentFor, canGrow: !replaces });
  const { plan } = shared;
  const typeParameters = withMergedParameters(plan, base.typeParameters, name);
  const argumentsOf = (type: SourceType): Substitution =>
    new Map([
      ...base.argumentsOf(type),
      ...typeParameters
        .slice(base.typeParameters.length)
        .map((each) => [each, mergedArgument(plan, type, each) ?? UNKNOWN] as const),
    ]);
  const moved = plan.moves.flatMap(({ sharers, overriders }) =>
    [...sharers, ...overriders].map(({ member }) => member),
  );
  const staying = table.slotRows.filter((row) => !plan.moves.some((move) => move.row === row));
  const stored = staying.filter((row) => isSkeleton && !excluded.has(row.key) && isBareStorage(table, row));
  const declarable = staying.filter((row) => canDeclare(row) && !stored.includes(row));
  const unwritten = unwrittenSlots(base);
  const withAll = (rows: readonly Row[]): Set<SourceMember> =>
    new Set([
      ...moved,
      ...[...rows, ...stored].flatMap(({ entries }) => entries.map(({ member }) => member)),
    ]);
  const interfacesWith = (rows: readonly Row[]): NamedType[] =>
    listedInterfaces(base, withAll(rows), unwritten);
  // A base that cannot implement the interface declares only what its own code calls.
  const declared = interfacesWith(declarable).includes(base.iface)
    ? declarable
    : declarable.filter((row) => plan.called.has(row));
  return {
    classes,
    base: { ...base, typeParameters, argumentsOf },
    table: shared.table,
    destination: { ...destination, typeParameters },
    plan,
    declared,
    stored,
    unwritten,
    provided: withAll(declared),
    interfaces: interfacesWith(declared),
  };
}
