import { EMPTY } from "../../../base/collections.js";
import { unwrap, valueOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import type { BoundMember, Type } from "../../symbols/symbols.js";
import {
  isInterface,
  isReferenceType,
  isUncertain,
  symbolOf,
  tupleElements,
  UNKNOWN,
  withoutNullable,
} from "../../symbols/types.js";
import type { Truth } from "../bindings.js";
import { branchesOf, typeOf } from "../expressions/expression-type.js";
import { isTypeless } from "./common-type.js";
import {
  identical,
  isNullable,
  isNumeric,
  spanConverts,
  standardConverts,
  subtypeConverts,
} from "./conversions.js";
import { builtInConverts, hasSpanConversions } from "./expression-conversions.js";
import { conversionOperators, mayHaveUnreadOperator } from "./user-defined.js";

export type ConversionKind =
  | "identity"
  /** Between numbers and enumerations, constants too. */
  | "numeric"
  | "nullable"
  | "reference"
  | "boxing"
  | "unboxing"
  | "tuple"
  | "dynamic"
  /** Of a lambda, `null`, a collection expression, a span, a pointer or an interpolated string. */
  | "other"
  | "user-defined"
  | "none"
  | "unknown";

/** The conversion that the compiler chooses. */
export interface ClassifiedConversion {
  readonly kind: ConversionKind;
  /** The operator that it runs. One of a tuple may run several. */
  readonly operators: readonly BoundMember[];
}

/** An expression, or a bare type where the language supplies the value. */
export interface Operand {
  readonly type: Type;
  readonly node?: Node;
}

export interface Cast {
  readonly isChecked: boolean;
}

export function operandOf(model: Model, node: Node): Operand {
  return { type: typeOf(model, node), node };
}

/** How a value converts to a type: implicitly, or by a cast. */
export function classifyConversion(
  model: Model,
  value: Operand,
  to: Type,
  cast?: Cast,
): ClassifiedConversion {
  const { type: from } = value;
  const node = value.node && unwrap(value.node);
  if (from.kind === "unknown" || to.kind === "unknown") return plain("unknown");
  if (from.kind === "typeless" && node?.kind !== "null_literal") return plain("other");
  if (!isTypeless(from) && identical(from, to) === "yes") return plain("identity");
  if (from.kind === "dynamic") return plain("dynamic");
  const parts = tupleParts(model, value);
  const targets = tupleElements(withoutNullable(to));
  if (parts && parts.length === targets?.length) {
    const { kind, operators } = tupleConversion(model, parts, targets, cast);
    const isLifted = kind === "tuple" && (isNullable(from) || isNullable(to));
    return { kind: isLifted ? "nullable" : kind, operators };
  }

  // The branches of a choice convert one by one only if the type of the whole does not.
  const isChoice = !!node && branchesOf(node).length > 0;
  const reaches = (type: Type): Truth =>
    node && !isChoice ? builtInConverts(model, node, from, type) : standardConverts(model, from, type);
  const implicit = reaches(to);
  if (implicit === "yes") return plain(implicitKind(model, node, from, to));
  if (isChoice && hasSpanConversions(node) && spanConverts(model, from, to) === "yes") return plain("other");
  if (implicit === "maybe" || (cast && (isUncertain(from) || isUncertain(to)))) return plain("unknown");
  if (cast && convertsExplicitly(model, from, to)) return plain(builtInKind(from, to));
  const operators = conversionOperators(model, from, to, reaches, cast);
  if (operators.length > 1 || mayHaveUnreadOperator(from, to)) return { kind: "unknown", operators };
  if (operators.length > 0) return { kind: "user-defined", operators };
  return plain(isChoice && builtInConverts(model, node, from, to) !== "no" ? "other" : "none");
}

function plain(kind: ConversionKind): ClassifiedConversion {
  return { kind, operators: EMPTY };
}

/** The elements of a tuple, each with its expression if it is written out. */
export function tupleParts(model: Model, { type, node }: Operand): Operand[] | undefined {
  if (node && unwrap(node).kind === "tuple_expression")
    return unwrap(node)
      .all("argument")
      .map((argument) => operandOf(model, valueOf(argument)));
  return tupleElements(withoutNullable(type))?.map((element) => ({ type: element }));
}

function tupleConversion(
  model: Model,
  parts: readonly Operand[],
  targets: readonly Type[],
  cast: Cast | undefined,
): ClassifiedConversion {
  const all = parts.map((part, index) => classifyConversion(model, part, targets[index] ?? UNKNOWN, cast));
  const failure = (["none", "unknown"] as const).find((kind) => all.some((each) => each.kind === kind));
  return { kind: failure ?? "tuple", operators: all.flatMap(({ operators }) => operators) };
}

function isNumericOrEnum(type: Type): boolean {
  return isNumeric(type) || symbolOf(type)?.kind === "enum";
}

/** An interpolated string may be built as another type than `string`, and zero converts to any enumeration. */
function implicitKind(model: Model, node: Node | undefined, from: Type, to: Type): ConversionKind {
  if (node?.kind === "interpolated_string_expression" && standardConverts(model, from, to) !== "yes")
    return "other";
  if (from.kind === "parameter") return isReferenceType(from) ? "reference" : "boxing";
  return isNumeric(from) && symbolOf(withoutNullable(to))?.kind === "enum"
    ? "numeric"
    : builtInKind(from, to);
}

function builtInKind(from: Type, to: Type): ConversionKind {
  if (isNumericOrEnum(from) && isNumericOrEnum(to)) return "numeric";
  if (from.kind === "typeless" || from.kind === "pointer" || to.kind === "pointer") return "other";
  const [fromReference, toReference] = [isReferenceType(from), isReferenceType(to)];
  if (fromReference && toReference) return "reference";
  if (symbolOf(to)?.modifiers.has("ref")) return "other";
  if (to.kind === "parameter") return "unboxing";
  if (fromReference || toReference) return fromReference ? "unboxing" : "boxing";
  return isNullable(from) || isNullable(to) ? "nullable" : "other";
}

/** The predefined explicit conversions. */
function convertsExplicitly(model: Model, source: Type, target: Type): boolean {
  const [from, to] = [withoutNullable(source), withoutNullable(target)];
  if (isNumericOrEnum(from) && isNumericOrEnum(to)) return true;
  if (from.kind === "pointer" || to.kind === "pointer")
    return [from, to].every((type) => type.kind === "pointer" || isNumeric(type));
  if (subtypeConverts(model, to, from) === "yes") return true;
  if (isInterface(from) && mayImplement(to)) return true;
  if (isInterface(to) && mayImplement(from)) return true;
  if (from.kind === "array" && to.kind === "array")
    return isReferenceType(from.element) && convertsExplicitly(model, from.element, to.element);
  return symbolOf(from)?.kind === "delegate" && symbolOf(from) === symbolOf(to);
}

/** Whether a value of a type may be of a class that has some interface which the type lacks. */
function mayImplement(type: Type): boolean {
  if (type.kind !== "named") return type.kind === "parameter" || type.kind === "array";
  const { kind, modifiers } = type.symbol;
  return kind === "interface" || (kind === "class" && !modifiers.has("sealed"));
}
