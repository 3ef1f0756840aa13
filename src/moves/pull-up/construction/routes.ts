import { bind } from "../../../model/binding/bind.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import {
  constructsQuietly,
  isCalledOnlyByInitializers,
  isPlainValue,
  isCopyConstructor,
  isPlainAssignment,
} from "../../../model/flow/construction.js";
import { nullableContextAt } from "../../../model/directive-context.js";
import {
  directivesIn,
  holdsState,
  initializerOf,
  isAutoProperty,
  isConditional,
  isConditionalDirective,
  isPositional,
  isWrittenTwice,
} from "../../../model/symbols/member-syntax.js";
import type { Model } from "../../../model/model.js";
import { contains, nameOf, enclosing } from "../../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../../model/obstacle.js";
import {
  accessorOf,
  isRecord,
  isSourceMember,
  isStatic,
  isVirtual,
  memberLabel,
  type Member,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
  isSourceType,
  type TypeSymbol,
} from "../../../model/symbols/symbols.js";
import { isValueType, mayChangeInPlace } from "../../../model/symbols/types.js";
import { usesOf } from "../../../model/uses/uses.js";
import {
  expressionOf,
  isDuringConstruction,
  isOnThis,
  isPrimaryParameter,
  ownWrites,
  usesInstance,
  valueUseOf,
} from "../../../model/flow/value-use.js";
import { isInert } from "../../../model/flow/initializers.js";
import { mayBeStruct, needAt } from "../../../model/variables/needs.js";
import { needsValue } from "../../../model/flow/null-values.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { capturedBy } from "./captured-parameters.js";
import { baseAt } from "../movability.js";
import type { Move, PullUpGoal } from "../plan.js";
import { CONSTRUCTOR_STATE } from "../reasons.js";
import { parameterInitializer, type Table } from "../rows.js";
import { isInside, nodesOfRun } from "../../../model/flow/control-flow.js";
import { classChain, subtypesOf } from "../../../model/hierarchy/hierarchy.js";

/** The value that one constructor gives a member. */
export interface Setting {
  /** Nothing where the constructor leaves the member at its default. */
  readonly value: Node | undefined;
  /** The assignment that goes, where there is one. */
  readonly assignment?: Node;
  /** Whether the assignment stays, as `_ = x ?? throw …`, to check the value where it did. */
  readonly keepsGuard?: boolean;
}

/** What each constructor that calls the base's passes up. A class with no constructor stands for its implicit one. */
export type Route = ReadonlyMap<SourceMember | SourceType, Setting>;

/** A new parameter of the base's constructor. */
export interface Passed {
  readonly route: Route;
  readonly type: Type;
  readonly parameter: string;
}

/** The constructors of a class that call one of its base, or the class itself if it declares none. */
export function baseCallers(type: SourceType): (SourceMember | SourceType)[] {
  const constructors = type.membersNamed(".ctor");
  const callers = constructors.filter(({ node }) => !node.first("constructor_initializer")?.first("this"));
  // A record that writes only its copy constructor keeps the implicit one.
  return constructors.every(isCopyConstructor) ? [type, ...callers] : callers;
}

/** New parameters go last, but no required one may follow an optional or `params` one (CS1737, CS0231). */
export function passesStateFirst({ symbol }: NamedType): boolean {
  return symbol
    .membersNamed(".ctor")
    .some(({ parameters }) => parameters.some((each) => each.isParams || each.defaultValue !== undefined));
}

/** Whether the base would warn of a member that only its subclasses' constructors set (CS8618). */
export function mustBeInitialized(member: SourceMember): boolean {
  const { annotations, warnings } = nullableContextAt(member.node.file, member.nameNode.start);
  const mayBeNull = !needsValue(member.type) || member.modifiers.has("required");
  return annotations && warnings && holdsState(member) && !mayBeNull && !initializerOf(member);
}

