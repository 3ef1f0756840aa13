import type { RefKind } from "../../metadata/types.js";
import type { Node } from "../../syntax/types.js";
import { rootOf } from "../dispatch.js";
import type { Model } from "../model.js";
import type { BoundMember, Parameter, Type, TypeParameter } from "../symbols.js";
import {
  isReferenceType,
  isValueType,
  seenThrough,
  substitute,
  substitution,
  UNKNOWN,
  withoutNullable,
} from "../types.js";
import { isBetter } from "./betterness.js";
import { every, fitIf, type Fit, type Passed } from "./bindings.js";
import { converts, identical, standardConverts, subtypeConverts } from "./conversions.js";
import { expressionConverts } from "./expression-conversions.js";
import { typeOf } from "./expression-type.js";
import { inferTypeArguments } from "./inference.js";
import { elementType } from "./language-patterns.js";
import { isBelow, levelOf } from "./member-lookup.js";

/** An expression, or a bare type where the language supplies the value. */
export interface Argument {
  readonly node?: Node;
  readonly type?: Type;
  readonly name?: string;
  readonly refKind: RefKind;
  /** The receiver of an extension method, which takes fewer conversions. */
  readonly isReceiver?: boolean;
}

export interface Overload extends BoundMember {
  readonly fit: Fit;
  readonly typeArguments: readonly Type[];
  readonly passed: readonly Passed[];
  readonly isExpanded: boolean;
  readonly usesDefaults: boolean;
  readonly isReduced: boolean;
}

export function argumentType(model: Model, { node, type }: Argument): Type {
  return type ?? (node ? typeOf(model, node) : UNKNOWN);
}

/** `out var x` and `out _` take whatever type the parameter has. */
export function isUntypedOut({ node, refKind }: Argument): boolean {
  return refKind === "out" && (node?.text === "_" || node?.get("type")?.kind === "implicit_type");
}

/**
 * Overload resolution. It gives one member where the known types settle it, and otherwise every member that no
 * surely applicable one beats. With no `args`, the members that take `receiver` at all.
 */
export function bestOverloads(
  model: Model,
  members: readonly BoundMember[],
  typeArguments: readonly Type[],
  args: readonly Argument[] | undefined,
  receiver?: Argument,
): Overload[] {
  const applicable = members.flatMap((bound) => {
    const given =
      args ??
      bound.member.parameters.map(
        (each, index) => (index === 0 && receiver) || { type: UNKNOWN, refKind: each.refKind },
      );
    return (
      tryForm(model, bound, typeArguments, given, false) ??
      tryForm(model, bound, typeArguments, given, true) ??
      []
    );
  });
  if (applicable.length < 2 || !args) return applicable;
  const sure = applicable.filter(({ fit }) => fit === "yes");
  // Any applicable member of a derived type wins over all of its bases', and an override counts as its base's.
  const outranks = (one: Overload, other: Overload): boolean =>
    isBelow(levelOf(one.member), levelOf(other.member)) && !one.isReduced
      ? true
      : one.member.owner === other.member.owner && priorityOf(one) > priorityOf(other);
  const nearest = applicable.filter((each) => !sure.some((one) => outranks(one, each)));
  const beats = (one: Overload, other: Overload): boolean =>
    one !== other && one.fit === "yes" && !outranks(other, one) && isBetter(model, one, other, args);
  return nearest.filter((each) => !nearest.some((one) => beats(one, each)));
}

function priorityOf({ member }: Overload): number {
  const written = rootOf(member).attributes.find((text) => text.startsWith("OverloadResolutionPriority("));
  return Number(/-?\d+/.exec(written ?? "")?.[0] ?? 0);
}

