import { bind } from "../../../model/binding/bind.js";
import { callOf } from "../../../model/binding/calls/calls.js";
import { converts, subtypeConverts } from "../../../model/binding/conversions/conversions.js";
import { expectedType } from "../../../model/binding/expressions/expected-type.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { nullableContextAt } from "../../../model/directive-context.js";
import { classChain } from "../../../model/hierarchy/hierarchy.js";
import { isSourceType, type Type } from "../../../model/symbols/symbols.js";
import {
  isNamed,
  keywordOf,
  symbolOf,
  typeKey,
  UNKNOWN,
  withoutNullable,
} from "../../../model/symbols/types.js";
import { kinds } from "../../../syntax/tree/kinds.js";
import { lastIdentifier, unwrap, wrapped } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Aligner } from "./aligner.js";
import type { Column, Difference } from "./differences.js";
import { canConstrain } from "./names.js";

/** These take a value of any type as it is. */
const TAKES_ANY = kinds(
  "anonymous_object_creation_expression",
  "arrow_expression_clause",
  "conditional_expression",
  "expression_statement",
  "initializer_expression",
  "interpolation",
  "lambda_expression",
  "return_statement",
  "switch_expression_arm",
  "variable_declarator",
);

const MEMBER_ACCESSES = kinds("member_access_expression", "conditional_access_expression");
const OPERATIONS = kinds("binary_expression", "prefix_unary_expression", "postfix_unary_expression");

/**
 * What a value asks of the base's type parameters where its type, or the type that it is converted to, differs from
 * class to class. Nothing if generic code would not compile there, or would choose another conversion or operator.
 * `given` is the type of a step that stands for the value.
 */
export function alignValues(aligner: Aligner, values: Column, given?: Type): Difference[] | undefined {
  const { model, types } = aligner;
  const [first] = values;
  if (!first) return [];
  const owns = values.map((node, index) => (given ? types.seenFrom(index, given) : typeOf(model, node)));
  const wanted = values.map((node, index) =>
    isInferred(node) ? (owns[index] ?? UNKNOWN) : expectedType(model, node),
  );
  if (types.agree(owns) && types.agree(wanted)) return [];
  const target = types.generalize(wanted);
  if (first.kind === "this" && !given) return alignThis(aligner, values, wanted, target);
  const type = types.generalize(owns);
  if (wrapped(first).parent?.kind === "expression_statement") return [];
  if (!type || !target) return undefined;
  if (isOperand(first))
    return types.agree(owns) && target.kind === "unknown" ? [] : alignOperands(aligner, values, type, owns);
  if (target.kind === "unknown") return alignUnconverted(aligner, values, type);
  if (typeKey(type) === typeKey(target)) return [];
  if (type.kind === "unknown") return [{ kind: "doubt", nodes: values }];
  if (type.kind === "typeless") return alignTypeless(aligner, first, target);
  if (typeKey(withoutNullable(target)) === typeKey(type)) return [];
  const isCast = wrapped(first).parent?.kind === "cast_expression";
  if (type.kind !== "parameter" && !(isCast && target.kind === "parameter"))
    return converts(model, type, target) === "yes" || (isCast && keywordOf(type) === "object")
      ? []
      : undefined;
  // A cast to a type parameter goes the other way: from one of its constraints.
  const isUp = type.kind === "parameter";
  const [parameter, bound] = isUp ? [type, target] : [target, type];
  const [lows, highs] = isUp ? [owns, wanted] : [wanted, owns];
  if (keywordOf(bound) === "object")
    return isUp && !bound.annotated ? notNull(aligner, first, parameter) : [];
  const isSubtype = lows.every(
    (low, index) => subtypeConverts(model, low, highs[index] ?? UNKNOWN) === "yes",
  );
  return isSubtype && canConstrain(bound)
    ? types.demand(parameter, { ...bound, annotated: false })
    : undefined;
}

function isInferred(value: Node): boolean {
  const { parent } = wrapped(value);
  return parent?.kind === "variable_declarator" && parent.parent?.get("type")?.kind === "implicit_type";
}

function isOperand(value: Node): boolean {
  const { parent } = wrapped(value);
  const isCompound = parent?.kind === "assignment_expression" && !parent.first("=");
  return isCompound || OPERATIONS.has(parent?.kind);
}

/** An unconstrained type parameter may be a nullable type, which the compiler warns of (CS8602, CS8604). */
function notNull({ types }: Aligner, at: Node, type: Type): Difference[] | undefined {
  if (type.kind !== "parameter" || !nullableContextAt(at.file, at.start).warnings) return [];
  const isNullable = (each: Type): boolean => !!each.annotated || withoutNullable(each) !== each;
  return types.argumentsOf(type.parameter).some(isNullable) ? undefined : types.demand(type, "notnull");
}