/** How state that constructors set reaches the base's constructor; nothing if it can do without. */
export function routeState(
  table: Table,
  move: Move,
  { destination, from }: PullUpGoal,
): Route | Obstacle | undefined {
  const { model } = table;
  const members = move.sharers.map(({ member }) => member);
  const { member } = move.original;
  if (isStatic(member) || !holdsState(member)) return undefined;
  const hasOwnValue = (each: SourceMember): boolean =>
    !!move.staying?.some((node) => node === initializerOf(each));
  const isPassed = members.some(
    (each) => isPositional(each) || parameterInitializer(model, each).length > 0 || hasOwnValue(each),
  );
  const isReadonly =
    members.every(({ modifiers }) => modifiers.has("readonly")) ||
    (member.kind === "property" && !accessorOf(member, "set", "init"));
  const goesUp = (site: Node): boolean =>
    !!move.constructorCode?.some(({ statements }) => isInside(statements, site));
  const changes = isReadonly ? members.flatMap((each) => changesInPlace(model, each)) : [];
  const changed = changes.find((site) => !goesUp(site));
  if (changed)
    return obstacle(
      CONSTRUCTOR_STATE,
      changed,
      `In a subclass, this would work on a copy of ${memberLabel(member)}.`,
    );
  const writes = members.flatMap((each) => ownWrites(model, each));
  if (writes.some(goesUp)) {
    const [first] = members.some(hasOwnValue) ? writes : [];
    if (first)
      return obstacle(CONSTRUCTOR_STATE, first, `Each class starts ${member.name} at its own value.`);
    const later = isReadonly ? writes.find((site) => !goesUp(site)) : undefined;
    return (
      later && obstacle(CONSTRUCTOR_STATE, later, `Only the base could set ${memberLabel(member)} again.`)
    );
  }
  const isSet = writes.length > 0;
  if (!isPassed && !(isSet && (isReadonly || mustBeInitialized(member)))) return undefined;

  // An initializer runs before the base's constructor, which may call code that reads the member.
  const base = baseAt(destination);
  const isSeenEarly = members.some(hasOwnValue) && !!base && !constructsQuietly(model, base);
  const canPass =
    !isSeenEarly &&
    !table.sources.some(({ type }) => mayLackConstructor(type)) &&
    (!!from || members.length === table.sources.length) &&
    (destination.kind === "new" || acceptsParameters(model, destination.type));
  const settings = members.flatMap((each) =>
    baseCallers(each.owner).map(
      (caller) => [caller, canPass && settingOf(model, each, caller, hasOwnValue(each))] as const,
    ),
  );
  const failed = settings.find(([, setting]) => !setting);
  if (!failed) return new Map(settings.flatMap(([caller, setting]) => (setting ? [[caller, setting]] : [])));
  if (!isPassed && !isReadonly) return undefined;
  return obstacle(
    CONSTRUCTOR_STATE,
    failed[0].nameNode,
    `This cannot pass the value of ${memberLabel(member)} to a base constructor.`,
  );
}

/** Whether read-only state could lose that, and be set by each subclass as before, with nothing else changed. */
export function canBecomeWritable(model: Model, { sharers, staying = [] }: Move): boolean {
  return sharers.every(({ member }) => {
    const isPlain =
      member.kind === "field" ? member.access !== "public" : isAutoProperty(member) && !isVirtual(member);
    return (
      isPlain &&
      !isPositional(member) &&
      !accessorOf(member, "set", "init") &&
      parameterInitializer(model, member).length + staying.length === 0 &&
      (member.type.kind === "unread" || member.kind !== "field" || !mayChangeInPlace(member.type))
    );
  });
}

/** A read-only struct field is a variable only in the constructors of the class that declares it. The check doubts an unread one. */
function changesInPlace(model: Model, member: SourceMember): Node[] {
  if (member.kind !== "field" || member.type.kind === "unread" || !mayBeStruct(member.type)) return [];
  return usesOf(model, member).certain.filter(
    (site) =>
      isDuringConstruction(model, site, member) &&
      needAt(model, site, { type: member.type, isReadonly: false }),
  );
}

/** The parameter of `x ?? throw …`, if it can be passed up unchecked with no warning. */
export function guardedParameter(model: Model, value: Node | undefined): Node | undefined {
  const [left, right] = value?.first("??") ? value.namedChildren : [];
  if (left?.kind !== "identifier" || right?.kind !== "throw_expression" || !isPlainValue(model, left))
    return undefined;
  const type = typeOf(model, left);
  return type.annotated || isValueType(type) ? undefined : left;
}

/** A move whose route leaves the null checks of some assignments where they are. */
export function withGuardsKept(model: Model, move: Move, assignments: ReadonlySet<Node>): Move {
  const keep = (setting: Setting): Setting =>
    setting.assignment && assignments.has(setting.assignment)
      ? { ...setting, value: guardedParameter(model, setting.value), keepsGuard: true }
      : setting;
  return move.route
    ? { ...move, route: new Map([...move.route].map(([caller, setting]) => [caller, keep(setting)])) }
    : move;
}

/** Every call of the constructor must be one that gets the arguments. */
export function acceptsParameters(model: Model, base: SourceType): boolean {
  // A further parameter of a record would change how it is deconstructed.
  const isPlain = (constructor: SourceMember): boolean =>
    (constructor.node.kind === "constructor_declaration" || !isRecord(base)) && !isWrittenTwice(constructor);
  return base.membersNamed(".ctor").every(isPlain) && isCalledOnlyByInitializers(model, base);
}