function tryForm(
  model: Model,
  bound: BoundMember,
  written: readonly Type[],
  args: readonly Argument[],
  isExpanded: boolean,
): Overload | undefined {
  const { member, owner } = bound;
  if (isExpanded && !rootOf(member).parameters.at(-1)?.isParams) return undefined;
  const parameters = matchParameters(member.parameters, args, isExpanded);
  if (!parameters) return undefined;
  const last = member.parameters.at(-1);
  const declared = parameters.map((parameter) => {
    const type = seenThrough(owner, parameter.type);
    return isExpanded && parameter === last ? elementType(model, type) : type;
  });
  const isWritten = written.length === member.typeParameters.length;
  const typeArguments = isWritten
    ? written
    : inferTypeArguments(model, member.typeParameters, args, declared);
  if (!typeArguments) return undefined;
  const map = substitution(member.typeParameters, typeArguments);
  const passed = parameters.map((parameter, index) => ({
    parameter,
    type: substitute(declared[index] ?? UNKNOWN, map),
  }));
  const fits = function* (): Iterable<Fit> {
    for (const [index, each] of passed.entries())
      yield argumentFits(model, args[index] ?? { refKind: "" }, each);
    for (const parameter of member.typeParameters) {
      yield satisfies(model, map.get(parameter) ?? UNKNOWN, parameter, (type) =>
        substitute(seenThrough(owner, type), map),
      );
    }
  };
  const fit = every(fits());
  const usesDefaults = member.parameters.some(
    (each) => !parameters.includes(each) && !(isExpanded && each === last),
  );
  const isReduced = !!args[0]?.isReceiver;
  return fit === "no"
    ? undefined
    : { ...bound, fit, typeArguments, passed, isExpanded, usesDefaults, isReduced };
}

/** The parameter of each argument, if every parameter gets a value. */
function matchParameters(
  parameters: readonly Parameter[],
  args: readonly Argument[],
  isExpanded: boolean,
): Parameter[] | undefined {
  const last = parameters.at(-1);
  const matched: Parameter[] = [];
  for (const [index, { name }] of args.entries()) {
    const parameter = name
      ? parameters.find((each) => each.name === name)
      : (parameters[index] ?? (isExpanded ? last : undefined));
    if (!parameter || (matched.includes(parameter) && !(isExpanded && parameter === last))) return undefined;
    matched.push(parameter);
  }
  const hasValue = (each: Parameter): boolean =>
    matched.includes(each) || each.defaultValue !== undefined || (isExpanded && each === last);
  return parameters.every(hasValue) ? matched : undefined;
}

function argumentFits(model: Model, argument: Argument, { parameter, type }: Passed): Fit {
  if (argument.isReceiver) return subtypeConverts(model, argumentType(model, argument), type);
  const allowed: readonly RefKind[] =
    parameter.refKind === "in" || parameter.refKind === "ref readonly"
      ? ["", "in", "ref", "ref readonly"]
      : [parameter.refKind];
  if (!allowed.includes(argument.refKind)) return "no";
  if (isUntypedOut(argument)) return "yes";
  if (argument.refKind) return identical(argumentType(model, argument), type);
  return argument.node
    ? expressionConverts(model, argument.node, type)
    : converts(model, argumentType(model, argument), type);
}

/** Whether a type argument meets its parameter's constraints. `resolve` puts type arguments into a constraint. */
export function satisfies(
  model: Model,
  argument: Type,
  parameter: TypeParameter,
  resolve: (type: Type) => Type,
): Fit {
  if (parameter.keywords.length + parameter.constraints.length === 0) return "yes";
  const isKnown = argument.kind !== "unknown" && argument.kind !== "unread";
  const keywordFits = (keyword: string): Fit => {
    if (keyword.startsWith("class")) return isKnown ? fitIf(isReferenceType(argument)) : "maybe";
    if (keyword !== "struct" && keyword !== "unmanaged") return "yes";
    return isKnown ? fitIf(isValueType(argument) && withoutNullable(argument) === argument) : "maybe";
  };
  const constraints = parameter.constraints.map((constraint) =>
    standardConverts(model, argument, resolve(constraint)),
  );
  return every([...parameter.keywords.map(keywordFits), ...constraints]);
}
