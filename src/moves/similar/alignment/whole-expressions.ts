import { bind } from "../../../model/binding/bind.js";
import { callOf, argumentNodes } from "../../../model/binding/calls/calls.js";
import { mayBeConstant } from "../../../model/binding/expressions/constants.js";
import { converts } from "../../../model/binding/conversions/conversions.js";
import { expectedType } from "../../../model/binding/expressions/expected-type.js";
import {
  expressionConverts,
  fillsHandler,
} from "../../../model/binding/conversions/expression-conversions.js";
import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { callerInfoOf } from "../../../model/uses/caller-info.js";
import { isStatement } from "../../../model/flow/control-flow.js";
import type { Binding } from "../../../model/binding/bindings.js";
import { rootOf } from "../../../model/hierarchy/dispatch.js";
import { baseChain, isSubtype } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { isObjectInitializer } from "../../../model/binding/names/name-roles.js";
import { sitesNamed } from "../../../model/uses/uses.js";
import {
  declaratorsOf,
  enclosing,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  modifiersOf,
  NESTED_FUNCTIONS,
  wrapped,
} from "../../../syntax/tree/queries.js";
import { givesNull, rulesOutNull } from "../../../model/flow/null-values.js";
import type { Type } from "../../../model/symbols/symbols.js";
import {
  flatten,
  isNamed,
  isReferenceType,
  symbolOf,
  keywordOf,
  UNKNOWN,
  withoutNullable,
  mayChangeInPlace,
} from "../../../model/symbols/types.js";
import { isOnThis, valueUseOf } from "../../../model/flow/value-use.js";
import { isWritable } from "../../../edit/generate/type-code.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { TypeParameters } from "./type-parameters.js";
import { needAt } from "../../../model/variables/needs.js";
import { analyzerWarns } from "../../../model/analyzers.js";

const VALUES = /^(identifier|this|\w+_literal|\w+_expression)$/;
const NOT_VALUES =
  /^(declaration|initializer|member_binding|element_binding|ref|throw|\w*stackalloc|lambda|anonymous_method)_expression$/;
const CONSTANT_PLACES = /_pattern$|^(attribute|interpolation_alignment_clause|goto_statement)$/;

/**
 * What a step would return in the place of some expressions; nothing if one cannot stand there. Operands of
 * different types give none, so that the step takes in their operator.
 */
export function stepResultType(
  model: Model,
  types: TypeParameters,
  column: readonly Node[],
): Type | undefined {
  if (!column.every((node) => isPlainValue(model, node) && !isFixedTemplate(model, node))) return undefined;
  const usable = (found: readonly Type[]): Type | undefined => {
    const type = types.generalize(found);
    return type && isWritable(type) && keywordOf(type) !== "void" ? type : undefined;
  };
  const owns = column.map((node) => typeOf(model, node));
  const own = column.some((node) => convertsByForm(model, node)) ? undefined : usable(owns);
  const type =
    (types.agree(owns) ? own : undefined) ??
    usable(column.map((node) => targetOf(model, node))) ??
    own ??
    commonReceiver(model, types, column);
  if (!type || !isPassedOnUnchanged(type, column)) return undefined;
  // Where the skeleton takes no null, the compiler has found that the value is none.
  const isNull = (node: Node): boolean => {
    const target = targetOf(model, node);
    const isDereferenced = wrapped(node).field === "expression";
    const isBarred =
      isDereferenced || (isReferenceType(target) && !target.annotated && node.kind !== "null_literal");
    return givesNull(model, node) && !isBarred;
  };
  // The compiler follows a property as it did the field that this stands for, so one that may be null says so.
  const isNullableState = (node: Node): boolean => {
    const binding = bind(model, lastIdentifier(node) ?? node);
    const isTested = (use: Node): boolean => rulesOutNull(model, use);
    const around = enclosing(node, MEMBER_DECLARATIONS) ?? node;
    const isOwn =
      binding.kind === "member" && isOnThis(lastIdentifier(node) ?? node) && !!binding.member.type.annotated;
    return isOwn && sitesNamed(nameOf(node), [node.file], [around]).some(isTested);
  };
  return isReferenceType(type)
    ? { ...type, annotated: column.some(isNull) || column.every(isNullableState) }
    : type;
}

const TAKES_A_TEMPLATE = /^(Log(Trace|Debug|Information|Warning|Error|Critical)?|BeginScope)$/;

