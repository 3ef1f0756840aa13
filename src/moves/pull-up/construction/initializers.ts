import {
  activeInitializers,
  constructorSteps,
  constructsQuietly,
  isCalledOnlyByInitializers,
  isPlainAssignment,
  isPlainValue,
  passesWork,
  hasActiveInitializer,
} from "../../../model/flow/construction.js";
import { isConditional } from "../../../model/symbols/member-syntax.js";
import type { Model } from "../../../model/model.js";
import { contains } from "../../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import { memberLabel, type SourceMember, type SourceType } from "../../../model/symbols/symbols.js";
import type { Node } from "../../../syntax/tree/types.js";
import { baseAt, type Destination } from "../movability.js";
import type { Move } from "../plan.js";
import { CONSTRUCTOR_STATE, INITIALIZER_ORDER } from "../reasons.js";
import { baseCallers, guardedParameter, passesStateFirst } from "./routes.js";
import type { Table } from "../rows.js";

export interface Misordered {
  readonly move: Move;
  readonly found: Obstacle;
  /** The assignment, where leaving its null check behind would settle it. */
  readonly guard?: Node;
}

/**
 * A class runs its initializers, then its base constructor's arguments, then the base's initializers and body, and
 * then its own body. Whatever has an effect must keep its place in that order.
 */
export function orderObstacles(table: Table, moves: readonly Move[], destination: Destination): Misordered[] {
  return table.sources.flatMap(({ type }) => [
    ...misorderedInitializers(table, type, moves, destination),
    ...baseCallers(type).flatMap((caller) =>
      "owner" in caller ? misorderedArguments(table, caller, moves, destination) : [],
    ),
  ]);
}

function misorderedInitializers(
  table: Table,
  type: SourceType,
  moves: readonly Move[],
  destination: Destination,
): Misordered[] {
  const { model } = table;
  const moved = moves.filter(({ original }) => hasActiveInitializer(model, original.member));
  if (moved.length === 0) return [];
  const own = activeInitializers(model, type);
  const copyOf = (move: Move): SourceMember | undefined =>
    move.sharers.find(({ member }) => member.owner === type)?.member;
  // Arguments come before the base's initializers, and there fields come before properties.
  const rank = (move: Move): number =>
    move.route
      ? 0
      : move.original.member.kind === "field"
        ? 1
        : move.original.member.kind === "event"
          ? 2
          : 3;
  const after = moved.toSorted((one, other) => rank(one) - rank(other));
  const expected = own.slice(own.length - after.length);
  // An instance of the base itself would run the initializer too.
  const baseHasOwn =
    destination.kind === "existing" &&
    (!isCalledOnlyByInitializers(model, destination.type) || !canGoFirst(model, destination.type));
  return after.flatMap((move, index) => {
    const { member } = move.original;
    if (copyOf(move) && copyOf(move) === expected[index] && !passesWork(model, type) && !baseHasOwn)
      return [];
    const message = `The initializer of ${memberLabel(member)} would run at another point in constructing ${type.name}.`;
    return { move, found: obstacle(INITIALIZER_ORDER, (copyOf(move) ?? member).nameNode, message) };
  });
}

/** Moved initializers go before the base's own. Across partial parts that order is not defined. */
function canGoFirst(model: Model, base: SourceType): boolean {
  const own = activeInitializers(model, base);
  return own.every(({ node }) => contains(base.node, node) && !isConditional(node));
}

/** A value that is more than a parameter may be passed up only if nothing that could tell runs before it now. */
function misorderedArguments(
  { model }: Table,
  caller: SourceMember,
  moves: readonly Move[],
  destination: Destination,
): Misordered[] {
  const settings = moves.flatMap((move) => {
    const setting = move.route?.get(caller);
    return setting?.assignment ? { move, ...setting, assignment: setting.assignment } : [];
  });
  const passedUp = new Set(
    settings.filter(({ keepsGuard }) => !keepsGuard).map(({ assignment }) => assignment),
  );
  const base = baseAt(destination);
  const hasMovedWork = moves.some(
    ({ route, original }) => !route && hasActiveInitializer(model, original.member),
  );
  return settings.flatMap(({ move, value, assignment }) => {
    if (isPlainValue(model, value)) return [];
    const earlier = constructorSteps(caller).filter(
      (step) => step.start < assignment.start && !passedUp.has(step),
    );
    if (
      earlier.every((step) => isPlainAssignment(model, step)) &&
      !hasMovedWork &&
      (!base || (constructsQuietly(model, base) && !passesStateFirst(base)))
    )
      return [];
    const message = `The value of ${memberLabel(move.original.member)} would be worked out before code that now runs first.`;
    const guard = guardedParameter(model, value) && assignment;
    return { move, found: obstacle(CONSTRUCTOR_STATE, assignment, message), guard };
  });
}