/** In the base, `this` is of a class's own type only by a cast. The check judges where it goes as anything else. */
function alignThis(
  { types }: Aligner,
  nodes: Column,
  wanted: readonly Type[],
  type: Type | undefined,
): Difference[] | undefined {
  if (types.agree(wanted)) return [];
  if (type?.kind !== "parameter") return type && [];
  // The cast needs the parameter to derive from the base (CS0030).
  const base = symbolOf(types.sources[0]?.type.base);
  const isBound = types.given.canGrow || type.parameter.constraints.some((each) => symbolOf(each) === base);
  const isAllowed = types.isSelf(type.parameter) && isBound;
  return isAllowed ? [{ kind: "this", nodes, type: { ...type, annotated: false } }] : undefined;
}

/** `null`, `default`, a lambda or a collection expression, where a type that differs is wanted. */
function alignTypeless({ types }: Aligner, value: Node, target: Type): Difference[] | undefined {
  if (target.kind !== "parameter") return [];
  const { kind } = unwrap(value);
  if (kind === "null_literal") return types.demand(target, "class");
  if (kind !== "default_expression")
    return /^(implicit_object_creation|throw|conditional|switch)_expression$/.test(kind) ? [] : undefined;
  const mayWarn = nullableContextAt(value.file, value.start).warnings && !target.annotated;
  return mayWarn ? (types.demand(target, "struct") ?? types.demand(target, "class")) : [];
}

function alignUnconverted(aligner: Aligner, values: Column, type: Type): Difference[] | undefined {
  const { model, types } = aligner;
  const [first] = values.map(wrapped);
  const holder = first?.parent;
  if (!first || !holder) return undefined;
  const doubt: Difference[] = [{ kind: "doubt", nodes: values }];
  if (holder.kind === "argument") return callOf(holder) ? doubt : [];
  if (MEMBER_ACCESSES.has(holder.kind)) {
    const binding = bind(model, lastIdentifier(holder) ?? holder);
    if (binding.kind !== "member") return type.kind === "parameter" ? undefined : doubt;
    if (type.kind !== "parameter") return [];
    // `ToString` may give null where the override that each class's code calls does not.
    if (binding.member.name === "ToString" && nullableContextAt(first.file, first.start).warnings)
      return undefined;
    const receiver = binding.isReduced ? binding.member.parameters[0]?.type : undefined;
    if (receiver && receiver.kind !== "parameter" && keywordOf(receiver) !== "object")
      return canConstrain(receiver) && !symbolOf(receiver)?.arity ? types.demand(type, receiver) : undefined;
    return holder.kind === "member_access_expression"
      ? notNull(aligner, first, type)
      : types.demand(type, "class");
  }
  if (type.kind !== "parameter" || TAKES_ANY.has(holder.kind) || first.field === "left") return [];
  const pattern = holder.get("pattern");
  const tested = pattern?.kind === "negated_pattern" ? pattern.namedChildren[0] : pattern;
  if (holder.kind === "is_pattern_expression" && tested?.text === "null") return [];
  return holder.kind === "lock_statement" ? types.demand(type, "class") : undefined;
}

/** Generic code has only the operators of `object`, so the classes' types must have none of their own there. */
function alignOperands(
  { model, types }: Aligner,
  values: Column,
  type: Type,
  owns: readonly Type[],
): Difference[] | undefined {
  const [value] = values.map(wrapped);
  const operation = value?.parent;
  const other = operation?.namedChildren.find((each) => each !== value);
  const operator = operation?.get("operator")?.text ?? "";
  if (type.kind === "typeless" || operation?.first("!") === operation?.children[1]) return [];
  if (withoutNullable(type).kind !== "parameter") return symbolOf(type)?.kind === "struct" ? undefined : [];
  if (!other) return undefined;
  const declarers = owns.flatMap((own) => {
    const symbol = symbolOf(own);
    return symbol ? classChain(symbol) : [];
  });
  if (
    declarers.some((symbol) => isSourceType(symbol) && symbol.members.some(({ kind }) => kind === "operator"))
  )
    return undefined;
  if (operator.startsWith("??")) {
    const isLeft = value?.field === "left";
    const isAlike =
      typeKey(withoutNullable(typeOf(model, other))) === typeKey(withoutNullable(owns[0] ?? UNKNOWN));
    return isLeft ? types.demand(type, "class") : isAlike ? [] : undefined;
  }
  if (operator === "+" || (operator === "+=" && value?.field === "right")) {
    const isText = (own: Type): boolean =>
      !!keywordOf(own) || (own.kind === "named" && isSourceType(own.symbol));
    return isNamed(typeOf(model, other), "System.String") && owns.every(isText) ? [] : undefined;
  }
  if (operator !== "==" && operator !== "!=") return undefined;
  if (unwrap(other).kind === "null_literal")
    return owns.some(({ kind }) => kind === "unread") ? [{ kind: "doubt", nodes: values }] : [];
  const comparesValues = declarers.some(
    (symbol) => symbol.modifiers.has("record") || symbol.membersNamed("op_Equality").length > 0,
  );
  return comparesValues || owns.some(({ kind }) => kind !== "named")
    ? undefined
    : types.demand(type, "class");
}