/** A logger's message template, or a part of one, where it must not vary (CA2254). */
function isFixedTemplate(model: Model, node: Node): boolean {
  const { parent } = wrapped(node);
  if (parent?.kind === "binary_expression") return isFixedTemplate(model, parent);
  const call = parent?.kind === "argument" ? callOf(parent) : undefined;
  if (!call || !TAKES_A_TEMPLATE.test(nameOf(call.get("function")))) return false;
  const template = argumentNodes(call).find(({ namedChildren }) =>
    namedChildren.slice(-1).some((value) => keywordOf(typeOf(model, value)) === "string"),
  );
  return template === parent && analyzerWarns(model, node.file, "CA2254");
}

/** The nearest base class of some receivers, if that has the member which each is used for. */
function commonReceiver(model: Model, types: TypeParameters, column: readonly Node[]): Type | undefined {
  const uses = column.map((node) => {
    const access = wrapped(node).parent;
    const name = access?.kind === "member_access_expression" ? access.get("name") : undefined;
    return name && bind(model, lastIdentifier(name) ?? name);
  });
  const chains = column.map((node) => baseChain(typeOf(model, node)));
  const columns = (chains[0] ?? []).map((base) =>
    chains.flatMap((chain) => chain.find((each) => symbolOf(each) === symbolOf(base)) ?? []),
  );
  const bases = columns.find((each) => each.length === column.length && types.agree(each));
  const symbol = symbolOf(bases?.[0]);
  const hasMember = (use: Binding | undefined): boolean =>
    use?.kind === "member" && !use.isReduced && !!symbol && isSubtype(symbol, rootOf(use.member).owner);
  return bases &&
    symbol?.kind === "class" &&
    symbol.base &&
    !isNamed(bases[0], "System.ValueType") &&
    !isNamed(bases[0], "System.Enum") &&
    uses.every(hasMember)
    ? types.generalize(bases)
    : undefined;
}

/** The type that an expression is implicitly converted to where it stands. */
function targetOf(model: Model, node: Node): Type {
  const { parent = node } = wrapped(node);
  const isOperand =
    parent.kind === "binary_expression" || (parent.kind === "assignment_expression" && !parent.first("="));
  if (isOperand) return operandTarget(model, node) ?? UNKNOWN;
  const isBranch =
    parent.kind === "switch_expression_arm" ||
    (parent.kind === "conditional_expression" && wrapped(node).field !== "condition");
  const outer = isBranch
    ? targetOf(model, parent.kind === "conditional_expression" ? parent : (parent.parent ?? parent))
    : undefined;
  if (outer && needsForm(model, node, outer)) return outer;
  const isInferred =
    parent.kind === "variable_declarator" && parent.parent?.get("type")?.kind === "implicit_type";
  return parent.kind === "cast_expression" || isInferred ? UNKNOWN : expectedType(model, node);
}

/** An operator takes a constant as the type of its other operand, where `int` would widen or not fit the result. */
function operandTarget(model: Model, node: Node): Type | undefined {
  const { parent = node } = wrapped(node);
  const other = parent.namedChildren.find((each) => each !== wrapped(node));
  const type = other && !/<<|>>/.test(parent.children[1]?.kind ?? "") ? typeOf(model, other) : undefined;
  const isPromoted =
    parent.kind === "binary_expression" &&
    !parent.first("??") &&
    /^(s?byte|u?short)$/.test(keywordOf(withoutNullable(type ?? UNKNOWN)) ?? "");
  return type && !isPromoted && needsForm(model, node, type) ? type : undefined;
}

/** A constant or an interpolated string converts to types that its own type does not: `byte b = 5`. */
function needsForm(model: Model, node: Node, target: Type): boolean {
  const own = typeOf(model, node);
  return converts(model, own, target) === "no" && expressionConverts(model, node, target) !== "no";
}

function convertsByForm(model: Model, node: Node): boolean {
  return needsForm(model, node, targetOf(model, node));
}

/** Whether code would not compile, or would mean something else, with a variable in the place of a constant. */
export function mustStayConstant(model: Model, node: Node): boolean {
  const { parent } = node;
  const isPart = parent?.kind.endsWith("_expression") && mayBeConstant(model, parent);
  return parent && isPart
    ? mustStayConstant(model, parent)
    : needsConstant(node) || convertsByForm(model, node) || steersFlow(model, node);
}

/** The compiler follows a constant condition when it works out what is reached and assigned. */
function steersFlow(model: Model, node: Node): boolean {
  let condition = node;
  while (
    condition.parent?.kind.endsWith("_expression") &&
    keywordOf(typeOf(model, condition.parent)) === "bool" &&
    /^(binary|prefix_unary|parenthesized)_/.test(condition.parent.kind)
  )
    condition = condition.parent;
  return (
    keywordOf(typeOf(model, node)) === "bool" &&
    (condition.parent?.kind === "when_clause" ||
      (condition.field === "condition" && !!condition.parent && isStatement(condition.parent)))
  );
}

