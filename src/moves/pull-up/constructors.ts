import { argumentNodes, bindCall } from "../../model/binding/calls/calls.js";
import { uniqueBy } from "../../base/collections.js";
import { baseCallOf, isPlainValue } from "../../model/flow/construction.js";
import { nullableContextAt } from "../../model/directive-context.js";
import { boundMembersNamed } from "../../model/hierarchy/dispatch.js";
import type { Model } from "../../model/model.js";
import {
  isAbstract,
  type BoundMember,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { isValueType, keywordOf, seenThrough, substitute } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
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
} from "../../edit/code.js";
import { addMember, type Edit, type NewMember } from "../../edit/edits.js";
import { removeLines, withSpaceBefore } from "../../edit/generate/members.js";
import { camelCase, freeName } from "../../edit/generate/names.js";
import { forwardedArguments, parameterCode } from "../../edit/generate/signatures.js";
import { addBaseCall, appendStatements } from "../../edit/generate/statements.js";
import { identifier, typeCode } from "../../edit/generate/type-code.js";
import { baseAt, type Destination } from "./movability.js";
import type { Move } from "./plan.js";
import { baseCallers, passesStateFirst, type Route, type Setting } from "./routes.js";
import type { Table } from "./rows.js";
import { hasFeature } from "../../model/features.js";
import { primaryConstructorOf } from "../push-down/primary-constructors.js";
import { prependTo, appendTo } from "../../edit/generate/parameters.js";

/** A member that the base's constructor sets from a parameter of its own. */
interface Passed {
  readonly route: Route;
  readonly member: SourceMember;
  readonly type: Type;
  readonly parameter: string;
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

/** Gives the base a constructor parameter for each member that constructors set, and makes them pass it. */
export function constructorEdits(
  table: Table,
  moves: readonly Move[],
  destination: Destination,
): ConstructorEdits {
  const inherited = destination.kind === "new" ? forwardedConstructors(table, destination) : [];
  const present =
    destination.kind === "existing"
      ? destination.type.membersNamed(".ctor")
      : inherited.map(({ member }) => member);
  const passed = passedState(
    moves,
    present.flatMap(({ parameters }) => parameters.map(({ name }) => name)),
  );
  const primaryArguments = new Map<SourceType, Code>();
  const base = baseAt(destination);
  const goesFirst = !!base && passesStateFirst(base);
  const extend = goesFirst ? prependTo : appendTo;
  const edits = passed.length
    ? table.sources.flatMap(({ type }) =>
        baseCallers(type).flatMap((caller) =>
          callerEdits(table.model, caller, passed, extend, primaryArguments),
        ),
      )
    : [];
  if (destination.kind === "existing")
    return {
      constructors: [],
      edits: [...edits, ...extendConstructors(destination.type, passed, extend)],
      primaryArguments,
      initializers: primaryConstructorOf(destination.type)
        ? new Map(passed.map(({ member, parameter }) => [member, parameter]))
        : undefined,
    };
  const signatures = inherited.length ? inherited : passed.length ? [undefined] : [];
  return {
    constructors: signatures.map((each) => newConstructor(destination.name, passed, each, goesFirst)),
    edits,
    primaryArguments,
  };
}

function passedState(moves: readonly Move[], taken: readonly string[]): Passed[] {
  const names = new Set(taken);
  return moves.flatMap(({ route, original: { member, substitution } }) => {
    if (!route) return [];
    const parameter = freeName(camelCase(member.name), (name) => names.has(name));
    names.add(parameter);
    return { route, member, type: substitute(member.type, substitution), parameter: identifier(parameter) };
  });
}

/** The constructors of the old base that the classes call, if any takes arguments. */
function forwardedConstructors(
  { model, sources }: Table,
  { base }: Extract<Destination, { kind: "new" }>,
): BoundMember[] {
  const offered = base ? boundMembersNamed(base, ".ctor") : [];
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
  return called.some(({ member }) => member.parameters.length > 0)
    ? uniqueBy(called, ({ member }) => member)
    : [];
}

function parametersCode(passed: readonly Passed[]): Code {
  return join(
    passed.map(({ type, parameter }) => code`${typeCode(type)} ${parameter}`),
    ", ",
  );
}

function assignments(passed: readonly Passed[]): Code[] {
  return passed.map(({ member, parameter }) => {
    const name = identifier(member.name);
    return code`${passed.some((each) => each.parameter === name) ? "this." : ""}${name} = ${parameter};`;
  });
}

function newConstructor(
  name: string,
  passed: readonly Passed[],
  inherited?: BoundMember,
  goesFirst = false,
): NewMember {
  const own =
    inherited?.member.parameters.map((each) =>
      parameterCode(each, (type) => seenThrough(inherited.owner, type)),
    ) ?? [];
  const initializer =
    inherited && own.length ? indented(code`\n: base(${forwardedArguments(inherited.member)})`) : "";
  const header = code`protected ${identifier(name)}(${join(goesFirst ? [parametersCode(passed), ...own] : [...own, parametersCode(passed)], ", ")})${initializer}`;
  return { kind: "constructor", code: code`${header}${block(join(assignments(passed), NEW_LINE))}` };
}

function extendConstructors(base: SourceType, passed: readonly Passed[], extend: typeof appendTo): Edit[] {
  const constructors = base.membersNamed(".ctor");
  if (passed.length === 0) return [];
  if (constructors.length === 0) return [addMember(base.node, newConstructor(base.name, passed))];
  return constructors.flatMap((constructor) => {
    const { node } = constructor;
    if (node.kind === "parameter_list") return extend(node, parametersCode(passed));
    const chained = node.first("constructor_initializer");
    const onward = chained?.first("this") ? chained.first("argument_list") : undefined;
    const names = passed.map(({ parameter }) => parameter);
    const use = onward ? [extend(onward, join(names, ", "))] : appendStatements(node, assignments(passed));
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
  const removals = passed.flatMap(({ route }) => removeAssignment(route.get(caller)));
  const list = call?.first("argument_list");
  if (list) return [extend(list, args), ...removals];
  if (node.kind === "parameter_list") {
    primaryArguments.set(caller.owner, args);
    return [];
  }
  return [addBaseCall(caller, args), ...removals];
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

function valueCode(value: Node | undefined, type: Type, { node }: SourceMember | SourceType): Code {
  if (!value) return defaultCode(type, node);
  if (value.field === "name") return toCode(value.text);
  return value.kind === "initializer_expression" ? code`new ${typeCode(type)} ${value}` : copy(value);
}

/** What a constructor that never set a member passes for it. */
function defaultCode(type: Type, at: Node): Code {
  if (keywordOf(type) === "bool") return toCode("false");
  if (keywordOf(type) === "int") return toCode("0");
  if (!hasFeature(at, "default-literal")) return code`default(${typeCode(type)})`;
  const mayWarn = nullableContextAt(at.file, at.start).warnings && !type.annotated && !isValueType(type);
  return toCode(mayWarn ? "default!" : "default");
}

/** Comments on the assignment stay where they are: they may be about the lines after it too. */
function removeAssignment(setting: Setting | undefined): Patch[] {
  const statement = setting?.assignment;
  const checked = setting?.keepsGuard ? statement?.namedChildren[0]?.get("left") : undefined;
  if (checked) return [replace(checked, "_")];
  if (statement?.kind !== "arrow_expression_clause") return statement ? [removeLines(statement)] : [];
  return [replace(withSpaceBefore(statement, statement.parent?.end ?? statement.end), " { }")];
}
