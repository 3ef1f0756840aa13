import { covers } from "../../model/symbols/access.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import type { PlacedMember } from "../../model/sameness.js";
import {
  isAbstract,
  isFunctionMember,
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { seenThrough, typeKey } from "../../model/symbols/types.js";
import { isFieldLikeEvent } from "../../model/symbols/member-syntax.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Code, Patch } from "../../edit/code.js";
import { canOverride } from "./overriding.js";
import { chooseOriginal, obstacleToMoving, type Destination } from "./movability.js";
import { orderObstacles } from "./construction/initializers.js";
import { raisingHelpers } from "./raisers.js";
import { canBecomeWritable, routeState, withGuardsKept, type Route } from "./construction/routes.js";
import { DEPENDS_ON_CLASS } from "./reasons.js";
import { placedShape, signatureOf, type Row, type Table } from "./rows.js";
import {
  constructorCodeOf,
  rowsUsedBy,
  statementsServed,
  type ConstructorCode,
} from "./construction/constructor-code.js";
import { codeLinesIn } from "../../syntax/code-lines.js";

const CONSTRUCTORS = ".ctor";

/** One body that goes up. */
export interface Move {
  readonly row: Row;
  /** The copy whose text is taken. */
  readonly original: PlacedMember;
  /** The copies that go, the original among them. */
  readonly sharers: readonly PlacedMember[];
  /** The members that differ, and stay to override it. */
  readonly overriders: readonly PlacedMember[];
  /** How constructors pass its value up, if they set it. */
  readonly route?: Route;
  /** The statements that go to the base's constructor, if they use it. */
  readonly constructorCode?: ConstructorCode;
  /** Why constructors cannot pass its value up, where it becomes writable so that they can go on setting it. */
  readonly unpassable?: Obstacle;
  /** The code inside the copies that stays in their classes. */
  readonly staying?: readonly Node[];
  /** For copies that are not quite the same: its result and parameters, as the destination has them. */
  readonly signature?: readonly Type[];
  /** Where its route passes only a part of its value: the parameter for that, and the value that it makes. */
  readonly parameter?: { readonly name: string; readonly type: Type; store(parameter: string): Code };
  /** Changes to the text that goes up. */
  readonly patches?: readonly Patch[];
  /** It need not be virtual, even where the copies or the declaration that it replaces were. */
  readonly isFinal?: boolean;
}

export interface PullUpGoal {
  readonly destination: Destination;
  /** The rows to move if they can. What they need goes along. */
  readonly roots: readonly Row[];
  /** How many classes must have the same member. */
  readonly quorum: number;
  /** The one class whose members go up, whether or not its siblings have them. */
  readonly from?: SourceType;
  /** Whether a root that only some classes share may become virtual. */
  allowsVirtual(row: Row): boolean;
  /** Whether moved code can call a row that stays, because the destination declares or will declare it. */
  isDeclared(row: Row): boolean;
  /** How the copies in a row are made one, where they are not the same. Given only when near-copies may move. */
  mergeOf?(row: Row): Pick<Move, "original" | "staying" | "signature"> | undefined;
  /** The keys of the rows that must stay. */
  readonly excluded: ReadonlySet<string>;
}

export interface PullUpPlan {
  readonly roots: readonly Row[];
  /** In the order of the text. */
  readonly moves: readonly Move[];
  /** Rows that stay, and that moved code calls through a declaration. */
  readonly called: ReadonlySet<Row>;
  /** Roots that are the same in enough classes, and still cannot move. */
  readonly blocked: readonly (Stop & { readonly row: Row; readonly obstacle: Obstacle })[];
}

/** Why a row stays. There is nothing to say of one that is simply not the same. */
interface Stop {
  readonly obstacle?: Obstacle;
  /** Whether it reads the same in each class, and uses a member that does not. */
  readonly differs?: boolean;
}

/** Works out which members can go up. One that cannot stops those that need it, and no others. */
export function planPullUp(table: Table, goal: PullUpGoal): PullUpPlan {
  const plain = planWith(table, goal, undefined);
  const mayShareCode =
    !goal.from && !goal.excluded.has(CONSTRUCTORS) && plain.moves.length + plain.blocked.length > 0;
  let code = mayShareCode ? constructorCodeOf(table, goal) : undefined;
  while (code) {
    const plan = planWith(table, goal, code);
    const count = statementsServed(table, code, plan);
    const isWhole = count === code[0]?.statements.length;
    if (isWhole)
      return plan.moves.some((move) => move.constructorCode) && keepsAll(plan, plain) ? plan : plain;
    code = constructorCodeOf(table, goal, count);
  }
  return plain;
}

function keepsAll(plan: PullUpPlan, { moves }: PullUpPlan): boolean {
  return moves.every(({ row }) => plan.moves.some((move) => move.row === row));
}

/** The rows that a finding may be about. Constructors have one where they share code. */
export function rowsMoved({ moves }: PullUpPlan): Row[] {
  const code = moves.find((move) => move.constructorCode)?.constructorCode;
  const entries = code?.map(({ constructor }) => constructor);
  return [
    ...moves.map(({ row }) => row),
    ...(entries ? [{ key: CONSTRUCTORS, name: CONSTRUCTORS, entries }] : []),
  ];
}

function planWith(table: Table, goal: PullUpGoal, code: ConstructorCode | undefined): PullUpPlan {
  const usedByCode = code ? rowsUsedBy(table, code) : [];
  const stopped = new Map<Row, Stop>();
  const guards = new Set<Node>();
  for (;;) {
    const count = stopped.size + guards.size;
    const moves = new Map<Row, Move>();
    const called = new Set<Row>();
    const search = { table, goal, stopped, moves, called, code, usedByCode };
    for (const root of goal.roots) gather(search, root, undefined);
    if (usedByCode.some((row) => moves.has(row)))
      for (const row of usedByCode) gather(search, row, undefined);
    const ordered = [...moves.values()]
      .map((move) => withGuardsKept(table.model, move, guards))
      .sort((one, other) => positionOf(table, one) - positionOf(table, other));
    // Read-only state becomes writable only for the sake of code that uses it.
    for (const { row, unpassable } of ordered)
      if (unpassable && !isUsedByCode(table, row, ordered)) stopped.set(row, { obstacle: unpassable });
    if (stopped.size + guards.size === count)
      for (const { move, found, guard } of orderObstacles(table, ordered, goal.destination)) {
        if (guard) guards.add(guard);
        else stopped.set(move.row, { obstacle: found });
      }
    if (stopped.size + guards.size > count) continue;
    const blocked = goal.roots.flatMap((row) => {
      const { obstacle: found, differs } = stopped.get(row) ?? {};
      return found ? { row, obstacle: found, differs } : [];
    });
    return { roots: goal.roots, moves: ordered, called, blocked };
  }
}

function isUsedByCode(table: Table, row: Row, moves: readonly Move[]): boolean {
  return moves
    .filter(({ original }) => codeLinesIn(original.member.node) > 2)
    .some(({ original }) => table.needsOf(original).some((need) => table.rowOf(need) === row));
}

function positionOf(table: Table, { sharers }: Move): number {
  const first = sharers.find(({ member }) => member.owner === table.sources[0]?.type) ?? sharers[0];
  return first ? first.member.owner.members.indexOf(first.member) : 0;
}

interface Search {
  readonly table: Table;
  readonly goal: PullUpGoal;
  readonly stopped: Map<Row, Stop>;
  readonly moves: Map<Row, Move>;
  readonly called: Set<Row>;
  readonly code: ConstructorCode | undefined;
  readonly usedByCode: readonly Row[];
}

/** Adds a row and all that it needs. Any new stop makes the caller start over, so nothing is undone here. */
function gather(search: Search, row: Row, neededBy: Move | undefined): void {
  const { table, goal, stopped, moves } = search;
  if (stopped.has(row) || moves.has(row)) return;
  const move = goal.excluded.has(row.key)
    ? {}
    : moveOf(search, row, goal.roots.includes(row) ? undefined : neededBy);
  if (!("row" in move)) return void stopped.set(row, move);
  moves.set(row, move);
  for (const need of table.needsOf(move.original)) {
    const stop = satisfy(search, move, need);
    if (stop) return void stopped.set(row, stop);
  }
  // An event can be raised only where it is declared (CS0070), so the helpers that raise it go along if they can.
  for (const helper of raisingHelpers(table.model, move.original.member)) {
    const own = table.rowOf(helper);
    if (own && !own.slot) gather(search, own, move);
  }
}

function satisfy(search: Search, move: Move, need: SourceMember): Stop | undefined {
  const { table, goal, moves, stopped, called } = search;
  const row = need.kind === "constructor" ? undefined : table.rowOf(need);
  if (!row) return undefined;
  const own = { ...move.original, member: need };
  // An abstract event cannot be raised (CS0079).
  const isDeclared =
    goal.isDeclared(row) && (!!move.signature || fitsSlot(row, own)) && !isFieldLikeEvent(need);
  if (!isDeclared || goal.roots.includes(row)) gather(search, row, move);
  const moved = stopped.has(row) ? undefined : moves.get(row);
  const owners = new Set(
    [...(moved?.sharers ?? []), ...(moved?.overriders ?? [])].map(({ member }) => member.owner),
  );
  if (moved && move.sharers.every(({ member }) => owners.has(member.owner))) return undefined;
  if (isDeclared) return void called.add(row);
  if (goal.excluded.has(row.key)) return {};
  const cause = stopped.get(row);
  if (cause?.obstacle) return cause;
  const message = `${memberLabel(move.original.member)} uses ${need.name}, which ${goal.from ? "cannot move with it" : "is not the same in each class"}.`;
  return {
    obstacle: obstacle(DEPENDS_ON_CLASS, move.original.member.nameNode, message),
    differs: !goal.from,
  };
}

/** A class that closes a type parameter has a signature that the destination's does not match. */
function fitsSlot({ slot }: Row, placed: PlacedMember, signature?: readonly Type[]): boolean {
  const types = slot && signatureOf(slot.member).map((type) => seenThrough(slot.owner, type));
  return !types || types.map(typeKey).join() === (signature?.map(typeKey).join() ?? placedShape(placed));
}

function moveOf(search: Search, row: Row, neededBy: Move | undefined): Move | Stop {
  const { table, goal } = search;
  const variants = table.variantsOf(row);
  const user = goal.from ?? neededBy?.original.member.owner;
  const sharers =
    (user ? variants.find((group) => group.some(({ member }) => member.owner === user)) : variants[0]) ?? [];
  const merge = goal.mergeOf?.(row);
  const original = merge?.original ?? chooseOriginal(sharers, goal.destination);
  if (
    !original ||
    sharers.length < (goal.from ? 1 : (neededBy?.sharers.length ?? goal.quorum)) ||
    !fitsSlot(row, original, merge?.signature)
  )
    return {};
  const { member } = original;
  const others = row.entries.filter((entry) => !sharers.includes(entry));
  const isCommon = sharers.length === table.sources.length;
  const isHidden = !!member.explicitInterface || (!!neededBy && !covers(member.access, "internal"));
  // A virtual field-like event and its override would have a list of handlers each.
  const mayBeVirtual =
    !neededBy &&
    goal.allowsVirtual(row) &&
    isFunctionMember(member) &&
    !isStatic(member) &&
    !isFieldLikeEvent(member);
  // A class that relies on the interface's default would inherit the moved body in its place.
  const fitsAll = !row.slot || isAbstract(row.slot.member) || row.entries.length === table.sources.length;
  const isOverridden = mayBeVirtual && !isHidden && fitsAll && canOverride(table.model, original, others);
  if ((row.slot && isAbstract(member)) || !(isCommon || isHidden || isOverridden || goal.from)) return {};
  const constructorCode = search.usedByCode.includes(row) ? search.code : undefined;
  const move = { ...merge, row, original, sharers, overriders: isOverridden ? others : [], constructorCode };
  const found = obstacleToMoving(table, move, goal.destination);
  const route = found ?? routeState(table, move, goal);
  if (!route || !("reason" in route)) return { ...move, route };
  const mayOpen = !found && !!goal.mergeOf && canBecomeWritable(table.model, move);
  return mayOpen ? { ...move, unpassable: route } : { obstacle: route };
}