function isPassedOnUnchanged(type: Type, column: readonly Node[]): boolean {
  const isReceiver = column.some((node) => wrapped(node).parent?.kind.endsWith("_access_expression"));
  return (
    !(isReceiver && mayChangeInPlace(type)) &&
    !column.some((node) => fillsHandler(node, type)) &&
    flatten(type).every(({ kind }) => kind !== "pointer")
  );
}

function isPlainValue(model: Model, node: Node): boolean {
  const { parent } = node;
  if (!parent || !VALUES.test(node.kind) || NOT_VALUES.test(node.kind) || declaresLocal(node)) return false;
  if (
    node.field === "function" ||
    node.field === "name" ||
    node.field === "type" ||
    parent.kind === "expression_statement" ||
    (node.kind === "assignment_expression" && isObjectInitializer(parent))
  )
    return false;
  const name = lastIdentifier(node);
  const binding = name && bind(model, name);
  if (
    binding &&
    binding.kind !== "local" &&
    (binding.kind !== "member" || binding.member.kind === "method" || binding.member.kind === "event")
  )
    return false;
  // What follows a `?.` is skipped with it, and an anonymous object takes its member's name from the expression.
  const continuesChain =
    node.text.includes("?") && /^(member_access|element_access)_expression$/.test(parent.kind);
  if (
    continuesChain ||
    parent.kind === "anonymous_object_creation_expression" ||
    valueUseOf(name ?? node) !== "read"
  )
    return false;
  const isVariable = name
    ? binding?.kind !== "member" || binding.member.kind === "field" || !!binding.member.refKind
    : node.kind === "element_access_expression";
  if (isVariable && needAt(model, name ?? node, { type: typeOf(model, node), isReadonly: false }))
    return false;
  const isConstant = mayBeConstant(model, node);
  if (
    isConstant &&
    ((parent.kind.endsWith("_expression") && mayBeConstant(model, parent)) || steersFlow(model, node))
  )
    return false;
  return (
    (!needsConstant(node) || canBeVariable(model, node)) &&
    !enclosing(node, "checked_expression") &&
    !isQuoted(model, node)
  );
}

/** Whether a value is that of a local constant, and none of its uses needs a constant. */
function canBeVariable(model: Model, value: Node): boolean {
  const statement = localConstantOf(value);
  const name = value.parent?.get("name");
  if (!statement?.parent || !name || declaratorsOf(statement).length > 1) return false;
  const uses = sitesNamed(name.text, [name.file], [statement.parent]).filter((use) => use !== name);
  // A constant is no capture, so it can stand in a static lambda, and an expression tree holds its value.
  return (
    uses.length > 0 &&
    uses.every(
      (use) =>
        !mustStayConstant(model, use) &&
        enclosing(use, NESTED_FUNCTIONS) === enclosing(name, NESTED_FUNCTIONS) &&
        !enclosing(use, "query_expression"),
    )
  );
}

/** The declaration of the local constant that a node is the whole value of. */
export function localConstantOf({ parent }: Node): Node | undefined {
  const statement = parent?.kind === "variable_declarator" ? parent.parent?.parent : undefined;
  return statement?.kind === "local_declaration_statement" && modifiersOf(statement).includes("const")
    ? statement
    : undefined;
}

/** Whether only a call, an assignment or the like may stand at a node, and no property (CS0201). */
export function mayBeStatement(node: Node): boolean {
  const { parent, field } = wrapped(node);
  const isEffect = /^(invocation|assignment|await|\w*object_creation|\w+fix_unary)_expression$/.test(
    node.kind,
  );
  const isBody = parent?.kind === "lambda_expression" || parent?.kind === "arrow_expression_clause";
  return isEffect && (isBody || (parent?.kind === "for_statement" && field !== "condition"));
}

/** `[CallerArgumentExpression]` passes on the text of an argument. */
export function isQuoted(model: Model, node: Node): boolean {
  const argument = enclosing(node, "argument");
  const call = argument && callOf(argument);
  if (!argument || !call) return false;
  return (
    callerInfoOf(model, call).some((each) => each.startsWith("CallerArgumentExpression")) ||
    isQuoted(model, call)
  );
}

function needsConstant(node: Node): boolean {
  for (let at = node.parent; at && at.kind !== "block"; at = at.parent) {
    if (
      CONSTANT_PLACES.test(at.kind) ||
      // The size of an array is a constant where its elements are listed (CS0150).
      (at.kind === "array_rank_specifier" && !!at.parent?.parent?.first("initializer_expression")) ||
      modifiersOf(at).includes("const") ||
      at.get("function")?.text === "nameof"
    )
      return true;
  }
  return false;
}
