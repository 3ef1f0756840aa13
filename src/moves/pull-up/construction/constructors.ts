import { argumentNodes, bindCall } from "../../../model/binding/calls/calls.js";
import { uniqueBy } from "../../../base/collections.js";
import { baseCallOf, isPlainValue, isCopyConstructor } from "../../../model/flow/construction.js";
import { nullableContextAt } from "../../../model/directive-context.js";
import { boundMembersNamed } from "../../../model/hierarchy/dispatch.js";
import type { Model } from "../../../model/model.js";
import {
  isAbstract,
  type NamedType,
  type Parameter,
  type SourceMember,
  type SourceType,
  type Type,
  isRecord,
  isSourceMember,
} from "../../../model/symbols/symbols.js";
import { isValueType, keywordOf, seenThrough, substitute } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import {
  block,
  code,
  copy,
  indented,
  join,
  NEW_LINE,
  replace,
  toCode,
  type Code,
  type Patch,
} from "../../../edit/code.js";
import { addMember, type Edit, type NewMember } from "../../../edit/edits.js";
import { removeLines, withSpaceBefore } from "../../../edit/generate/members.js";
import { camelCase, freeName } from "../../../edit/generate/names.js";
import { argumentsFor, parameterCode } from "../../../edit/generate/signatures.js";
import { addBaseCall, appendStatements } from "../../../edit/generate/statements.js";
import { identifier, typeCode } from "../../../edit/generate/type-code.js";
import { baseAt, type Destination } from "../movability.js";
import type { Move } from "../plan.js";
import { baseCallers, passesStateFirst, type Passed, type Route, type Setting } from "./routes.js";
import type { Table } from "../rows.js";
import { hasFeature } from "../../../model/features.js";
import { primaryConstructorOf } from "../../push-down/primary-constructors.js";
import { prependTo, appendTo } from "../../../edit/generate/parameters.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import { printOf } from "./constructor-code.js";
import { passedToCode, removeSharedStatements, sharedStatements } from "./constructor-code-edits.js";
import { impliedConstructors } from "../unread-base.js";
import { declarationOf, givenAlready } from "./given-arguments.js";

/** A parameter that the base's constructor sets a member from. */
interface PassedState extends Passed {
  readonly member: SourceMember;
  readonly store?: (parameter: string) => Code;
}

export interface ConstructorEdits {
  /** For a new base. */
  readonly constructors: readonly NewMember[];
  readonly edits: readonly Edit[];
  /** The new arguments of each class that has a primary constructor, which go in its base list. */
  readonly primaryArguments: ReadonlyMap<SourceType, Code>;
  /** Where the base has a primary constructor: the parameter that initializes each member. */
  readonly initializers?: ReadonlyMap<SourceMember, string>;
}

/** What the base's constructor gains. */
interface Gains {
  readonly passed: readonly Passed[];
  readonly statements: readonly Code[];
}

/**
 * Gives the base's constructor the statements that its subclasses' open with, and a parameter for each other member
 * that they set, and makes them pass those.
 */
export function constructorEdits(
  table: Table,
  moves: readonly Move[],
  destination: Destination,
): ConstructorEdits {
  const { model } = table;
  const inherited = destination.kind === "new" ? forwardedConstructors(table, destination) : [];
  const present =
    destination.kind === "existing"
      ? destination.type.membersNamed(".ctor").map(({ parameters }) => parameters)
      : inherited;
  const taken = present.flat().map(({ name }) => name);
  const shared = moves.find((move) => move.constructorCode)?.constructorCode ?? [];
  const read = passedToCode(model, shared, taken);
  const names = shared.slice(0, 1).flatMap((each) => printOf(model, each).locals.map(nameOf));
  const given = (route: Route): string | undefined =>
    present.length === 1 ? givenAlready(model, route, destination) : undefined;
  const state = passedState(
    model,
    moves,
    read,
    [...taken, ...names, ...read.map(({ parameter }) => parameter)],
    given,
  );
  const passed = [
    ...read,
    ...state.filter(
      (each) => !given(each.route) && !read.some(({ parameter }) => parameter === each.parameter),
    ),
  ];
  const gains = {
    passed,
    statements: [
      ...assignments(state, [...taken, ...passed.map(({ parameter }) => parameter)]),
      ...sharedStatements(model, shared),
    ],
  };
  const primaryArguments = new Map<SourceType, Code>();
  const base = baseAt(destination);
  const goesFirst = !!base && passesStateFirst(base);
  const extend = goesFirst ? prependTo : appendTo;
  const callers = table.sources.flatMap(({ type }) => baseCallers(type));
  const edits = [
    ...callers.flatMap((caller) =>
      passed.length ? callerEdits(model, caller, passed, extend, primaryArguments) : [],
    ),
    ...callers.flatMap((caller) => state.flatMap(({ route }) => removeAssignment(route.get(caller)))),
    ...removeSharedStatements(model, shared, destination, passed.length > 0),
  ];
  if (destination.kind === "existing")
    return {
      constructors: [],
      edits: [...edits, ...extendConstructors(destination.type, gains, extend)],
      primaryArguments,
      initializers: primaryConstructorOf(destination.type)
        ? new Map(state.map(({ member, parameter }) => [member, parameter]))
        : undefined,
    };
  const signatures = inherited.length ? inherited : gains.statements.length ? [[]] : [];
  return {
    constructors: signatures.map((each) => newConstructor(destination.name, gains, each, goesFirst)),
    edits,
    primaryArguments,
  };
}