function settingOf(
  model: Model,
  member: SourceMember,
  caller: SourceMember | SourceType,
  hasOwnValue: boolean,
): Setting | undefined {
  const initializer = initializerOf(member);
  if (isPositional(member)) return member.attributes.length === 0 ? { value: member.nameNode } : undefined;
  if (initializer && parameterInitializer(model, member).length)
    return isCaptured(model, member, initializer) ? undefined : { value: initializer };
  const isActive = !!initializer && !isInert(model, initializer);
  if (isActive && !hasOwnValue) return undefined;
  if ("owner" in caller && (isWrittenTwice(caller) || directivesIn(caller.node).some(isConditionalDirective)))
    return undefined;
  const [write, ...others] = ownWrites(model, member).filter(
    (site) => contains(caller.node, site) && "owner" in caller,
  );
  if (!write) return { value: initializer };
  if (isActive) return undefined;
  const assignment = expressionOf(write).parent;
  const value = assignment?.first("=") ? assignment.get("right") : undefined;
  const body = caller.node.get("body");
  const statement = assignment?.parent;
  const isTopLevel =
    statement === body || (statement?.kind === "expression_statement" && statement.parent === body);
  if (
    !value ||
    !statement ||
    !isTopLevel ||
    !isOnThis(write) ||
    others.length ||
    !canPrecede(model, value, statement, member)
  )
    return undefined;
  return { value, assignment: statement };
}

/** A parameter that a member's body uses is stored, and would be stored again by the base (CS9107). */
function isCaptured(model: Model, member: SourceMember, initializer: Node): boolean {
  const parameters = [initializer, ...descendants(initializer)].filter(
    (node) => node.kind === "identifier" && isPrimaryParameter(model, node),
  );
  const captured = member.owner.members.flatMap((each) => capturedBy(model, each)).map(nameOf);
  return parameters.some((parameter) => captured.includes(nameOf(parameter)));
}

/** Whether a value can be evaluated, and the member set, before the statements above its assignment. */
function canPrecede(model: Model, value: Node, statement: Node, member: SourceMember): boolean {
  const earlier =
    statement.kind === "expression_statement"
      ? (statement.parent?.namedChildren ?? []).filter(({ start }) => start < statement.start)
      : [];
  const inValue = [value, ...descendants(value)];
  const isBodyLocal = (node: Node): boolean => {
    const binding = node.kind === "identifier" ? bind(model, node) : undefined;
    return (
      binding?.kind === "local" &&
      contains(statement.parent?.kind === "block" ? statement.parent : statement, binding.declaration) &&
      !contains(value, binding.declaration)
    );
  };
  if (inValue.some((node) => usesInstance(model, node) || isBodyLocal(node))) return false;
  const names = new Set(inValue.map(nameOf));
  const disturbs = (node: Node): boolean =>
    node.kind === "return_statement" ||
    (node.kind === "identifier" &&
      names.has(nameOf(node)) &&
      bind(model, node).kind === "local" &&
      valueUseOf(node) !== "read" &&
      valueUseOf(node) !== "nameof") ||
    (usesInstance(model, node) && !isStorage(model, node, [member]));
  // A finalizer runs also for an object whose constructor has thrown.
  const { owner } = member;
  const mayStop = earlier.some((step) => !isPlainAssignment(model, step));
  if (mayStop && [...classChain(owner), ...subtypesOf(model, owner)].some(hasFinalizer)) return false;
  const baseCall = enclosing(statement, "constructor_declaration")?.all("constructor_initializer") ?? [];
  return !nodesOfRun([...baseCall, ...earlier]).some(disturbs);
}

function hasFinalizer(type: TypeSymbol): boolean {
  return isSourceType(type) && type.members.some(({ kind }) => kind === "finalizer");
}

/** A plain field or auto-property other than some members: using it runs no code that could see those. */
export function isStorage(model: Model, node: Node, except: readonly (Member | undefined)[]): boolean {
  const binding = bind(model, node);
  return (
    binding.kind === "member" &&
    !except.includes(binding.member) &&
    isSourceMember(binding.member) &&
    !isVirtual(binding.member) &&
    (binding.member.kind === "field" || isAutoProperty(binding.member))
  );
}

/** Under `#if`, a class's only constructors may give way to an implicit one, which passes nothing. */
export function mayLackConstructor(type: SourceType): boolean {
  const constructors = type.membersNamed(".ctor");
  return constructors.length > 0 && constructors.every(({ node }) => isConditional(node));
}
