import { bind } from "../../../model/binding/bind.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import {
  constructorSteps,
  constructsQuietly,
  isPlainAssignment,
  storeOf,
} from "../../../model/flow/construction.js";
import { isInside, jumpsOutOf, nodesOfRun } from "../../../model/flow/control-flow.js";
import { isOnThis, usesInstance, valueUseOf } from "../../../model/flow/value-use.js";
import type { Model } from "../../../model/model.js";
import { fingerprintOfCode, type Fingerprint, type PlacedMember } from "../../../model/sameness.js";
import { directivesIn, isConditional, isWrittenTwice } from "../../../model/symbols/member-syntax.js";
import type { SourceMember } from "../../../model/symbols/symbols.js";
import { mayChangeInPlace } from "../../../model/symbols/types.js";
import { descendants } from "../../../syntax/tree/tokens.js";
import { modifiersOf, nameOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { leansOnConstraints, openedUse } from "../constraints.js";
import { baseAt, typeParametersOf, type Destination } from "../movability.js";
import { acceptsParameters, baseCallers, isStorage } from "./routes.js";
import type { PullUpGoal, PullUpPlan } from "../plan.js";
import type { Row, Table } from "../rows.js";
import { declarationOf, keepsArgument, receivingParameter } from "./given-arguments.js";
import { constantParameters, constantsIn, differingConstants } from "./constructor-constants.js";

/** The statements that some constructors open with, the same in each, which a base constructor can run for them. */
export type ConstructorCode = readonly Opening[];

export interface Opening {
  readonly constructor: PlacedMember;
  /** In the order of the first constructor's. */
  readonly statements: readonly Node[];
  /** The constants in them that differ from class to class. */
  readonly constants: readonly Node[];
}

const LEFT_IN_PLACE = /^(goto|labeled|local_function)_statement$/;

export function printOf(model: Model, { constructor, statements, constants }: Opening): Fingerprint {
  return fingerprintOfCode(model, constructor, statements, { ignoresDeclarations: true, without: constants });
}

/** The names of the constructor's parameters that the statements read, in the order of their first use. */
export function parametersRead(model: Model, opening: Opening): Node[] {
  return printOf(model, opening).locals.filter((name) => !isInside(opening.statements, name));
}

/** As many leading statements as can go up, and no more than `most`. Nothing where they would only store arguments. */
export function constructorCodeOf(
  table: Table,
  { destination, mergeOf }: PullUpGoal,
  most = Infinity,
): ConstructorCode | undefined {
  const { model } = table;
  const constructors = table.sources.flatMap(({ type, substitution }) =>
    baseCallers(type).map((caller) => ("owner" in caller ? { member: caller, substitution } : undefined)),
  );
  const [first] = constructors;
  if (!first || table.sources.length < 2 || !constructors.every((each) => each !== undefined))
    return undefined;
  const doesWork = (statements: readonly Node[]): boolean =>
    statements.some((each) => !isPlainAssignment(model, each));
  if (!constructors.every(({ member }) => isPlain(member) && doesWork(constructorSteps(member))))
    return undefined;
  if (!canTakeCode(model, first, destination)) return undefined;
  const base = baseAt(destination);
  const whole = leadingStatements(model, constructors, {
    passesOver: !base || constructsQuietly(model, base),
    takesConstants: !!mergeOf,
  });
  for (let count = Math.min(most, whole[0]?.statements.length ?? 0); count > 0; count--) {
    const code = whole.map((each) => ({ ...each, statements: each.statements.slice(0, count) }));
    if (!doesWork(code[0]?.statements ?? [])) return undefined;
    if (code.every((each) => canLeave(model, each)) && namesFit(model, code, destination)) return code;
  }
  return undefined;
}

/** The rows of the members that the statements use. */
export function rowsUsedBy(table: Table, [first]: ConstructorCode): Row[] {
  const needs = first ? printOf(table.model, first).needs : [];
  return needs.flatMap((need) => (need.kind === "constructor" ? [] : (table.rowOf(need) ?? [])));
}

/** How many of the statements find all that they use in the base. */
export function statementsServed(table: Table, code: ConstructorCode, { moves }: PullUpPlan): number {
  const isAbove = (row: Row): boolean =>
    moves.some((move) => move.row === row && move.sharers.length === table.sources.length);
  const statements = code[0]?.statements ?? [];
  const failing = statements.findIndex((_, index) => {
    const one = code.map((each) => ({ ...each, statements: each.statements.slice(index, index + 1) }));
    return !rowsUsedBy(table, one).every(isAbove);
  });
  return failing < 0 ? statements.length : failing;
}

function isPlain(constructor: SourceMember): boolean {
  const { node } = constructor;
  return (
    node.get("body")?.kind === "block" &&
    !isWrittenTwice(constructor) &&
    !isConditional(node) &&
    directivesIn(node).length === 0 &&
    !modifiersOf(node).includes("unsafe")
  );
}

/** The base must run the statements last, once, and for these classes alone. */
function canTakeCode(model: Model, first: PlacedMember, destination: Destination): boolean {
  if (openedUse(model, first.member, baseAt(destination))) return false;
  if (leansOnConstraints(model, first, typeParametersOf(destination))) return false;
  if (destination.kind === "new") return true;
  const [only, ...others] = baseCallers(destination.type);
  const isOpenEnded = ({ node }: SourceMember): boolean =>
    node.kind === "constructor_declaration" &&
    !descendants(node).some((each) => each.kind === "return_statement" || each.first("using"));
  return (
    !!only &&
    others.length === 0 &&
    acceptsParameters(model, destination.type) &&
    (!("owner" in only) || isOpenEnded(only))
  );
}

/**
 * Takes statements from the front while they are the same. One that only stores a value may be passed over, and then
 * runs later, so from there on the statements must have no way to see what it stores.
 */
function leadingStatements(
  model: Model,
  constructors: readonly PlacedMember[],
  { passesOver, takesConstants }: { passesOver: boolean; takesConstants: boolean },
): ConstructorCode {
  const keyWith = (opening: Opening, next: Node): string | undefined => {
    // A constant that is only stored has a route of its own.
    const constants = takesConstants && !isPlainAssignment(model, next) ? constantsIn(model, next) : [];
    const print = printOf(model, extended(opening, next, constants));
    return print.isPortable ? `${constants.length} ${print.key}` : undefined;
  };
  let code: ConstructorCode = constructors.map((constructor) => ({
    constructor,
    statements: [],
    constants: [],
  }));
  for (;;) {
    const [own = [], ...theirs] = code.map((opening) =>
      nextStatements(model, opening)
        .filter(
          (next) =>
            passesOver || next === constructorSteps(opening.constructor.member)[opening.statements.length],
        )
        .map((next) => ({ next, key: keyWith(opening, next) })),
    );
    const column = own
      .map((one) => [one, ...theirs.flatMap((each) => each.find(({ key }) => key && key === one.key) ?? [])])
      .find(({ length }) => length === code.length)
      ?.map(({ next }) => next);
    if (!column) return code;
    const differing = takesConstants ? differingConstants(model, constructors, column) : [];
    code = code.flatMap((opening, index) => {
      const next = column[index];
      return next
        ? extended(
            opening,
            next,
            differing.flatMap((each) => each[index] ?? []),
          )
        : [];
    });
  }
}

function extended(
  { constructor, statements, constants }: Opening,
  next: Node,
  more: readonly Node[],
): Opening {
  return { constructor, statements: [...statements, next], constants: [...constants, ...more] };
}

/** The statements of which any may be the next to go up. */
function nextStatements(model: Model, { constructor, statements }: Opening): Node[] {
  const left = constructorSteps(constructor.member).filter((each) => !statements.includes(each));
  const isStore = (statement: Node): boolean =>
    isPlainAssignment(model, statement) && isOnThis(storeOf(model, statement)?.target ?? statement);
  const end = left.findIndex((each) => !isStore(each));
  const work = statements.filter((each) => !isStore(each));
  const candidates = left.slice(0, end < 0 ? left.length : end + 1);
  const next = candidates.filter((statement, index) => {
    const passedOver = left.slice(0, index).map((each) => storeOf(model, each)?.member);
    const isBlind = (node: Node): boolean => !usesInstance(model, node) || isStorage(model, node, passedOver);
    return (
      work.every(({ start }) => start < statement.start) &&
      (index === 0 || nodesOfRun([...work, statement]).every(isBlind))
    );
  });
  return next.filter(
    (each) =>
      jumpsOutOf([each]).length === 0 && !nodesOfRun([each]).some(({ kind }) => LEFT_IN_PLACE.test(kind)),
  );
}

/** Whether the rest of a constructor does the same, and as free of warnings, once some statements have left it. */
function canLeave(model: Model, opening: Opening): boolean {
  const { constructor, statements } = opening;
  const rest = constructorSteps(constructor.member).filter((each) => !statements.includes(each));
  const later = new Set(nodesOfRun(rest).map(nameOf));
  const nodes = nodesOfRun(statements);
  const isNeededLater = (name: Node): boolean =>
    later.has(nameOf(name)) && nodesOfRun(rest).some((site) => declarationOf(model, site) === name);
  // What the compiler has learnt about a value that may be null stays in the constructor where it learnt it.
  const isNullableState = (site: Node): boolean => {
    const binding = site.kind === "identifier" && later.has(nameOf(site)) ? bind(model, site) : undefined;
    return binding?.kind === "member" && isOnThis(site) && !!binding.member.type.annotated;
  };
  const canPass = (name: Node): boolean => {
    const type = localType(model, name);
    const uses = descendants(constructor.member.node).filter((site) => declarationOf(model, site) === name);
    const isShared = type.annotated || (type.kind === "named" && mayChangeInPlace(type));
    return (
      name.parent?.kind === "parameter" &&
      modifiersOf(name.parent).every((word) => word === "params") &&
      uses.every((site) => ["read", "nameof"].includes(valueUseOf(site))) &&
      !(isShared && isNeededLater(name))
    );
  };
  const disposesAtEnd = statements.some(
    (each) => each.kind === "local_declaration_statement" && each.first("using"),
  );
  return (
    !(disposesAtEnd && rest.length > 0) &&
    !nodes.filter(declaresLocal).some(isNeededLater) &&
    !nodes.some(isNullableState) &&
    parametersRead(model, opening).every(canPass)
  );
}

/** The statements bring their names along, so those must be free in the constructor that they join (CS0136). */
function namesFit(model: Model, code: ConstructorCode, destination: Destination): boolean {
  const [first] = code;
  const constants = constantParameters(model, code);
  if (!first || !constants) return false;
  const present = destination.kind === "existing" ? destination.type.membersNamed(".ctor") : [];
  const above = baseAt(destination)?.symbol.membersNamed(".ctor") ?? [];
  const taken = new Set([
    ...above.flatMap(({ parameters }) => parameters.map(({ name }) => name)),
    ...present.flatMap(({ node }) => descendants(node).filter(declaresLocal).map(nameOf)),
  ]);
  const read = parametersRead(model, first);
  const isGiven = (local: Node): boolean =>
    keepsArgument(model, destination, nameOf(local)) &&
    code.every((each) => {
      const own = parametersRead(model, each)[read.indexOf(local)];
      return receivingParameter(model, each.constructor.member, own) === nameOf(local);
    });
  return (
    constants.every(({ name }) => !taken.has(name)) &&
    printOf(model, first).locals.every((local) => !taken.has(nameOf(local)) || isGiven(local))
  );
}