/** A member that is set to one of the parameters which the base gets anyway takes that one. */
function passedState(
  model: Model,
  moves: readonly Move[],
  read: readonly Passed[],
  taken: readonly string[],
  given: (route: Route) => string | undefined,
): PassedState[] {
  const names = new Set(taken);
  return moves.flatMap(({ route, signature, parameter: part, original: { member, substitution } }) => {
    if (!route) return [];
    const store = part?.store;
    const type = part?.type ?? signature?.[0] ?? substitute(member.type, substitution);
    const same = read.find((each) =>
      [...each.route].every(
        ([caller, { value }]) => value === declarationOf(model, route.get(caller)?.value),
      ),
    );
    const present = same?.parameter ?? given(route);
    if (present) return { route, member, type, store, parameter: present };
    const parameter = freeName(part?.name ?? camelCase(member.name), (name) => names.has(name));
    names.add(parameter);
    return { route, member, type, store, parameter: identifier(parameter) };
  });
}

/** The parameters of each constructor of the old base that the classes call, if any takes arguments. */
function forwardedConstructors(
  table: Table,
  { base }: Extract<Destination, { kind: "new" }>,
): (readonly Parameter[])[] {
  const { model, sources } = table;
  const all = base ? calledConstructors(model, sources, base) : impliedConstructors(table);
  return all.some(({ length }) => length > 0) ? all : [];
}

function calledConstructors(model: Model, sources: Table["sources"], base: NamedType): Parameter[][] {
  const offered = boundMembersNamed(base, ".ctor");
  const called = sources
    .flatMap(({ type }) => baseCallers(type))
    .flatMap((caller) => {
      const call = "owner" in caller ? baseCallOf(caller) : undefined;
      const binding = call && bindCall(model, call);
      if (binding?.kind === "member") return offered.filter(({ member }) => member === binding.member);
      return binding?.kind === "overloads"
        ? offered
        : offered
            .filter(({ member }) => member.parameters.every((each) => each.defaultValue ?? each.isParams))
            .slice(0, 1);
    });
  const written = uniqueBy(called, ({ member }) => member).map(({ member, owner }) =>
    member.parameters.map((each) => ({ ...each, type: seenThrough(owner, each.type) })),
  );
  const isImplicit = offered.every(({ member }) => isSourceMember(member) && isCopyConstructor(member));
  return isImplicit ? [[], ...written] : written;
}

function parametersCode(passed: readonly Passed[]): Code {
  return join(
    passed.map(({ type, parameter }) => code`${typeCode(type)} ${parameter}`),
    ", ",
  );
}

function assignments(state: readonly PassedState[], parameters: readonly string[]): Code[] {
  return state.map(({ member, parameter, store }) => {
    const name = identifier(member.name);
    return code`${parameters.includes(name) ? "this." : ""}${name} = ${store?.(parameter) ?? parameter};`;
  });
}

function newConstructor(
  name: string,
  { passed, statements }: Gains,
  inherited: readonly Parameter[] = [],
  goesFirst = false,
): NewMember {
  const own = inherited.map((each) => parameterCode(each, (type) => type));
  const forwarded = argumentsFor(inherited);
  const initializer = own.length ? indented(code`\n: base(${forwarded})`) : "";
  const header = code`protected ${identifier(name)}(${join(goesFirst ? [parametersCode(passed), ...own] : [...own, parametersCode(passed)], ", ")})${initializer}`;
  return { kind: "constructor", code: code`${header}${block(join(statements, NEW_LINE))}` };
}

function extendConstructors(base: SourceType, gains: Gains, extend: typeof appendTo): Edit[] {
  const { passed, statements } = gains;
  const constructors = base.membersNamed(".ctor");
  if (statements.length === 0) return [];
  if (constructors.length === 0) return [addMember(base.node, newConstructor(base.name, gains))];
  return constructors.flatMap((constructor) => {
    const { node } = constructor;
    if (node.kind === "parameter_list") return extend(node, parametersCode(passed));
    const chained = node.first("constructor_initializer");
    const onward = chained?.first("this") ? chained.first("argument_list") : undefined;
    const names = passed.map(({ parameter }) => parameter);
    if (passed.length === 0) return onward ? [] : appendStatements(node, statements);
    const use = onward ? [extend(onward, join(names, ", "))] : appendStatements(node, statements);
    return [extend(node.get("parameters") ?? node, parametersCode(passed)), ...use];
  });
}

function callerEdits(
  model: Model,
  caller: SourceMember | SourceType,
  passed: readonly Passed[],
  extend: typeof appendTo,
  primaryArguments: Map<SourceType, Code>,
): Edit[] {
  const call = "owner" in caller ? baseCallOf(caller) : undefined;
  const args = argumentsOf(
    model,
    caller,
    passed,
    extend === appendTo && !!call && argumentNodes(call).some((argument) => argument.get("name")),
  );
  if (!("owner" in caller)) {
    const header = code`${isAbstract(caller) ? "protected" : "public"} ${caller.nameNode.text}()${indented(code`\n: base(${args})`)}`;
    return [addMember(caller.node, { kind: "constructor", code: code`${header}${block("")}` })];
  }
  const { node } = caller;
  const list = call?.first("argument_list");
  if (list) return [extend(list, args)];
  if (node.kind === "parameter_list") {
    primaryArguments.set(caller.owner, args);
    return [];
  }
  return [addBaseCall(caller, args)];
}

/** Arguments run in the order written, so those with effects keep theirs by being named. */
function argumentsOf(
  model: Model,
  caller: SourceMember | SourceType,
  passed: readonly Passed[],
  followsNamed: boolean,
): Code {
  const all = passed.map((each) => ({ ...each, value: each.route.get(caller)?.value }));
  const active = all.flatMap(({ value }) => (value && !isPlainValue(model, value) ? value.start : []));
  const isNamed = followsNamed || active.some((start, index) => start < (active[index - 1] ?? 0));
  const ordered = isNamed
    ? all.toSorted((one, other) => (one.value?.start ?? 0) - (other.value?.start ?? 0))
    : all;
  return join(
    ordered.map(
      ({ value, parameter, type }) =>
        code`${isNamed ? `${parameter}: ` : ""}${valueCode(value, type, caller)}`,
    ),
    ", ",
  );
}

function valueCode(value: Node | undefined, type: Type, caller: SourceMember | SourceType): Code {
  if (!value) return defaultCode(type, "owner" in caller ? caller.owner : caller, caller.node);
  if (value.field === "name") return toCode(value.text);
  return value.kind === "initializer_expression" ? code`new ${typeCode(type)} ${value}` : copy(value);
}

/** What a constructor that never set a member passes for it. */
function defaultCode(type: Type, owner: SourceType, at: Node): Code {
  if (keywordOf(type) === "bool") return toCode("false");
  if (keywordOf(type) === "int") return toCode("0");
  if (!hasFeature(at, "default-literal")) return code`default(${typeCode(type)})`;
  const mayWarn = nullableContextAt(at.file, at.start).warnings && !type.annotated && !isValueType(type);
  // A bare `default` would fit a record's copy constructor too (CS0121).
  return code`default${isRecord(owner) ? code`(${typeCode(type)})` : ""}${mayWarn ? "!" : ""}`;
}

/** Comments on the assignment stay where they are: they may be about the lines after it too. */
function removeAssignment(setting: Setting | undefined): Patch[] {
  const statement = setting?.assignment;
  const checked = setting?.keepsGuard ? statement?.namedChildren[0]?.get("left") : undefined;
  if (checked) return [replace(checked, "_")];
  if (statement?.kind !== "arrow_expression_clause") return statement ? [removeLines(statement)] : [];
  return [replace(withSpaceBefore(statement, statement.parent?.end ?? statement.end), " { }")];
}
